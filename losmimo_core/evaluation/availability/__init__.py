"""Which rate a link carries for how much of the year."""
