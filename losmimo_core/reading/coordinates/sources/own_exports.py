"""The exports for other programs that can be read back: the JSON of results, and HFSS's and CST's arrays."""

from dataclasses import replace
from typing import Any

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.cells import Row, Sheet
from losmimo_core.reading.coordinates.sources.source import Source

_HFSS_TITLES = ("x", "y", "z", "amplitude", "phase")
_CST_TITLES = ("element", "x", "y", "z", "magnitude", "phase")


def results_source(document: dict[str, Any], name: str) -> Source:
    rows = [Row(0, ("array", "index", "subarray", *(f"{axis}_m" for axis in "xyzuv")))]
    try:
        for end in ("tx", "rx"):
            antennas = zip(*(document[end][key] for key in ("subarray", "positions_m", "uv_m")), strict=True)
            for index, (group, position, face) in enumerate(antennas, 1):
                rows.append(Row(len(rows), (end, *map(float, (index, group, *position, *face)))))
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError(f"{name} is JSON, but neither GeoJSON nor this program's export. Export a CSV.") from None
    return Source(Sheet(rows))


def table_source(sheet: Sheet) -> Source:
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
