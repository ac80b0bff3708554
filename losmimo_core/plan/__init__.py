"""The plan: what the user asked for, checked and in SI units."""
