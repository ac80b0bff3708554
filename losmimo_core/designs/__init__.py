"""The design methods, a file each, and what they share. `methods.py` lists them."""
