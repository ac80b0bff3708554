"""What every terrain file is: rows and columns of heights, laid on the Earth; and what its name says of it."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths, Mask, Reals
from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.tiles import corner_of

METRES_PER_DEGREE = 111_320.0
_DEEPEST, _HIGHEST = -11_100.0, 9_000.0
_USUAL_VOIDS = (-9999, -32767, -32768, 32767)  # in feet or decimetres these would pass for heights
OPENING_WORK = 4_000_000
"""Opening a file takes about as long as unpacking this many bytes."""

_READ = re.compile(r"(?i)[^.].*\.(hgt|hgt[^.]*\.gz|hgt\..*\.gz|zip|tiff?|dt[012])")
_NOT_READ = re.compile(
    r"(?i)[^.].*\.(asc|adf|bil|bt|dem|dt[3-5]|flt|gpkg|grd|hgts|img|la[sz]|nc|sdat|xyz|7z|bz2|gz|rar|tar|tgz|xz)"
)
# The quality layers that come with ASTER, ALOS and Copernicus tiles lie on the same grid as the heights.
_QUALITY_LAYER = re.compile(r"(?i).*_(num|msk|stk|edm|flm|hem|wbm)\.tiff?")
_DERIVED_LAYER = re.compile(r"(?i)(?<![a-z])((chm|ndsm|ndom|hillshade)(?![a-z])|(canopy|slope|aspect)\.tiff?$)")


class WorkLimitError(InputError):
    """Reading the terrain would take too long, or too much memory."""


@dataclass(frozen=True)
class Skipped:
    """A file that may hold heights, but is not read. One that `is_member` lies in an archive."""

    name: str
    reason: str
    is_member: bool = False


@dataclass(frozen=True)
class Box:
    """Latitudes and longitudes [deg]. It runs east from `west` for `width`, and so may cross 180°."""

    south: float
    north: float
    west: float
    width: float

    def holds(self, latitudes: Reals, longitudes: Reals) -> Mask:
        inside = (latitudes >= self.south) & (latitudes <= self.north)
        inside[inside] = (longitudes[inside] - self.west) % 360 <= self.width
        return inside


class Raster(ABC):
    """Rows and columns count samples: (0, 0) is the very place of the first. No file stays open."""

    name: str
    shape: tuple[int, int]
    spacing: float
    """Metres between rows."""
    box: Box
    """A little more than the raster covers."""
    margins = (0.0, 0.0)
    """How many samples the raster reaches before its first row and column, and after its last."""
    is_ellipsoidal = False
    remarks: tuple[str, ...] = ()
    """What of the file is left out. Each becomes a doubt where the raster gives a height."""

    @abstractmethod
    def indices(self, latitudes: Reals, longitudes: Reals) -> tuple[Reals, Reals]:
        """Return the fractional rows and columns of WGS84 places [deg]."""

    @abstractmethod
    def places(self, rows: Indices, columns: Indices) -> tuple[Reals, Reals]:
        """Return the latitudes and longitudes [deg] of samples, which may lie outside the raster."""

    @abstractmethod
    def samples(self, rows: Indices, columns: Indices, height_unit: str | None) -> Lengths:
        """Return the heights of samples, NaN for a void. `height_unit` serves where the file names none."""

    @abstractmethod
    def work(self, rows: Indices, columns: Indices) -> int:
        """Return about how many bytes must be unpacked to read these samples."""


class DegreeTile(Raster):
    """One degree each way from its south-west `corner`, with all four edges, in rows from the north."""

    def __init__(self, name: str, corner: tuple[int, int], shape: tuple[int, int]) -> None:
        self.name, self.shape = name, shape
        self._south, self._west = corner
        self.spacing = METRES_PER_DEGREE / (shape[0] - 1)
        self.box = Box(self._south - 0.01, self._south + 1.01, self._west - 0.01, 1.02)

    def indices(self, latitudes: Reals, longitudes: Reals) -> tuple[Reals, Reals]:
        down, right = self._south + 1 - latitudes, wrapped(longitudes - self._west, 0)
        return down * (self.shape[0] - 1), right * (self.shape[1] - 1)

    def places(self, rows: Indices, columns: Indices) -> tuple[Reals, Reals]:
        return self._south + 1 - rows / (self.shape[0] - 1), self._west + columns / (self.shape[1] - 1)


def is_void(stored: Reals, heights: Lengths) -> Mask:
    """Many files do not declare their void value. No ground on Earth has such a height."""
    is_on_earth = (heights > _DEEPEST) & (heights < _HIGHEST)
    return np.asarray(np.isin(stored, _USUAL_VOIDS) | ~is_on_earth)


def wrapped(angles: Reals, centre: float, turn: float = 360.0) -> Reals:
    """Return the same angles within half a turn of `centre`."""
    return np.asarray(angles - turn * np.round((angles - centre) / turn))


def groups(keys: Indices) -> Iterator[Indices]:
    """Yield the positions of equal keys, from the lowest key up."""
    order = np.argsort(keys, kind="stable")
    if len(order):
        yield from np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)


class SeaTile(DegreeTile):
    """0 m throughout. It counts as the coarsest raster, so any file goes before it."""

    def __init__(self, tile: str) -> None:
        super().__init__(tile, corner_of(tile), (3601, 3601))
        self.spacing = METRES_PER_DEGREE

    def samples(self, rows: Indices, columns: Indices, height_unit: str | None) -> Lengths:
        return np.zeros(len(rows))

    def work(self, rows: Indices, columns: Indices) -> int:
        return 0


def is_read(name: str) -> bool:
    return bool(_READ.fullmatch(name))


def may_hold_heights(name: str) -> bool:
    """Whether it is terrain or an archive, in a format that is read or not. Such a file is never dropped unsaid."""
    return bool(is_read(name) or _NOT_READ.fullmatch(name)) and not _QUALITY_LAYER.fullmatch(name)


def is_derived_layer(name: str) -> bool:
    """Whether it is named as the trees' heights, the slope or the shading that come with a survey."""
    return bool(_DERIVED_LAYER.search(name))
