"""The cases over which a figure is taken: ranges, a hop's states, the band, and installations."""
