"""Reads a coordinate file into points in metres."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.basics.errors import AmbiguityError, Doubt, InputError, quoted
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.units import LENGTH, find_unit
from losmimo_core.reading.coordinates import earth
from losmimo_core.reading.coordinates.columns import Columns, find_columns
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.coordinates.options import PLAIN_LENGTHS, SURVEYORS_FORMATS, Question, ReadOptions
from losmimo_core.reading.coordinates.rows import check_widths, ends_of, holds_antenna, passed_over
from losmimo_core.reading.coordinates.sources.detect import read_source
from losmimo_core.reading.coordinates.sources.source import Source
from losmimo_core.reading.coordinates.titles import DEGREES, words_of
from losmimo_core.reading.coordinates.values import Column, decimal_mark, read_column
from losmimo_core.reading.text import read_bytes

_EAST = {"e", "east", "easting", "rechtswert", "ost"}


def read_points(path: Path, options: ReadOptions | None = None, wavelength: float | None = None) -> FilePoints:
    return parse_points(read_bytes(path), path.name, options or ReadOptions(), wavelength)


def parse_points(data: bytes, name: str, options: ReadOptions, wavelength: float | None = None) -> FilePoints:
    """Return the antennas in a file's bytes, or in the clipboard's. `name` is for messages."""
    return points_in(read_source(data, name, options.sheet), name, options, wavelength)


def points_in(source: Source, name: str, options: ReadOptions, wavelength: float | None) -> FilePoints:
    try:
        points = _points(source, name, options, wavelength)
    except Question as error:
        raise Question(say("{}: {}", name, error.question), error.option, error.answers) from None
    except AmbiguityError as error:
        raise AmbiguityError(say("{}: {}", name, error.question), error.option, error.example) from None
    except InputError as error:
        raise InputError(say("{}: {}", name, error)) from None
    return replace(
        points, notes=tuple(replace(note, message=say("{}: {}", name, note.message)) for note in points.notes)
    )


def _points(source: Source, name: str, options: ReadOptions, wavelength: float | None) -> FilePoints:
    if options.format and options.format.lower() not in SURVEYORS_FORMATS:
        raise InputError(f"the format {quoted(options.format)} is unknown. Use {' or '.join(SURVEYORS_FORMATS)}.")
    column_list = options.columns or options.format or ""
    columns = find_columns(source.sheet.rows, SURVEYORS_FORMATS.get(column_list.lower(), column_list))
    rows = [row for row in columns.rows if holds_antenna(row, columns)]
    if not rows:
        raise InputError("no row holds coordinates.")
    check_widths(rows, columns, source.sheet.separator)
    system = _map_system(columns, options.crs or source.crs)
    in_degrees = () if system is None or system.unit else ("x", "y", *DEGREES)
    numbers = [columns.where[role] for role in columns.coordinates]
    mark = decimal_mark(rows, numbers, source.sheet.separator, options.decimal)
    cells = {r: read_column(rows, columns.where[r], r, mark, r in in_degrees) for r in columns.coordinates}
    if system is None and not options.crs and {"x", "y"} <= cells.keys() and "u" not in cells:
        earth.check_not_degrees(cells["x"].values, cells["y"].values, cells["z"].values if "z" in cells else None)
    values = {role: cells.pop(role).values for role in in_degrees if role in cells}
    notes = [*source.notes, *passed_over(rows, columns)]
    values |= _lengths(cells, columns.units, options.unit, system, wavelength, notes)

    def texts(role: str) -> list[str]:
        return [row.text(columns.where[role]) if role in columns.where else "" for row in rows]

    def whole_numbers(role: str) -> tuple[int | None, ...]:
        return tuple(int(text) if text.isdecimal() and len(text) < 10 else None for text in texts(role))

    ends, places = ends_of(rows, columns), None
    xyz, own = _arrange(values, centre_depth=columns.is_listed)
    if system:
        xyz, places = _on_the_map(system, values, ends, notes)
        own = own if "u" in values else None
    elif xyz is not None and not options.crs:
        notes += earth.grid_note(xyz)
    by_compass = system is not None or bool(_EAST.intersection(words_of(columns.title("x"))))
    by_compass |= column_list.lower() in SURVEYORS_FORMATS
    labels = (ends, tuple(texts("name")), whole_numbers("index"), whole_numbers("subarray"))
    frame = (places, by_compass, source.from_front, columns.as_list())
    return FilePoints(name, xyz, own, *labels, *frame, tuple(notes), source.above_sea)


def _map_system(columns: Columns, code: str | None) -> earth.MapSystem | None:
    has_degrees = "latitude" in columns.where
    if not code or code.strip().lower() == PLAIN_LENGTHS:
        return earth.map_system(earth.WGS84) if has_degrees else None
    system = earth.map_system(code)
    if has_degrees and system.unit:
        raise InputError(f"it has latitudes and longitudes, but {system.name} has lengths. Leave the map system out.")
    if not has_degrees and not {"x", "y"} <= columns.where.keys():
        raise InputError(f"it has no x and y to read in {system.name}. Leave the map system out.")
    return system


def _lengths(
    cells: dict[str, Column],
    stated: dict[str, str],
    given: str | None,
    system: earth.MapSystem | None,
    wavelength: float | None,
    notes: list[Doubt],
) -> dict[str, Reals]:
    """A column's unit is the file's word on that very column, else the user's, else the map system's."""
    unit = find_unit(given, LENGTH) if given else None
    if given and unit is None:
        raise InputError(f"the unit {quoted(given)} is unknown. Use {', '.join(LENGTH.units)}.")
    if unit and cells and cells.keys() <= stated.keys() and unit not in stated.values():
        notes.append(
            Doubt(f"it states its own unit, {min(stated.values())}, so {unit} is not used.", code="unit-unused")
        )
    lengths, open_roles = {}, []
    for role, column in cells.items():
        own_unit = stated.get(role, unit)
        of_system = None if system is None else system.unit if role in "xy" else system.height_unit
        # "Feet" beside a grid in survey feet are those: the 2 ppm between them would move the site by metres.
        means_system = own_unit is None or (own_unit == "ft" and abs((of_system or 0) - 0.3048) < 1e-5)
        if of_system and means_system and not any(column.units):
            lengths[role] = column.metres("m", None) * of_system
        elif own_unit or all(column.units):
            lengths[role] = column.metres(own_unit, wavelength)
        else:
            open_roles.append(role)
    if open_roles:
        what = "its coordinates" if len(open_roles) == len(cells) > 1 else f"the numbers of {' and '.join(open_roles)}"
        raise AmbiguityError(f"in which unit are {what}?", "unit", "m (or cm, mm, km, in, ft, lambda)")
    return lengths


def _arrange(values: dict[str, Reals], centre_depth: bool) -> tuple[Points | None, Points | None]:
    """Return x, y, z and u, v, depth. Two of x, y and z alone are u and v, about their mean."""
    spatial = [values[role] for role in "xyz" if role in values]
    xyz = np.column_stack(spatial) if len(spatial) == 3 else None
    depth = values.get("depth", np.zeros_like(next(iter(values.values()))))
    if "u" in values:
        return xyz, np.column_stack([values["u"], values["v"], depth])
    if len(spatial) != 2:
        return xyz, None
    first, second = (column - column.mean() for column in spatial)
    return None, np.column_stack([first, second, depth - depth.mean() if centre_depth else depth])


def _on_the_map(
    system: earth.MapSystem, values: dict[str, Reals], ends: tuple[str | None, ...], notes: list[Doubt]
) -> tuple[Points, Reals]:
    x, y = (values[role] for role in (DEGREES if "latitude" in values else "xy"))
    if "depth" in values:
        raise InputError("a depth has no meaning in map coordinates. Give the height as z.")
    heights = values.get("z", np.zeros_like(x))
    if not heights.any():
        notes.append(
            Doubt(say("it has no heights, so every antenna is taken to stand at {}.", Length(0)), code="no-heights")
        )
    places, remarks = earth.places_of(system, np.column_stack([x, y, heights]))
    notes += remarks
    at_origin = places[np.array(ends) == "tx"] if "tx" in ends else places
    return earth.east_north_up(places, earth.middle_of(at_origin)), places
