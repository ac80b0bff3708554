"""Checks the typed entries against each other, and works out what follows from them."""
