"""One or two plan keys varied."""
