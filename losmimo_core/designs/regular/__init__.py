"""The searches for uniform arrays and for sub-arrays, which a few lengths describe."""
