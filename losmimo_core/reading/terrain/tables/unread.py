"""Accounts for the columns and rows of a profile table that are not read: each is harmless, or is doubted."""

import re

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.basics.errors import quoted
from losmimo_core.reading.cells import Row, is_numeric
from losmimo_core.reading.terrain.tables.headings import Column, Headings, rough_numbers
from losmimo_core.reading.terrain.tables.titles import metres_per, words_in

_TOWERS = {"tower", "mast"}
_PLACES = {"site", "point", "punkt", "standort"}
_WORD_AFTER_NUMBER = re.compile(r"[0-9][ -]?([^\W\d_]+|')")
_FEW_POINTS = 5
_MANY_POINTS = 9  # fewer may form an arch by chance
_RELIEF = 5.0  # m; on flatter ground, trees of one height look like a copy of it, or like the line of sight
_TALLEST_TREES = 150.0  # m
_HIGHEST_LAND = 9000.0  # m


def unread_columns(headings: Headings, rows: list[Row], distances: Lengths, ground: Lengths) -> list[str]:
    """Return a doubt for the columns that could be something on the path. `rows` are the points."""
    untitled = [Column(index, "", None) for index in range(headings.width, max(len(row.cells) for row in rows))]
    names = [
        quoted(column.title) if column.title else str(column.index + 1)
        for column in [*headings.unknown, *untitled]
        if _has_worded_lengths(column, rows) or not _is_harmless(column, rough_numbers(column, rows), distances, ground)
    ]
    if not names:
        return []
    subject = f"the column {names[0]} is" if len(names) == 1 else f"the columns {', '.join(names)} are"
    return [
        f"{subject} not read. If that is something that stands on the ground, head it like cover_m, over plain numbers."
    ]


def _has_worded_lengths(column: Column, rows: list[Row]) -> bool:
    """Whether a cell reads like "trees 14 m". A place may be named "Hill 300 m"."""
    if column.title and _PLACES.issuperset(words_in(column.title)):
        return False
    texts = [row.text(column.index)[:200] for row in rows if not is_numeric(row.cell(column.index))]
    units = {word for text in texts for word in _WORD_AFTER_NUMBER.findall(text)}
    return any(unit == "'" or metres_per(unit) for unit in units - {"in"})


def _is_harmless(column: Column, numbers: Reals, distances: Lengths, ground: Lengths) -> bool:
    """Whether the numbers prove, in any language, that they are nothing that stands on the ground."""
    values = np.nan_to_num(numbers)
    if not values.any() or (_TOWERS & set(words_in(column.title)) and not values[1:-1].any()):
        return True
    is_length = column.metres_per_unit is not None
    is_numbering = not is_length and bool(np.all(np.abs(np.diff(values)) == 1))
    is_copy = np.ptp(ground) > _RELIEF and np.allclose(values, ground, atol=0.5)
    if is_numbering or is_copy:
        return True
    if len(values) < _FEW_POINTS:
        return False
    if values[-1] != values[0] and _has_shape(values - values[0], distances, rounding=0.0):
        return _is_harmless_slope(values, is_length, distances, ground)
    # The Earth's bulge and the Fresnel radius are arches.
    arch = distances * (distances[-1] - distances)
    is_arch = any(_has_shape(values, shape, rounding=0.06) for shape in (arch, np.sqrt(arch)))
    return is_arch and len(values) >= _MANY_POINTS


def _is_harmless_slope(values: Reals, is_length: bool, distances: Lengths, ground: Lengths) -> bool:
    """Whether a straight line is a latitude, an easting, a second distance or the line of sight."""
    is_angle = not is_length and np.ptp(values) < 2
    is_on_map = np.abs(values).min() > _HIGHEST_LAND
    is_distance = np.isclose(np.ptp(values), distances[-1], rtol=0.02)
    over_ground = values - ground
    joins_towers = min(over_ground[0], over_ground[-1]) >= 0 and values.min() > _TALLEST_TREES
    is_sight = joins_towers and np.ptp(over_ground) > _RELIEF and np.ptp(ground) > _RELIEF
    return bool(is_angle or is_on_map or is_distance or is_sight)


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
