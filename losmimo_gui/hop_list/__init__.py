"""The window of a list of hops: its preview, and then its table and its map."""
