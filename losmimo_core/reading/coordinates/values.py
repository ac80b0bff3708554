"""Turns the cells of a coordinate file into numbers, and those into metres."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.basics.errors import AmbiguityError, InputError, quoted
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.places import degrees_of
from losmimo_core.basics.units import (
    LENGTH,
    decimal_mark_of,
    find_unit,
    number_and_unit,
    read_number,
    split_quantity,
    to_base,
)
from losmimo_core.reading.cells import Row
from losmimo_core.reading.coordinates.options import DECIMAL_MARKS


@dataclass(frozen=True, eq=False)
class Column:
    """One coordinate's numbers as written, and the unit that each cell carries, if any."""

    role: str
    number: int
    rows: list[Row]
    values: Reals
    units: list[str | None]

    def metres(self, unit: str | None, wavelength: float | None) -> Lengths:
        """Return the lengths. `unit` is that of the cells with none of their own."""
        lengths = []
        for row, value, own_unit in zip(self.rows, self.values.tolist(), self.units, strict=True):
            metres = to_base(value, own_unit or unit or "", LENGTH, wavelength)
            if not abs(metres) <= limits.COORDINATE_METRES:
                raise InputError(
                    say(
                        "{}: {} is past the limit of {}.",
                        _place(row, self.number, self.role),
                        quoted(row.text(self.number)),
                        Length(limits.COORDINATE_METRES),
                    )
                )
            lengths.append(metres)
        return np.array(lengths)


def decimal_mark(rows: list[Row], columns: list[int], separator: str, given: str | None) -> str:
    if given:
        if (mark := DECIMAL_MARKS.get(given.lower(), given)) not in (".", ","):
            raise InputError(f"the decimal mark {quoted(given)} is unknown. Use point or comma.")
        return mark
    cells = [row.cell(column) for row in rows for column in columns]
    numbers = [parts[0] for cell in cells if isinstance(cell, str) and (parts := split_quantity(cell))]
    proven = [mark for mark in map(decimal_mark_of, numbers) if mark]
    if proven:
        return max(".,", key=proven.count)
    # Semicolons come from countries where "1.234" may be a thousand and more.
    doubtful = next((n for n in numbers if "," in n or ("." in n and separator == ";")), None)
    if doubtful:
        raise AmbiguityError(
            f"in {quoted(doubtful)}, is the mark a decimal mark or does it group thousands?",
            "decimal",
            "comma or --decimal point",
        )
    return "."


def read_column(rows: list[Row], number: int, role: str, mark: str, in_degrees: bool) -> Column:
    values, units = [], []
    for row in rows:
        cell, unit = row.cell(number), None
        value: float | None
        if not isinstance(cell, str):
            value = cell
        elif in_degrees:
            value = _degrees(cell, mark, role)
        else:
            digits, suffix = split_quantity(cell) or ("", "")
            unit = find_unit(suffix, LENGTH) if suffix else None
            value, unit = _feet_and_inches(cell) if suffix and not unit else (read_number(digits, mark), unit)
        if value is None or not np.isfinite(value):
            found = f"{quoted(cell)} is no number" if cell != "" else "the cell is empty"
            raise InputError(f"{_place(row, number, role)}: {found}. Write one such as 1{mark}25.")
        values.append(value)
        units.append(unit)
    return Column(role, number, rows, np.array(values), units)


def _degrees(cell: str, mark: str, role: str) -> float | None:
    digits, suffix = split_quantity(cell) or ("", "")
    if digits and suffix in ("", "°"):
        return read_number(digits, mark)
    return degrees_of(cell, "latitude", "NS") if role in ("y", "latitude") else degrees_of(cell, "longitude", "EW")


def _feet_and_inches(cell: str) -> tuple[float | None, str | None]:
    try:
        return number_and_unit(cell, LENGTH)
    except InputError:
        return None, None


def _place(row: Row, number: int, role: str) -> str:
    return f"line {row.line}, column {number + 1} ({role})"
