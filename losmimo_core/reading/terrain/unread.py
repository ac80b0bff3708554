"""Accounts for the columns and rows of a profile table that are not read: each is harmless, or is doubted."""

import re

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.basics.errors import quoted
from losmimo_core.reading.cells import Row
from losmimo_core.reading.terrain.headings import Column, Headings, rough_numbers, words_in

_TOWERS = {"tower", "mast"}


def unread_columns(headings: Headings, rows: list[Row], distances: Lengths, ground: Lengths) -> list[str]:
    """Return a doubt for the columns of numbers that could be something on the path. `rows` are the points."""
    untitled = [Column(index, "", None) for index in range(headings.width, max(len(row.cells) for row in rows))]
    names = [
        quoted(column.title) if column.title else str(column.index + 1)
        for column in [*headings.unknown, *untitled]
        if not _is_harmless(column, rough_numbers(column, rows), distances, ground)
    ]
    if not names:
        return []
    subject = f"the column {names[0]} is" if len(names) == 1 else f"the columns {', '.join(names)} are"
    return [f"{subject} not read. If that is something that stands on the ground, head it like cover_m."]


def _is_harmless(column: Column, numbers: Reals, distances: Lengths, ground: Lengths) -> bool:
    values = np.nan_to_num(numbers)
    if not values.any() or (_TOWERS & set(words_in(column.title)) and not values[1:-1].any()):
        return True
    is_numbering = column.metres_per_unit is None and bool(np.all(np.abs(np.diff(values)) == 1))
    if is_numbering or np.allclose(values, ground, atol=0.5):
        return True
    if len(values) < 5:
        return False
    # In any language, a latitude or the line of sight is a slope, and the Earth's bulge or the Fresnel radius an arch.
    arch = distances * (distances[-1] - distances)
    is_slope = values[-1] != values[0] and _has_shape(values - values[0], distances, rounding=0.0)
    return bool(is_slope) or any(_has_shape(values, shape, rounding=0.06) for shape in (arch, np.sqrt(arch)))


def _has_shape(values: Reals, shape: Reals, rounding: float) -> bool:
    peak = values[shape.argmax()]
    return bool(np.allclose(values, shape * peak / shape.max(), atol=0.02 * abs(peak) + rounding))


def unread_rows(headings: Headings, passed_over: list[Row]) -> list[str]:
    """Return a doubt for the rows that are no points, yet hold what looks like one."""
    lines = [str(row.line) for row in passed_over if _could_be_point(row, headings)]
    if not lines:
        return []
    more = f" and {len(lines) - 6} more" if len(lines) > 6 else ""
    return [f"not read, for want of a distance and a ground height: line {', '.join(lines[:6])}{more}."]


def _could_be_point(row: Row, headings: Headings) -> bool:
    def has_digit(column: Column) -> bool:
        return re.search("[0-9]", row.text(column.index)) is not None

    has_cover = any(rough_numbers(column, [row])[0] > 0 for column in headings.covers)
    return has_cover or (has_digit(headings.distance) and has_digit(headings.ground))
