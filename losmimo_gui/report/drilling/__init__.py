"""The drill sheet and the full-size template on paper."""
