"""What a coordinate file may leave open, and how it is asked."""

from collections.abc import Mapping
from dataclasses import dataclass

from losmimo_core.basics.errors import AmbiguityError

SURVEYORS_FORMATS = {"pnezd": "-,y,x,z,name", "penzd": "-,x,y,z,name"}
DECIMAL_MARKS = {"point": ".", "comma": ","}
BY_ROWS = "rows:"
"""Starts a column list that names the rows of a file with an antenna in each column."""
PLAIN_LENGTHS = "local"
"""The `crs` of coordinates that are lengths in a frame of their own."""


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. Each is the command-line flag of the same name."""

    unit: str | None = None
    format: str | None = None
    columns: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    crs: str | None = None


class Question(AmbiguityError):
    """An ambiguity with a few likely answers: for each meaning, the value of `option` that says it."""

    def __init__(self, question: str, option: str = "", answers: Mapping[str, str] | None = None) -> None:
        self.answers = dict(answers or {})
        example = f" or --{option} ".join(f"{value} ({meaning})" for meaning, value in self.answers.items())
        super().__init__(question, option, example)


def unknown_columns(question: str) -> AmbiguityError:
    return AmbiguityError(question, "columns", "LIST, such as name,x,y,z (a - skips a column)")


def listed(items: list[str], most: int = 6) -> str:
    """Return the first few items for a message."""
    return ", ".join(items[:most]) + (f" and {len(items) - most} more" if len(items) > most else "")
