"""Finds the files that ship with the program."""

from pathlib import Path


def bundled(*parts: str) -> Path:
    """Return a path under `resources` or `docs`: in the package once installed, beside it in a clone."""
    package = Path(__file__).parents[1]
    return (package if (package / parts[0]).is_dir() else package.parent).joinpath(*parts)
