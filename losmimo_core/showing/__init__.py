"""A result as plain data to show: texts, plots and the things to draw."""
