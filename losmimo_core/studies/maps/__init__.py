"""Maps over a plane: the figures of a receiver that moves, and the field of each stream."""
