"""The names of one-degree tiles, such as N00E010, and the error that lists them."""

import re
from collections.abc import Sequence

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.errors import InputError, quoted

_HAIR = 1e-8  # degrees; a geodesic along an edge strays to either side of it
_NAME = re.compile(r"(?i)(?<![a-z])([ns])(\d\d)_?([ew])(\d{3})(?!\d)")


class MissingTerrainError(InputError):
    """The ground is unknown somewhere. No file covers a place in `tiles`; the files have holes in `void_tiles`."""

    def __init__(self, reason: str, tiles: Sequence[str] = (), void_tiles: Sequence[str] = ()) -> None:
        super().__init__(reason)
        self.tiles = tuple(tiles)
        self.void_tiles = tuple(void_tiles)


def tile_name(south: int, west: int) -> str:
    return f"{'S' if south < 0 else 'N'}{abs(south):02}{'W' if west < 0 else 'E'}{abs(west):03}"


def tile_corner(name: str) -> tuple[int, int] | None:
    """Return the latitude and longitude [deg] of the south-west corner of the tile that a file's name gives."""
    match = _NAME.search(name)
    if match is None:
        return None
    south = int(match[2]) * (-1 if match[1] in "sS" else 1)
    west = int(match[4]) * (-1 if match[3] in "wW" else 1)
    return (south, west) if -90 <= south < 90 and -180 <= west <= 180 else None


def corner_of(tile: str) -> tuple[int, int]:
    """As `tile_corner`, for a name that must be a tile's and no more."""
    corner = tile_corner(tile)
    if corner is None or tile_name(*corner) != tile:
        raise InputError(f"{quoted(tile)} is no tile's name. Write one such as N47E008.")
    return corner


def tiles_at(latitudes: Reals, longitudes: Reals) -> tuple[str, ...]:
    """Return the tiles that hold these places [deg], each once, in the order met.

    A place on an edge belongs to the tile south or east of it, since Copernicus tiles lack those edges of their own.
    """
    souths = np.maximum(np.floor(latitudes - _HAIR), -90).astype(int)
    wests = (np.floor(longitudes + _HAIR).astype(int) + 180) % 360 - 180
    corners = dict.fromkeys(zip(souths.tolist(), wests.tolist(), strict=True))
    return tuple(tile_name(south, west) for south, west in corners)
