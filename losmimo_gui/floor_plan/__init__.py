"""The site from above: its tab, its tools, and opening a floor plan."""
