"""Flat surfaces and their materials."""
