"""What all searches share: the rules to keep, the figure to raise, and the climb."""
