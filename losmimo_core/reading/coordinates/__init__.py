"""Antennas' coordinates from a user's file."""
