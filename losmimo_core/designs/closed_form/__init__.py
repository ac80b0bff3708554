"""The designs that a formula gives."""
