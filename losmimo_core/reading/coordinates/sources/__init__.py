"""The formats that coordinates come in. Each is turned into a table, so that one reader serves them all."""
