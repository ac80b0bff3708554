"""The files of a list of hops: its template, its exports and its plans."""
