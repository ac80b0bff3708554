"""What every terrain file is: rows and columns of heights, laid on the Earth."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths, Mask, Reals

METRES_PER_DEGREE = 111_320.0
_DEEPEST, _HIGHEST = -11_100.0, 9_000.0
_USUAL_VOID = -9999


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

    @abstractmethod
    def indices(self, latitudes: Reals, longitudes: Reals) -> tuple[Reals, Reals]:
        """Return the fractional rows and columns of WGS84 places [deg]."""

    @abstractmethod
    def places(self, rows: Indices, columns: Indices) -> tuple[Reals, Reals]:
        """Return the latitudes and longitudes [deg] of samples, which may lie outside the raster."""

    @abstractmethod
    def samples(self, rows: Indices, columns: Indices, height_unit: str | None) -> Lengths:
        """Return the heights of samples, NaN for a void. `height_unit` serves where the file names none."""


def is_void(stored: Reals, heights: Lengths) -> Mask:
    """Many files do not declare their void value. No ground on Earth has such a height."""
    is_on_earth = (heights > _DEEPEST) & (heights < _HIGHEST)
    return np.asarray((stored == _USUAL_VOID) | ~is_on_earth)


def wrapped(angles: Reals, centre: float, turn: float = 360.0) -> Reals:
    """Return the same angles within half a turn of `centre`."""
    return np.asarray(angles - turn * np.round((angles - centre) / turn))


def groups(keys: Indices) -> Iterator[Indices]:
    """Yield the positions of equal keys, from the lowest key up."""
    order = np.argsort(keys, kind="stable")
    if len(order):
        yield from np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)
