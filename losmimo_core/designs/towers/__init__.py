"""Dishes on the towers of a hop: their heights, chosen together."""
