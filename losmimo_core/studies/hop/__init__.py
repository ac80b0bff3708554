"""Studies of the path between two towers."""
