"""The antennas themselves: their patterns, and which way they look."""
