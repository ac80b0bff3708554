"""Turns the rows of a coordinate file into points in metres."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Array, frozen
from losmimo_core.basics.errors import AmbiguityError, InputError, quoted
from losmimo_core.basics.geometry import fitted_axes
from losmimo_core.basics.units import LENGTH, decimal_mark_of, find_unit, read_number, split_quantity, to_base
from losmimo_core.reading.cells import Row, Sheet, read_sheet
from losmimo_core.reading.coordinates.columns import COORDINATES, FORMATS, Columns, find_columns
from losmimo_core.reading.coordinates.rows import check_widths, ends_of, holds_antenna
from losmimo_core.reading.text import read_bytes

DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. Each is the command-line flag of the same name."""

    unit: str | None = None
    format: str | None = None
    columns: str | None = None
    decimal: str | None = None
    sheet: str | None = None


@dataclass(frozen=True, eq=False)
class Points:
    """Antennas as a file lists them, in metres: `xyz` is (N, 3), `face` the (N, 2) u and v; either may be None."""

    source: str
    xyz: Array | None
    face: Array | None
    ends: tuple[str | None, ...]
    names: tuple[str, ...]
    indices: tuple[int | None, ...]
    subarrays: tuple[int | None, ...]

    def __len__(self) -> int:
        return len(self.ends)

    def of_end(self, end: str, whole_file: bool = False) -> "Points":
        """Return one end's antennas in the order of their index. `whole_file` accepts a file that names no end."""
        rows = [row for row, named in enumerate(self.ends) if named == end or (whole_file and named is None)]
        if whole_file and not rows:
            rows = list(range(len(self)))
        if not rows:
            raise InputError(
                f"{self.source} has no antenna marked {end}. Give it a column `array` with tx or rx, "
                "or give a file an end with --tx and --rx."
            )
        if len(rows) > limits.ANTENNAS_PER_END:
            raise InputError(f"{self.source} has {len(rows)} antennas; the limit is {limits.ANTENNAS_PER_END} an end.")
        if len({self.indices[row] for row in rows} - {None}) == len(rows):
            rows.sort(key=lambda row: self.indices[row] or 0)
        return Points(
            self.source,
            None if self.xyz is None else frozen(self.xyz[rows]),
            None if self.face is None else frozen(self.face[rows]),
            (end,) * len(rows),
            tuple(self.names[row] for row in rows),
            tuple(self.indices[row] for row in rows),
            tuple(self.subarrays[row] for row in rows),
        )

    def own_coordinates(self) -> Array:
        """Return (N, 3) u, v and depth [m]. A file's u and v are kept; x, y, z are taken about their mean."""
        if self.face is not None:
            return frozen(np.column_stack([self.face, np.zeros(len(self))]))
        assert self.xyz is not None
        offsets = self.xyz - self.xyz.mean(axis=0)
        x, y, z = offsets.T
        if y.std() <= min(x.std(), z.std()) or y.std() <= 0.1 * max(x.std(), z.std()) < z.std() * 10:
            return frozen(np.column_stack([x, z, y]))
        if z.std() <= 0.1 * max(x.std(), y.std()):  # drawn flat, as on a map
            return frozen(np.column_stack([x, y, -z]))
        return frozen(offsets @ fitted_axes(offsets, np.array([0.0, 1.0, 0.0])).T)


def read_points(path: Path, options: ReadOptions | None = None, wavelength: float | None = None) -> Points:
    return parse_points(read_bytes(path), path.name, options or ReadOptions(), wavelength)


def parse_points(data: bytes, name: str, options: ReadOptions, wavelength: float | None = None) -> Points:
    """Return the antennas in a file's bytes, or in the clipboard's. `name` is for messages."""
    sheet = read_sheet(data, name, options.sheet)
    try:
        return _points(sheet, name, options, wavelength)
    except AmbiguityError as error:
        raise AmbiguityError(f"{name}: {error.question}", error.option, error.example) from None
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _points(sheet: Sheet, name: str, options: ReadOptions, wavelength: float | None) -> Points:
    if options.format and options.format.lower() not in FORMATS:
        raise InputError(f"the format {quoted(options.format)} is unknown. Use {' or '.join(FORMATS)}.")
    columns = find_columns(sheet.rows, options.columns or FORMATS.get((options.format or "").lower()))
    roles = [role for role in COORDINATES if role in columns.where]
    rows = [row for row in columns.rows if holds_antenna(row, columns, roles)]
    if not rows:
        raise InputError("no row holds coordinates.")
    check_widths(rows, columns, sheet.separator)
    mark = _decimal_mark(rows, [columns.where[role] for role in roles], sheet.separator, options.decimal)
    units = _units(columns, roles, options.unit)
    values = {
        role: np.array([_metres(row, columns, role, mark, units.get(role), wavelength) for row in rows])
        for role in roles
    }
    xyz, face = _arrange(values)

    def texts(role: str) -> list[str]:
        return [row.text(columns.where[role]) if role in columns.where else "" for row in rows]

    def whole_numbers(role: str) -> tuple[int | None, ...]:
        return tuple(int(text) if text.isdecimal() and len(text) < 10 else None for text in texts(role))

    ends, names = ends_of(rows, columns), tuple(texts("name"))
    return Points(name, xyz, face, ends, names, whole_numbers("index"), whole_numbers("subarray"))


def _arrange(values: dict[str, Array]) -> tuple[Array | None, Array | None]:
    face = np.column_stack([values["u"], values["v"]]) if {"u", "v"} <= values.keys() else None
    spatial = [values[role] for role in "xyz" if role in values]
    if len(spatial) == 3:
        return np.column_stack(spatial), face
    if face is None and len(spatial) < 2:
        raise InputError("it needs the columns x, y and z, or u and v.")
    return None, np.column_stack(spatial) - np.mean(spatial, axis=1) if face is None else face


def _decimal_mark(rows: list[Row], columns: list[int], separator: str, given: str | None) -> str:
    if given:
        if (mark := DECIMAL_MARKS.get(given.lower(), given)) not in (".", ","):
            raise InputError(f"the decimal mark {quoted(given)} is unknown. Use point or comma.")
        return mark
    cells = [row.cell(column) for row in rows for column in columns]
    numbers = [parts[0] for cell in cells if isinstance(cell, str) and (parts := split_quantity(cell))]
    proven = [mark for mark in map(decimal_mark_of, numbers) if mark]
    if proven:
        return max(".,", key=proven.count)
    # Semicolons come from countries where "1.234" may be a thousand and more.
    doubtful = next((n for n in numbers if "," in n or ("." in n and separator == ";")), None)
    if doubtful:
        raise AmbiguityError(
            f"in {quoted(doubtful)}, is the mark a decimal mark or does it group thousands?",
            "decimal",
            "comma or --decimal point",
        )
    return "."


def _units(columns: Columns, roles: list[str], given: str | None) -> dict[str, str]:
    if not given:
        stated = set(columns.units.values())
        return {role: columns.units.get(role, *stated) for role in roles} if len(stated) == 1 else columns.units
    unit = find_unit(given, LENGTH)
    if unit is None:
        raise InputError(f"the unit {quoted(given)} is unknown. Use {', '.join(LENGTH.units)}.")
    return {role: columns.units.get(role, unit) for role in roles}


def _metres(row: Row, columns: Columns, role: str, mark: str, unit: str | None, wavelength: float | None) -> float:
    column = columns.where[role]
    cell = row.cell(column)
    number: float | None
    if isinstance(cell, str):
        digits, suffix = split_quantity(cell) or ("", "")
        unit = find_unit(suffix, LENGTH) if suffix else unit
        number = None if suffix and not unit else read_number(digits, mark)
    else:
        number = cell
    place = f"line {row.line}, column {column + 1} ({role})"
    if number is None:
        found = f"{quoted(cell)} is no number" if cell else "the cell is empty"
        raise InputError(f"{place}: {found}. Write one such as 1{mark}25.")
    if unit is None:
        raise AmbiguityError("in which unit are its coordinates?", "unit", "m (or cm, mm, km, in, ft, lambda)")
    metres = to_base(number, unit, LENGTH, wavelength)
    if not abs(metres) <= limits.COORDINATE_METRES:
        raise InputError(f"{place}: {quoted(cell)} is past the limit of {limits.COORDINATE_METRES:g} m.")
    return metres
