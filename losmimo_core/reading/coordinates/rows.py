"""Decides which rows of a coordinate file are antennas, and of which end. A doubtful row is an error."""

import re

from losmimo_core.basics.errors import Doubt, InputError, quoted
from losmimo_core.reading.cells import Row, is_numeric
from losmimo_core.reading.coordinates.columns import Columns
from losmimo_core.reading.coordinates.matrices import width_of
from losmimo_core.reading.coordinates.options import listed, unknown_columns
from losmimo_core.reading.coordinates.titles import ANTENNA_NAME, end_named, is_about_errors, units_in_line

_FOR_THE_INSTALLER = ("facing_", "from_left_", "from_bottom_")  # the export's own, which follow from x, y and z


def holds_antenna(row: Row, columns: Columns) -> bool:
    """A row with no number for a coordinate is a title or a footer, unless it names an antenna."""
    cells = [row.cell(columns.where[role]) for role in columns.coordinates]
    if row.is_comment or units_in_line(row):
        return False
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
    if columns.header is None or len(columns.header.cells) <= max(columns.where.values()):
        return
    width = len(columns.header.cells)
    titled = width_of(columns.header)
    has_one_more = all(width_of(row) == titled + 1 and is_numeric(row.cell(titled)) for row in rows)
    may_have_row_names = all(re.fullmatch(r"[0-9]+(\.0+)?", row.text(0)) for row in rows)
    if has_one_more and may_have_row_names and not columns.is_listed:
        raise unknown_columns(f"each row has {titled + 1} cells under {titled} titles: which are x, y and z?")
    if separator not in (",", " "):
        return
    coordinates = [columns.where[role] for role in columns.coordinates]
    spare, advice = max(coordinates) + 1, "If its numbers hold commas or spaces, save the file with semicolons."
    holds_words = 2 * sum(is_numeric(row.cell(spare)) for row in rows) < len(rows)
    has_decimals = 2 * sum("." in row.text(c) for row in rows for c in coordinates) > len(rows) * len(coordinates)
    for row in rows:
        if any(map(is_numeric, row.cells[width:])):
            raise InputError(f"line {row.line} has {len(row.cells)} cells under {width} titles. {advice}")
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


def passed_over(rows: list[Row], columns: Columns) -> list[Doubt]:
    """Name the lines and the columns that might have been meant, and are not among the antennas in `rows`."""
    taken = {id(row) for row in rows}
    coordinates = [columns.where[role] for role in columns.coordinates]
    lines = []
    for row in (*columns.above, *columns.rows):
        has_numbers = all(is_numeric(row.cell(column)) for column in coordinates)
        is_among_antennas = rows[0].line < row.line < rows[-1].line and not row.is_comment
        if id(row) not in taken and (has_numbers or is_among_antennas):
            lines.append(f"line {row.line} ({quoted(row.text(0) or row.text(1))})")
    unused = []
    for column in range(max(len(row.cells) for row in rows)):
        title = columns.header.text(column) if columns.header else ""
        is_skipped_on_purpose = columns.is_listed and column < max(columns.where.values())
        if column in columns.where.values() or is_skipped_on_purpose or is_about_errors(title):
            continue
        if title.startswith(_FOR_THE_INSTALLER):
            continue
        if any(is_numeric(row.cell(column)) and not row.text(column).isdecimal() for row in rows):
            unused.append(f"column {quoted(title) if title else column + 1}")
    return [Doubt(f"not read as coordinates: {listed(lines + unused)}.", code="passed-over")] if lines or unused else []
