"""Questions answered by designing and evaluating more than once, and the figures that show the answers."""
