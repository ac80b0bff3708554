"""The search that places every antenna on its own."""
