"""Reads the file that gives one array its own coordinates."""

from functools import lru_cache
from pathlib import Path

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import AmbiguityError, InputError
from losmimo_core.plan.sections import End
from losmimo_core.reading.coordinates.columns import FORMATS
from losmimo_core.reading.coordinates.points import ReadOptions, parse_points
from losmimo_core.reading.text import read_bytes


@lru_cache(maxsize=4)
def _own_coordinates(data: bytes, file: str, options: ReadOptions, end: str, wavelength: float | None) -> Array:
    return parse_points(data, file, options, wavelength).of_end(end, whole_file=True).own_coordinates()


def read_own_layout(name: str, end: End, folder: Path | None, wavelength: float) -> Array:
    columns = FORMATS.get((end.layout_columns or "").lower(), end.layout_columns)
    options = ReadOptions(end.layout_unit, None, columns, end.layout_decimal, end.layout_sheet)
    path = (folder or Path()) / (end.layout or "").replace("\\", "/")
    try:
        data = read_bytes(path)
        # The wavelength matters only to a file in λ, and would otherwise spoil the cache in a frequency sweep.
        try:
            return _own_coordinates(data, path.name, options, name, None)
        except InputError:
            return _own_coordinates(data, path.name, options, name, wavelength)
    except AmbiguityError as error:
        key = f"{name}.layout_{'columns' if error.option == 'format' else error.option}"
        example = {"unit": "m", "decimal": "comma", "format": "pnezd", "columns": "name,x,y,z"}.get(
            error.option, "NAME"
        )
        raise InputError(f"{error.question} Say it with this key, or with --set {key}={example}.", key) from None
    except InputError as error:
        raise InputError(error.reason, f"{name}.layout") from None
