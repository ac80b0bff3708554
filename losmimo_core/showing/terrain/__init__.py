"""A hop over its ground, as a profile, a map and solids."""
