"""A zone of the floor in which the terminals may stand, and the even grid that serves it."""
