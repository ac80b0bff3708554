"""A path profile from a table."""
