"""The Profile tab: a hop from the side and from above."""
