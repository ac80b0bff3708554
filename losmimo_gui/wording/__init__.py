"""The one place where the core's text becomes the window's: a planner's words, and the lengths that were asked for."""
