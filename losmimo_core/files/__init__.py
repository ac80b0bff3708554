"""Plan files, layouts read from coordinates, and a writer for each export format."""
