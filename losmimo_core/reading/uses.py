"""Tells from a file's content what it can be used as."""

import re
from enum import StrEnum
from pathlib import Path

from losmimo_core.basics.errors import AmbiguityError, InputError
from losmimo_core.basics.messages import say
from losmimo_core.reading.cells import Row, is_numeric, read_sheet
from losmimo_core.reading.climate.finding import holds_maps
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import points_in
from losmimo_core.reading.coordinates.sources.detect import is_dxf, read_source
from losmimo_core.reading.coordinates.sources.source import Source
from losmimo_core.reading.data_sheet import is_data_sheet
from losmimo_core.reading.floor_plan.dxf import read_drawing
from losmimo_core.reading.floor_plan.names import names_walls
from losmimo_core.reading.hop_list.table import is_hop_list
from losmimo_core.reading.measured.telling import measurement_in_table, starts_as_channel
from losmimo_core.reading.modulations import has_modulation_titles, read_modulations
from losmimo_core.reading.patterns.files import is_pattern
from losmimo_core.reading.terrain.rasters.finding import find_files, open_files
from losmimo_core.reading.terrain.rasters.geotiff import PictureError, UnplacedPictureError
from losmimo_core.reading.terrain.tables.headings import itu_headings
from losmimo_core.reading.terrain.tables.titles import role_of, words_in
from losmimo_core.reading.text import decode, read_bytes, read_start


class Use(StrEnum):
    PLAN = "plan"
    HOP_LIST = "hops"
    TERRAIN = "terrain"
    PROFILE = "profile"
    DRAWING = "floor-plan"
    PICTURE = "picture"
    PATTERN = "pattern"
    MODULATIONS = "modulations"
    DATA_SHEET = "data-sheet"
    COORDINATES = "coordinates"
    CLIMATE = "climate"
    CHANNEL = "channel"
    READINGS = "readings"


TITLES = {
    Use.PLAN: "a plan",
    Use.HOP_LIST: "a list of hops",
    Use.TERRAIN: "terrain",
    Use.PROFILE: "a path's profile",
    Use.DRAWING: "a floor plan",
    Use.PICTURE: "a picture of a floor plan",
    Use.PATTERN: "an antenna pattern",
    Use.MODULATIONS: "a table of modulations",
    Use.DATA_SHEET: "a radio's data sheet",
    Use.COORDINATES: "antennas' coordinates",
    Use.CLIMATE: "ITU's climate maps",
    Use.CHANNEL: "a measured channel",
    Use.READINGS: "a modem's readings",
}
READABLE = (
    "These can be imported: a plan; a list of hops; terrain (SRTM, GeoTIFF, DTED); "
    "a profile table with a distance and a height; "
    "a floor plan (DXF, PDF, picture); an antenna pattern (MSI, NSMA, .ant); a table of modulations; "
    "a radio's data sheet; ITU's climate maps; a measured channel (Touchstone, npz, MAT, CSV); a modem's readings; "
    "and coordinates or a survey (CSV, xlsx, KML, GPX, GeoJSON, DXF)."
)

_PICTURE = re.compile(rb"(?s)\s*%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a|BM.{4}\x00{4}|RIFF.{4}WEBP")
_RASTER = re.compile(rb"II[*+]\x00|MM\x00[*+]|UHL1|VOL1|HDR1|\x1f\x8b")
_PLAN = re.compile(r"(?m)^\s*(?:\[\s*(?:link|tx|rx|project)\s*\]|(?:link|tx|rx|project)\s*(?:=\s*\{|\.\w+\s*=))")
_ANTENNA_TITLE = re.compile(r"(?i)(?:antenna|element|array)s?")
_ANTENNA_NAME = re.compile(r"(?i)[tr]x[ _-]?\d+")
_WORKBOOK = b"PK\x03\x04"
_TITLE_ROWS = 50


def uses_of(path: Path) -> tuple[Use, ...]:
    """Return what a file can be: several uses where its content leaves that open. Raises `InputError` for none."""
    if holds_maps(path):
        return (Use.TERRAIN, Use.CLIMATE) if path.is_dir() and _holds_terrain(path) else (Use.CLIMATE,)
    if path.is_dir():
        return (_raster_use(path),)
    start = read_start(path)
    if starts_as_channel(start, path.name):
        return (Use.CHANNEL,)
    if _PICTURE.match(start):
        return (Use.PICTURE,)
    if _RASTER.match(start) or _is_tile(path, start):
        return (_raster_use(path),)
    if is_dxf(start):
        return _drawing_uses(path)
    data = read_bytes(path)
    try:
        return _text_uses(data, path) or _table_uses(data, path)
    except InputError as error:
        raise InputError(say("{} {}", error.reason, READABLE)) from None


def _holds_terrain(folder: Path) -> bool:
    try:
        return _raster_use(folder) is Use.TERRAIN
    except InputError:
        return False


def _is_tile(path: Path, start: bytes) -> bool:
    """An SRTM tile is bare numbers, so only its name tells, or that of an archive's member."""
    is_zipped_tile = start.startswith(_WORKBOOK) and b".hgt" in start.lower()
    return is_zipped_tile or re.search(r"(?i)\.hgt(\.zip)?$", path.name) is not None


def _raster_use(path: Path) -> Use:
    try:
        rasters, _ = open_files(find_files([path]))
    except (PictureError, UnplacedPictureError):
        return Use.PICTURE
    if not rasters:
        raise InputError(f"{path.name} holds no terrain. {READABLE}")
    return Use.TERRAIN


def _drawing_uses(path: Path) -> tuple[Use, ...]:
    """A floor plan's blocks and circles are doors and columns, unless they are named as antennas."""
    data = read_bytes(path)
    try:
        source = read_source(data, path.name)
        has_marks = _has_numbers(source)
        names_ends = has_marks and any(re.search(r"(?i)\b[tr]x", str(row.cells)) for row in source.sheet.rows)
    except InputError as error:
        has_marks, names_ends = isinstance(error, AmbiguityError), False
    try:
        layers = read_drawing(path).layers
    except InputError:
        if not has_marks:
            raise
        layers = ()
    has_walls = any(names_walls(layer.name) for layer in layers)
    if has_marks and (not layers or (names_ends and not has_walls)):
        return (Use.COORDINATES,)
    is_open = names_ends or (has_marks and not has_walls)
    return (Use.DRAWING, Use.COORDINATES) if is_open else (Use.DRAWING,)


def _text_uses(data: bytes, path: Path) -> tuple[Use, ...]:
    try:
        text = decode(data, path.name)
    except InputError:
        return ()
    if _PLAN.search(text):
        return (Use.PLAN,)
    return (Use.PATTERN,) if is_pattern(text) else ()


def _table_uses(data: bytes, path: Path) -> tuple[Use, ...]:
    if is_hop_list(data, path.name):
        return (Use.HOP_LIST,)
    try:
        rows = read_sheet(data, path.name).rows
    except InputError:
        rows = []
    has_modulations = any(map(has_modulation_titles, rows[:_TITLE_ROWS]))
    measurement = None if has_modulations else measurement_in_table(data, path.name)
    if measurement and not is_data_sheet(data, path.name):  # both may list streams and SNRs too
        return (Use(measurement),)
    try:
        source = read_source(data, path.name)
    except AmbiguityError:  # which sheet: only these two readers can be told
        return (Use.DATA_SHEET if is_data_sheet(data, path.name) else Use.COORDINATES,)
    if has_modulations:
        return (Use.MODULATIONS,)
    if is_data_sheet(data, path.name):
        return (Use.DATA_SHEET,)
    are_points = _are_points(source, path.name)
    if _has_profile_headings(rows):
        return (Use.PROFILE, Use.COORDINATES) if are_points or _lists_antennas(rows) else (Use.PROFILE,)
    if not are_points and _are_modulations(path):
        return (Use.MODULATIONS, Use.COORDINATES)
    if not are_points and not _has_numbers(source):
        raise InputError(f"{path.name} holds nothing that is read.")
    return (Use.COORDINATES,)


def _has_numbers(source: Source) -> bool:
    """Prose has numbers too, but in few of its lines, and among many words."""
    counts = [(sum(map(is_numeric, row.cells)), len(row.cells)) for row in source.sheet.rows]
    numeric_rows = sum(numbers >= max(2, cells / 4) for numbers, cells in counts)
    return numeric_rows > len(counts) / 4


def _are_points(source: Source, name: str) -> bool:
    """Whether the columns are those of coordinates. Their unit, say, may still be open."""
    try:
        points_in(source, name, ReadOptions(), None)
    except InputError as error:
        return isinstance(error, AmbiguityError) and error.option not in ("columns", "format")
    return True


def _lists_antennas(rows: list[Row]) -> bool:
    """Antennas too may be given by a distance and a height, in rows such as RX1 and RX2."""
    headings = [row for row in rows[:_TITLE_ROWS] if _names_distance_and_height(row)]
    has_column = any(_ANTENNA_TITLE.fullmatch(str(cell).strip()) for row in headings for cell in row.cells)
    return has_column or sum(any(_ANTENNA_NAME.fullmatch(str(cell).strip()) for cell in row.cells) for row in rows) > 1


def _has_profile_headings(rows: list[Row]) -> bool:
    return itu_headings(rows) is not None or any(map(_names_distance_and_height, rows[:_TITLE_ROWS]))


def _names_distance_and_height(row: Row) -> bool:
    """An x is no distance where a y stands beside it."""
    titles = [row.text(column) for column in range(len(row.cells))]
    if any("y" in words_in(title) for title in titles):
        titles = [title for title in titles if "x" not in words_in(title)]
    roles = set(map(role_of, titles))
    is_heading = not any(map(is_numeric, row.cells))
    return is_heading and "distance" in roles and bool(roles & {"ground", "height", "surface"})


def _are_modulations(path: Path) -> bool:
    try:
        read_modulations(path)
    except InputError:
        return False
    return True
