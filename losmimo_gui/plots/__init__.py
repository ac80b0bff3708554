"""Shows the core's charts, maps and tables."""
