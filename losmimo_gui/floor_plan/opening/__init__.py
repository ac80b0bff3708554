"""Choosing what the room is made from: a drawing, a picture or a box."""
