"""The 3D view and the face views."""
