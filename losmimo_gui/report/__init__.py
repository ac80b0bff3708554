"""The PDF installation report."""
