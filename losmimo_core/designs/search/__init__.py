"""The designs that are searched for on the exact channel, and what they share."""
