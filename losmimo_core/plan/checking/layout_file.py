"""Reads the file that gives one array its own coordinates."""

from functools import lru_cache
from pathlib import Path

from losmimo_core.basics.arrays import Points, Vector
from losmimo_core.basics.errors import AmbiguityError, Doubt, InputError
from losmimo_core.basics.messages import Either, say
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.sections import End
from losmimo_core.reading.coordinates.facing import own_coordinates, own_layout_notes
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.coordinates.options import Question, ReadOptions
from losmimo_core.reading.coordinates.points import parse_points
from losmimo_core.reading.text import read_bytes

_EXAMPLES = {"unit": "m", "decimal": "comma", "format": "pnezd", "columns": "name,x,y,z"}
_parsed = lru_cache(maxsize=4)(parse_points)


def layout_file_points(end: End, folder: Path | None, wavelength: float) -> FilePoints:
    options = ReadOptions(
        end.layout_unit, None, end.layout_columns, end.layout_decimal, end.layout_sheet, end.layout_crs
    )
    path = named_path(folder, end.layout or "")
    data = read_bytes(path)
    # The wavelength matters only to a file in λ, and would otherwise spoil the cache in a frequency sweep.
    try:
        return _parsed(data, path.name, options, None)
    except InputError:
        return _parsed(data, path.name, options, wavelength)


def read_own_layout(name: str, end: End, folder: Path | None, wavelength: float, ahead: Vector | None = None) -> Points:
    """Return (N, 3) u, v and depth [m]. What the file leaves open is an error that names the key that settles it.

    `ahead` is the link's direction as east, north and up: it tells the front of an array that is given on the map.
    """
    try:
        return own_coordinates(layout_file_points(end, folder, wavelength), name, ahead)
    except AmbiguityError as error:
        key = f"{name}.layout_{'columns' if error.option == 'format' else error.option}"
        answers = [_EXAMPLES.get(error.option, "NAME")]
        if isinstance(error, Question):
            answers = [f"{value} ({meaning})" for meaning, value in error.answers.items()]
        ways = " or ".join(f"--set {key}={answer}" for answer in answers)
        how = Either(f"Say it with this key, or with {ways}", f"Answer in this field, such as: {' or '.join(answers)}")
        raise InputError(say("{} {}.", error.question, how), key) from None
    except InputError as error:
        raise InputError(error.reason, f"{name}.layout") from None


def layout_file_doubts(end: End, folder: Path | None, wavelength: float, has_site: bool) -> list[Doubt]:
    if end.layout is None:
        return []
    try:
        points = layout_file_points(end, folder, wavelength)
    except InputError:  # it has gone since the plan took its positions
        return []
    # Across one array a grid's scale comes to a millimetre or so, and a plan has no --crs to point to.
    return [note for note in own_layout_notes(points, has_site) if note.code not in ("no-crs", "unit-unused")]
