"""What the terrain of an outdoor hop does to the signal."""
