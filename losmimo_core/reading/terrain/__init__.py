"""The height of the ground: from terrain files, from a profile table, or from public tiles."""
