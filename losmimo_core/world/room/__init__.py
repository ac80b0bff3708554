"""Walls and obstacles: where they stand, what they reflect and what they let through."""
