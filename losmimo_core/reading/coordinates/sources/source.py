"""A file of any format, as a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from losmimo_core.basics import limits
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.units import tidy
from losmimo_core.reading.cells import Row, Sheet, Value
from losmimo_core.reading.coordinates.options import listed
from losmimo_core.reading.coordinates.titles import ANTENNA_NAME, end_named
from losmimo_core.reading.doubts import Doubt


@dataclass(frozen=True)
class Source:
    """`crs` is the map system that the format or the file states. The rest is as in `FilePoints`."""

    sheet: Sheet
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


def sheet_of(marks: Sequence[Mark], titles: Sequence[str], name: str) -> Sheet:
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
    return Sheet([Row(0, ("name", *titles[:width], "group")), *rows])


def left_out(counts: Mapping[str, int]) -> tuple[Doubt, ...]:
    """Return the note on the things in a file, counted by kind, that are no points."""
    kinds = [f"{count} × {kind}" for kind, count in counts.items() if count]
    return (Doubt(f"not read as antennas: {listed(kinds)}.", code="passed-over"),) if kinds else ()
