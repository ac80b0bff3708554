"""Terrain files: finding them, their formats, and heights from many as if they were one."""
