"""A file of any format as a table, and those of the program's own exports that can be read back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from losmimo_core.basics import limits
from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.units import tidy
from losmimo_core.reading.cells import Cells, Row, Value
from losmimo_core.reading.coordinates.options import listed
from losmimo_core.reading.coordinates.titles import ANTENNA_NAME, end_named

_HFSS_TITLES = ("x", "y", "z", "amplitude", "phase")
_CST_TITLES = ("element", "x", "y", "z", "magnitude", "phase")


@dataclass(frozen=True)
class Source:
    """`crs` is the map system that the format or the file states. The rest is as in `FilePoints`."""

    sheet: Cells
    crs: str | None = None
    notes: tuple[Doubt, ...] = ()
    from_front: bool = False
    above_sea: bool = False


@dataclass(frozen=True)
class Mark:
    """A point in a drawing or on a map. `group` is its layer or folder."""

    name: str
    group: str
    position: Sequence[Value]


def sheet_of(marks: Sequence[Mark], titles: Sequence[str], name: str) -> Cells:
    """Return the table of a file's points, numbered from 1. `titles` are those of x, y and z."""
    if not marks:
        raise InputError(f"{name} holds no points. Mark each antenna with a point, named such as TX1 and RX1.")
    if len(marks) > limits.FILE_ROWS:
        raise InputError(f"{name} has {len(marks)} points. The limit is {limits.ANTENNAS_PER_END} antennas an end.")
    names = [ANTENNA_NAME.fullmatch(mark.name) for mark in marks]
    if all(names):  # a drawing or a map shows no order but that of the names
        numbers = [(end_named(match[0]) == "rx", int(match[1])) for match in names if match]
        marks = [marks[row] for row in sorted(range(len(marks)), key=numbers.__getitem__)]
    width = max(2, *(len(mark.position[:3]) for mark in marks))
    rows = [
        Row(number, (tidy(mark.name), *(*mark.position, "", "", "")[:width], tidy(mark.group)))
        for number, mark in enumerate(marks, 1)
    ]
    return Cells([Row(0, ("name", *titles[:width], "group")), *rows])


def left_out(counts: Mapping[str, int]) -> tuple[Doubt, ...]:
    """Return the note on the things in a file, counted by kind, that are no points."""
    kinds = [f"{count} × {kind}" for kind, count in counts.items() if count]
    return (Doubt(f"not read as antennas: {listed(kinds)}.", code="passed-over"),) if kinds else ()


def results_source(document: dict[str, Any], name: str) -> Source:
    rows = [Row(0, ("array", "index", "subarray", *(f"{axis}_m" for axis in "xyzuv")))]
    try:
        for end in ("tx", "rx"):
            antennas = zip(*(document[end][key] for key in ("subarray", "positions_m", "uv_m")), strict=True)
            for index, (group, position, face) in enumerate(antennas, 1):
                rows.append(Row(len(rows), (end, *map(float, (index, group, *position, *face)))))
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError(f"{name} is JSON, but neither GeoJSON nor this program's export. Export a CSV.") from None
    return Source(Cells(rows))


def table_source(sheet: Cells) -> Source:
    """A simulator's array lies in x-y and faces +z: its x, y and z are right, up and forward."""
    for number, row in enumerate(sheet.rows[:10]):
        titles = tuple(row.text(column).lower() for column in range(len(row.cells)))
        if row.is_comment and (titles == _HFSS_TITLES or titles[:6] == _CST_TITLES):
            first = titles.index("x")
            header = Row(row.line, ("index",) * first + ("u", "v", "depth"))
            body = sheet.rows[number + 1 :]
            if titles == _HFSS_TITLES and body and body[0].cells == (str(len(body) - 1),):
                body = body[1:]  # the number of antennas
            body = [replace(each, cells=each.cells[: first + 3]) for each in body]
            return Source(replace(sheet, rows=[*sheet.rows[:number], header, *body]), from_front=True)
    return Source(sheet)
