"""What acts on the paths, a file each. `plan/building/effects.py` is their table."""
