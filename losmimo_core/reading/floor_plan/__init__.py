"""Reads a DXF floor plan as line segments by layer."""
