"""Reads what was measured on a built link: a channel, or a modem's readings."""
