"""The rigger's sheet on paper."""
