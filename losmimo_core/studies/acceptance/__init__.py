"""A built link against its plan: whether it passes, and if not, what to move."""
