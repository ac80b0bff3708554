"""A list of hops, each planned on one template."""
