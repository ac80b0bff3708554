"""The design methods. `methods.py` lists them."""
