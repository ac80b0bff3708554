"""Works out what each column of a profile table holds, and in which unit."""

import re
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.units import read_number, split_quantity
from losmimo_core.reading.cells import Row, is_numeric
from losmimo_core.reading.terrain.tables.titles import metres_per, role_of, words_in

_FOOTERS = {"total", "sum", "summe", "mean", "average", "min", "minimum", "max", "maximum"}
_HEADING_ROWS = 200


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    metres_per_unit: float | None


@dataclass(frozen=True)
class Headings:
    """The columns, the rows under them, how many cells a row may have, and how many points the file announces.

    A column that is in none of these fields is known to be harmless.
    """

    distance: Column
    ground: Column
    covers: list[Column]
    unknown: list[Column]
    rows: list[Row]
    width: int
    count: int | None = None
    starts_at_receiver: bool = False


def rough_numbers(column: Column, rows: list[Row]) -> Reals:
    """Return a column's numbers, in metres if it has a unit, and NaN for other cells. They only tell what it holds."""
    numbers = np.full(len(rows), np.nan)
    for index, row in enumerate(rows):
        if is_numeric(row.cell(column.index)) and (parts := split_quantity(row.text(column.index))):
            digits = re.sub(r"[ ']|[.,](?=.*[.,])", "", parts[0]).replace(",", ".")
            numbers[index] = (read_number(digits, ".") or 0.0) * (metres_per(parts[1]) or column.metres_per_unit or 1)
    return numbers


def _column(header: Row, index: int, below: Row) -> Column:
    # "in" is the word of "height in m", and never a unit for terrain.
    spellings = [word for word in words_in(header.text(index)) if word != "in"] + [below.text(index)]
    return Column(index, header.text(index), next(filter(None, map(metres_per, spellings)), None))


def find_headings(rows: list[Row]) -> Headings:
    """The headings are the last row above the numbers that names a distance and a height."""
    found = None
    for number, row in enumerate(rows[:_HEADING_ROWS]):
        numbers = sum(map(is_numeric, row.cells))
        if found is not None and numbers and not row.is_comment:
            break
        roles = {role_of(row.text(index)) for index in range(len(row.cells))}
        is_remark = row.is_comment and found is not None and not rows[found].is_comment
        if not numbers and not is_remark and "distance" in roles and roles & {"ground", "height", "surface"}:
            found = number
    if found is None:
        raise InputError("no row of headings names a distance and a height. Add one such as distance_km,height_m.")
    return _headings(rows[found], rows[found + 1 :])


def _headings(header: Row, body: list[Row]) -> Headings:
    columns: dict[str | None, list[Column]] = {}
    for index in range(len(header.cells)):
        columns.setdefault(role_of(header.text(index)), []).append(_column(header, index, body[0] if body else header))
    role = next(role for role in ("ground", "height", "surface") if role in columns)
    ground = _only(columns.pop(role), "ground height")
    # A column "Clutter" may hold names, such as "forest".
    covers = [c for c in columns.get("cover", []) if c.metres_per_unit or _has_numbers(c, body)]
    covers += [c for c in columns.get("surface", []) if _has_numbers(c, body)]
    unknown = [column for role in ("height", "unknown", None) for column in columns.get(role, [])]
    # Names of cover may still hide heights, as in "trees 14 m". Its codes do not.
    named = [*columns.get("cover", []), *columns.get("kind of cover", [])]
    unknown += [column for column in named if column not in covers and not _has_numbers(column, body)]
    return Headings(_distance(columns["distance"], ground, body), ground, covers, unknown, body, len(header.cells))


def _has_numbers(column: Column, body: list[Row]) -> bool:
    return any(is_numeric(row.cell(column.index)) for row in body)


def _distance(columns: list[Column], ground: Column, body: list[Row]) -> Column:
    """Of several, the distance is the one that rises from 0: not a step, nor what remains, nor an easting."""
    columns = [column for column in columns if column.metres_per_unit] or columns
    if len(columns) == 1:
        return columns[0]
    points = [row for row in body if is_numeric(row.cell(ground.index)) and not is_aside(row)]
    numbers = {column: rough_numbers(column, points) for column in columns}
    for order in (1, -1):
        rising = [column for column in columns if _rises_from_zero(numbers[column][::order])]
        if rising:
            first = numbers[rising[0]]
            differing = [c for c in rising if not np.allclose(numbers[c], first, atol=0.005 * first.max())]
            return _only([rising[0], *differing], "distance")
    return _only(columns, "distance")


def _rises_from_zero(values: Reals) -> bool:
    return len(values) > 1 and values[0] == 0 and bool(np.all(np.diff(values) > 0))


def is_aside(row: Row) -> bool:
    """Whether a row is a comment or a footer. "Max. height" is a footer, and "Max Hill" is a point's name."""
    words = words_in(row.text(0))
    if row.is_comment or not words or words[0] not in _FOOTERS:
        return row.is_comment
    return len(words) == 1 or role_of(" ".join(words[1:])) is not None or words[1] in ("length", "path", "of")


def _only(columns: list[Column], what: str) -> Column:
    if len(columns) > 1:
        titles = " and ".join(quoted(column.title) for column in columns)
        raise InputError(f"the columns {titles} could each be the {what}. Keep one.")
    return columns[0]


def itu_headings(rows: list[Row]) -> Headings | None:
    """Return the columns of an ITU-R P.1812 file: km, ground [m], a code, cover [m] and a zone. None for any other."""
    lines = [" ".join(row.text(index) for index in range(len(row.cells[:6]))).lower().strip() for row in rows]
    if "{begin of profile}" not in lines:
        return None
    start = lines.index("{begin of profile}") + 1
    if "{end of profile}" not in lines[start:]:
        raise InputError("it is cut short: the line {End of Profile} is missing.")
    stop = lines.index("{end of profile}", start)
    announced = re.fullmatch(r"number of points:?\s*([0-9]{1,9})", lines[start])
    return Headings(
        distance=Column(0, "distance", 1000.0),
        ground=Column(1, "ground", 1.0),
        covers=[Column(3, "cover", 1.0)],
        unknown=[],
        rows=rows[start + lines[start].startswith("number") : stop],
        width=5,
        count=int(announced[1]) if announced else None,
        starts_at_receiver=any(re.match(r"first point tx or rx:?\s*r", line) for line in lines[:start]),
    )
