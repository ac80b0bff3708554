"""Tables as R, pandas and MATLAB write them: with row names, numbered columns, or an antenna in each column."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Mask, Reals
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.units import decimal_mark_of, read_number, split_quantity
from losmimo_core.reading.cells import Row, Value, is_numeric
from losmimo_core.reading.coordinates.options import BY_ROWS, Question
from losmimo_core.reading.coordinates.titles import COORDINATES, role_in_title, roles_in

_THIN = 0.1
_TITLE_ROWS = 20


def is_data(row: Row) -> bool:
    return not row.is_comment and sum(map(is_numeric, row.cells)) >= 2


def counts(rows: list[Row], column: int) -> bool:
    return all(row.text(column).isdecimal() and len(row.text(column)) < 19 for row in rows)


def first_of_run(rows: list[Row], column: int) -> int | None:
    """Return where a column that runs 0, 1, 2 or 101, 102, 103 starts; None for any other column."""
    if not rows or not counts(rows, column):
        return None
    numbers = [int(row.text(column)) for row in rows]
    return numbers[0] if numbers == list(range(numbers[0], numbers[0] + len(rows))) else None


def may_number_rows(rows: list[Row], numeric: list[int]) -> bool:
    """Whether the first column of numbers runs 1, 2, 3, and the antennas would stand apart without it."""
    others = {tuple(row.cell(column) for column in numeric[1:]) for row in rows}
    return len(rows) > 2 and first_of_run(rows, numeric[0]) is not None and len(others) > 1


def width_of(row: Row) -> int:
    """Return how many cells a row has, without the empty ones that a last separator leaves."""
    return max(column + 1 for column, cell in enumerate(row.cells) if cell != "")


def with_row_names_titled(rows: list[Row]) -> list[Row]:
    """R writes no title over its row names, so each title stands one column too far left. Move them back."""
    table = [row for row in rows if not row.is_comment]
    for header, below in pairwise(table[:_TITLE_ROWS]):
        if any(map(is_numeric, header.cells)) or not is_data(below) or width_of(below) != width_of(header) + 1:
            continue
        body = [row for row in table if row.line > header.line and is_data(row)]
        if {width_of(row) for row in body} != {width_of(below)} or len({row.cells[0] for row in body}) < len(body):
            continue
        shifted = replace(header, cells=("", *header.cells))
        if _fits(shifted, body) and (first_of_run(body, 0) in (0, 1) or not _fits(header, body)):
            return [shifted if row is header else row for row in rows]
    return rows


def _fits(header: Row, body: list[Row]) -> bool:
    """Whether numbers stand under the coordinates' titles, and no measurement under a name's."""
    for role, (column, *_) in roles_in(header).items():
        numbers = [is_numeric(row.cell(column)) for row in body]
        if role in COORDINATES and not all(numbers):
            return False
        if role not in COORDINATES and all(numbers) and not counts(body, column):
            return False
    return True


def without_numbering(rows: list[Row]) -> list[Row]:
    """Drop titles that only number the columns (",0,1,2" or V1, V2), and the row names that come with them."""
    header = next(filter(_numbers_columns, rows[:_TITLE_ROWS]), None)
    if header is None:
        return rows
    titles = [replace(row, is_comment=True) for row in rows if row.line < header.line]
    body = [row for row in rows if row.line > header.line]
    if header.cells[0] == "" and counts([row for row in body if is_data(row)], 0):
        # The emptied column stays, so that messages and column lists count as the file does.
        body = [replace(row, cells=("", *row.cells[1:])) if is_data(row) else row for row in body]
    elif header.cells[0] == "" and not any(row.cells[0] for row in body):
        return rows  # a table that starts in the second column
    return titles + body


def _numbers_columns(row: Row) -> bool:
    has_row_names = row.cells[0] == ""
    titles = [row.text(column) for column in range(has_row_names, width_of(row))]
    from_pandas = has_row_names and titles == [str(number) for number in range(len(titles))]
    from_r = all(re.fullmatch(rf"(?:V|Var){number}", title) for number, title in enumerate(titles, 1))
    return len(titles) > 1 and not row.is_comment and (from_pandas or from_r)


def has_titles_at_the_left(rows: list[Row]) -> bool:
    """Whether the rows start with x, y and z, so that each column is an antenna."""
    roles = [role_in_title(row.text(0)) for row in rows[:_TITLE_ROWS] if is_data(row)]
    named = [role for role in roles if role in COORDINATES]
    return len(named) >= 2 and len(set(named)) == len(named) and len(roles) <= len(named) + 2


def transposed(rows: list[Row]) -> list[Row]:
    """Return a row for each column. Comments, and titles above the table, stay as they are."""
    width = max((len(row.cells) for row in rows if is_data(row)), default=0)
    table = [row for row in rows if is_data(row) or (not row.is_comment and sum(map(bool, row.cells)) >= width - 1 > 1)]
    if width >= limits.FILE_COLUMNS or len(table) > limits.FILE_COLUMNS:
        raise InputError(f"it has {limits.FILE_COLUMNS} columns or more. Save it with an antenna in each row.")
    lines = {row.line for row in table}
    remarks = [replace(row, is_comment=True) for row in rows if row.line not in lines]
    turned = [Row(column + 1, tuple(row.cell(column) for row in table)) for column in range(width)]
    return remarks + [row for row in turned if any(cell != "" for cell in row.cells)]


def check_orientation(rows: list[Row], numeric: list[int]) -> None:
    """Two or three rows of bare numbers may as well be x, y and z. Ask, unless only one reading is an array."""
    if len(rows) not in (2, 3):
        return
    by_columns = {"an antenna a column": BY_ROWS + ",".join("xyz"[: len(rows)])}
    question = f"it has {len(rows)} rows of {len(numeric)} numbers, and no titles. Is each antenna a row or a column?"
    if len(numeric) > 3:
        raise Question(question, "columns", by_columns | {"a row, with its columns named": "-,x,y,z"})
    values = np.array([[_number(row.cell(column)) for column in numeric] for row in rows])
    if not np.isfinite(values).all():
        return
    if len(np.unique(values.T, axis=0)) < len(numeric) and len(np.unique(values, axis=0)) == len(rows):
        return  # read by columns, two antennas would coincide
    thin_columns, thin_rows = _thin(np.ptp(values, axis=0)), _thin(np.ptp(values, axis=1))
    if thin_columns.any() and not thin_rows.any():
        return
    if values.shape == (3, 2) and not thin_rows[1:].any():
        return  # a pair of antennas would differ in both depth and height
    by_rows = ",".join(["-"] * numeric[0] + list("xyz"[: len(numeric)]))
    raise Question(question, "columns", {"an antenna a row": by_rows} | by_columns)


def _thin(spreads: Reals) -> Mask:
    return np.asarray(spreads <= _THIN * spreads.max())


def _number(cell: Value) -> float:
    if not isinstance(cell, str):
        return cell
    digits = (split_quantity(cell) or ("", ""))[0]
    number = read_number(digits, decimal_mark_of(digits) or ("," if "," in digits else "."))
    return np.nan if number is None or abs(number) > 1e100 else number
