"""The guided starts: a few questions, and then a plan with its result."""
