"""The parts of a form: editors, their help, and its diagrams."""
