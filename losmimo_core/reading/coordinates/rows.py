"""Decides which rows of a coordinate file are antennas, and of which end. A doubtful row is an error."""

import re

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.cells import Row, is_numeric
from losmimo_core.reading.coordinates.columns import COORDINATES, Columns, end_named

ANTENNA_NAME = re.compile(r"(?:tx|rx|t|r)[ _-]*([0-9]{1,6})", re.IGNORECASE)


def holds_antenna(row: Row, columns: Columns, roles: list[str]) -> bool:
    """A row with no number for a coordinate is a title or a footer, unless it names an antenna."""
    cells = [row.cell(columns.where[role]) for role in roles]
    if row.text(0).lower().rstrip(":") in ("total", "sum", "mean", "average", "summe"):
        return False
    if any(map(is_numeric, cells)) or all(cell != "" for cell in cells):
        return True
    texts = [row.text(column) for column in range(len(row.cells)) if row.cell(column) != ""]
    names_end = "array" in columns.where and end_named(row.text(columns.where["array"])) and len(texts) > 1
    is_numbered = "index" in columns.where and is_numeric(row.cell(columns.where["index"]))
    return bool(names_end or is_numbered or ANTENNA_NAME.fullmatch(texts[0]) or ANTENNA_NAME.fullmatch(texts[-1]))


def check_widths(rows: list[Row], columns: Columns, separator: str) -> None:
    """Decimal commas in a comma-separated file shift every cell after them."""
    if (
        separator not in (",", " ")
        or columns.header is None
        or len(columns.header.cells) <= max(columns.where.values())
    ):
        return
    coordinates = [columns.where[role] for role in COORDINATES if role in columns.where]
    spare, advice = max(coordinates) + 1, "If its numbers hold commas or spaces, save the file with semicolons."
    holds_words = 2 * sum(is_numeric(row.cell(spare)) for row in rows) < len(rows)
    has_decimals = 2 * sum("." in row.text(c) for row in rows for c in coordinates) > len(rows) * len(coordinates)
    for row in rows:
        if any(map(is_numeric, row.cells[len(columns.header.cells) :])):
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells under {len(columns.header.cells)} titles. {advice}"
            )
        if (
            holds_words
            and has_decimals
            and is_numeric(row.cell(spare))
            and not all("." in row.text(c) for c in coordinates)
        ):
            raise InputError(f"line {row.line}, column {spare + 1}: a number seems to have spilled over. {advice}")


def ends_of(rows: list[Row], columns: Columns) -> tuple[str | None, ...]:
    """The ends come from the column `array`, or from any column of names such as TX1."""
    others = [c for c in range(max(len(row.cells) for row in rows)) if c not in columns.where.values()]
    named = [columns.where[role] for role in ("array", "name", "index") if role in columns.where]
    for column in named + others:
        ends = tuple(end_named(row.text(column)) for row in rows)
        if all(ends):
            _check_each_once(rows, ends, column, columns.where.get("index"))
            return ends
        if {"tx", "rx"} <= set(ends) or (any(ends) and column == columns.where.get("array")):
            row = rows[ends.index(None)]
            raise InputError(f"line {row.line}, column {column + 1}: {quoted(row.text(column))} must name tx or rx.")
    return (None,) * len(rows)


def _check_each_once(rows: list[Row], ends: tuple[str | None, ...], column: int, index: int | None) -> None:
    """A point measured twice, or a mast's foot, would count as one more antenna."""
    names = [ANTENNA_NAME.fullmatch(row.text(column)) for row in rows]
    are_named = any(names)
    seen: dict[tuple[str | None, str], Row] = {}
    for row, end, name in zip(rows, ends, names, strict=True):
        if are_named and not re.search("[0-9]", row.text(column)):
            raise InputError(
                f"line {row.line}: {quoted(row.text(column))} has no number, unlike the "
                "other antennas. Number it, or delete the line."
            )
        number = name[1] if name else "" if index is None else row.text(index)
        if number and (first := seen.setdefault((end, number.lstrip("0")), row)) is not row:
            raise InputError(f"lines {first.line} and {row.line} both give {end} antenna {number}. Keep one.")
