"""The files that a plan names: where they are, whether they have changed, and their points in the plan's frame."""
