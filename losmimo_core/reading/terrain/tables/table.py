"""Reads a path profile from a table: ours, LINKPlanner's, or one of ITU-R's validation files."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.errors import AmbiguityError, Doubt, InputError, Read, quoted
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.units import decimal_mark_of, read_number, split_quantity
from losmimo_core.reading.cells import Row, read_sheet
from losmimo_core.reading.terrain.fills import sunk_points
from losmimo_core.reading.terrain.tables.cover import joined_cover
from losmimo_core.reading.terrain.tables.headings import Column, Headings, find_headings, is_aside, itu_headings
from losmimo_core.reading.terrain.tables.titles import metres_per
from losmimo_core.reading.terrain.tables.unread import unread_columns, unread_rows
from losmimo_core.reading.terrain.terrain import LONGEST_PATH
from losmimo_core.reading.text import read_bytes
from losmimo_core.world.hop.terrain import Profile

_GROUND_RANGE = (-500.0, 9000.0)


def read_profile(path: str | Path) -> Read[Profile]:
    """Return a table's points as they are, in metres."""
    return _profile_in(read_bytes(Path(path)), Path(path).name)


@lru_cache(maxsize=4)
def _profile_in(data: bytes, name: str) -> Read[Profile]:
    try:
        sheet = read_sheet(data, name)
    except AmbiguityError as error:
        raise InputError(say("{} Save the profile's sheet as a file of its own.", error.question)) from None
    try:
        headings = itu_headings(sheet.rows) or find_headings(sheet.rows)
        profile, doubts = _profile_of(headings, sheet.separator)
        return Read(profile, tuple(Doubt(say("{}: {}", name, doubt)) for doubt in doubts))
    except InputError as error:
        raise InputError(say("{}: {}", name, error.reason)) from None


def _profile_of(headings: Headings, separator: str) -> tuple[Profile, list[str]]:
    body = [row for row in headings.rows if not is_aside(row)]
    rows = [row for row in body if _holds_point(row, headings)]
    doubts = unread_rows(headings, [row for row in body if not _holds_point(row, headings)])
    if len(rows) < 2:
        raise InputError("a profile needs at least two points, one for each end.")
    if headings.count not in (None, len(rows)):
        raise InputError(f"it announces {headings.count} points, but has {len(rows)}.")
    if separator in (",", " "):
        _check_widths(rows, headings.width)
    columns = [headings.distance, headings.ground, *headings.covers]
    cells = _Cells(rows, _decimal_mark(rows, columns, separator))
    distances = cells.lengths(headings.distance, "distance", (0.0, LONGEST_PATH))
    ground = cells.lengths(headings.ground, "ground height", _GROUND_RANGE)
    covers = {c: cells.lengths(c, "height of cover", _GROUND_RANGE, may_be_blank=True) for c in headings.covers}
    cover = joined_cover(covers, ground, doubts)
    if np.all(np.diff(distances) < 0):
        rows, distances, ground, cover = rows[::-1], distances[::-1], ground[::-1], cover[::-1]
    _check_distances(rows, distances)
    doubts += unread_columns(headings, rows, distances, ground)
    doubts += _voids(rows, distances, ground)
    if headings.starts_at_receiver:
        return Profile(distances[-1] - distances[::-1], ground[::-1], cover[::-1]), doubts
    return Profile(distances, ground, cover), doubts


def _voids(rows: list[Row], distances: Lengths, ground: Lengths) -> list[str]:
    sunk = np.flatnonzero(sunk_points(ground, distances, np.diff(distances)))
    if not len(sunk):
        return []
    first, last = rows[sunk[0]].line, rows[sunk[-1]].line
    where = f"in line {first}" if first == last else f"between lines {first} and {last}"
    return [
        say(
            "it seems to have a void {}: it gives {} there, which no ground does so abruptly. The figures take it"
            " as ground, and a hill may be missing. Enter the true heights.",
            where,
            Length(ground[sunk].min(), ".0f"),
        )
    ]


def _holds_point(row: Row, headings: Headings) -> bool:
    """A remark or a footer has no number in either column; a row with one number is a damaged point."""
    texts = [row.text(column.index) for column in (headings.distance, headings.ground)]
    is_damaged = all(text.startswith("#") or text.lower() in ("nan", "n/a") for text in texts)
    return is_damaged or any(_is_length(text) for text in texts)


def _is_length(text: str) -> bool:
    parts = split_quantity(text)
    return parts is not None and (not parts[1] or metres_per(parts[1]) is not None)


def _check_widths(rows: list[Row], width: int) -> None:
    for row in rows:
        if any(_is_length(str(cell)) for cell in row.cells[width:]):
            raise InputError(
                f"line {row.line} has {len(row.cells)} cells under {width} headings. "
                "If its numbers hold commas or spaces, save the file with semicolons."
            )


def _check_distances(rows: list[Row], distances: Lengths) -> None:
    for index in np.flatnonzero(np.diff(distances) <= 0)[:1]:
        raise InputError(
            f"the distance in line {rows[index + 1].line} is not beyond that in line {rows[index].line}. "
            "Distances count from the transmitter, and must rise."
        )
    if distances[0] != 0:
        raise InputError(f"line {rows[0].line}: the first point is the transmitter's, and its distance must be 0.")


def _decimal_mark(rows: list[Row], columns: Sequence[Column], separator: str) -> str:
    cells = (row.cell(column.index) for row in rows for column in columns)
    numbers = [parts[0] for cell in cells if isinstance(cell, str) and (parts := split_quantity(cell))]
    proven = [mark for mark in map(decimal_mark_of, numbers) if mark]
    if proven:
        return max(".,", key=proven.count)
    for digits in numbers:
        if "," in digits or ("." in digits and separator == ";"):
            as_decimal, as_whole = digits.replace(",", "."), re.sub("[.,]", "", digits)
            raise InputError(
                f"{quoted(digits)} could mean {as_decimal} or {as_whole}. Write the first distance as 0.0."
            )
    return "."


@dataclass(frozen=True)
class _Cells:
    rows: list[Row]
    decimal_mark: str

    def lengths(self, column: Column, what: str, limits: tuple[float, float], may_be_blank: bool = False) -> Lengths:
        lengths = np.zeros(len(self.rows))
        for index, row in enumerate(self.rows):
            text = row.text(column.index)
            if may_be_blank and text in ("", "-"):
                continue
            lengths[index] = self._length(row, column, what)
            if not limits[0] <= lengths[index] <= limits[1]:
                raise InputError(
                    say(
                        "line {}: {} under {} is no {}: it is not between {} and {}. Is it a void, or in another unit?",
                        row.line,
                        quoted(text),
                        quoted(column.title),
                        what,
                        Length(limits[0], ".0f"),
                        Length(limits[1], ".0f"),
                    )
                )
        return lengths

    def _length(self, row: Row, column: Column, what: str) -> float:
        cell = row.cell(column.index)
        digits, spelled = split_quantity(row.text(column.index)) or ("", "")
        number = read_number(digits, self.decimal_mark) if isinstance(cell, str) else cell
        unit = metres_per(spelled) if spelled else column.metres_per_unit
        if number is None or (spelled and unit is None):
            fault = f"{quoted(cell)} is no {what}" if cell else f"the {what} is missing"
            raise InputError(f"line {row.line}, column {column.index + 1}: {fault}.")
        if unit is None and number != 0:
            raise InputError(
                f"the column {quoted(column.title)} names no unit. Head it like distance_km, height_m or Height (ft)."
            )
        return number * (unit or 0.0)
