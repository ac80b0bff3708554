"""What a field is, and the kinds of value that it can hold."""
