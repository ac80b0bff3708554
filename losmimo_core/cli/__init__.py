"""The `losmimo` command."""
