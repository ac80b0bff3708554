"""The LoS MIMO Planner window. Nothing in this package is public API."""
