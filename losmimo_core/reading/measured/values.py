"""What a cell of a measurement's table holds: a number, a port's label, or a title."""

import re
from dataclasses import dataclass

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.cells import Row, Value

_LABEL = re.compile(r"(?i)([tr]x)?[ _#-]*(\d{1,6})(?:[.,]0+)?[ _/:.(-]*(v|h|vertical|horizontal)?\)?")
_PARTS = {"re": "real", "real": "real", "im": "imaginary", "imag": "imaginary", "imaginary": "imaginary"}


@dataclass(frozen=True)
class Label:
    """`end` is "TX", "RX" or ""; `port` is "V", "H" or ""."""

    end: str
    number: int
    port: str

    @property
    def order(self) -> tuple[int, bool]:
        """As in the plan's channel: by antenna, V before H."""
        return self.number, self.port == "H"


def label_in(text: str) -> Label | None:
    match = _LABEL.fullmatch(text)
    return Label((match[1] or "").upper(), int(match[2]), (match[3] or "")[:1].upper()) if match else None


def number_in(cell: Value) -> complex | None:
    """Read 1.5, 1,5, 1+2i and (1+2j)."""
    if not isinstance(cell, str):
        return complex(cell)
    if "_" in cell or not re.search(r"(?i)\d|nan|inf", cell):
        return None
    if cell.startswith("(") and not re.search(r"(?i)[ij]\)", cell):
        return None  # a spreadsheet's (0.5) may be negative
    text = re.sub(r" *([+-]) *", r"\1", cell[:200].lower().replace(",", ".")).replace("+-", "-")
    try:
        return complex(re.sub(r" ?\*?i(?=\)?$)", "j", text))
    except ValueError:
        return None


def entry_at(row: Row, column: int, name: str) -> complex:
    number = number_in(row.cell(column))
    if number is None:
        fault = f"{quoted(row.text(column))} is no number" if row.text(column) else "a number is missing"
        raise InputError(f"{name}, line {row.line}, column {column + 1}: {fault}.")
    return number


def words_of(title: Value) -> list[str]:
    return re.findall(r"[^\W\d_]+", str(title).lower())


def part_named(title: Value) -> str | None:
    """Return "real" or "imaginary" for a title such as re_1 or Imag(H)."""
    return next((_PARTS[word] for word in words_of(title) if word in _PARTS), None)
