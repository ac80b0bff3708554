"""Reads a list of hops: ours, or another planner's."""
