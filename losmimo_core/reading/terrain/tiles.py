"""One-degree tiles, such as N00E010: their names, their public sources, and the credit that each requires."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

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


@dataclass(frozen=True)
class TileSource:
    """`layout` is a tile's path under `address`, with {row} such as N37 and {column} such as W105."""

    name: str
    address: str
    layout: str
    credit: str
    description: str

    def path_of(self, tile: str) -> PurePosixPath:
        corner_of(tile)  # refuses what is no tile's name
        return PurePosixPath(self.layout.format(row=tile[:3], column=tile[3:]))

    def has_named(self, name: str) -> bool:
        corner = tile_corner(name.replace("_00_", ""))
        return corner is not None and self.path_of(tile_name(*corner)).name == name


# The credit is that of article 6 (b) and (c) of the licence for Copernicus WorldDEM-30.
COPERNICUS = TileSource(
    "Copernicus GLO-30",
    "https://copernicus-dem-30m.s3.amazonaws.com",
    "Copernicus_DSM_COG_10_{row}_00_{column}_00_DEM/Copernicus_DSM_COG_10_{row}_00_{column}_00_DEM.tif",
    "produced using Copernicus WorldDEM-30 © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 "
    "provided under COPERNICUS by the European Union and ESA; all rights reserved. The organisations in charge of the "
    "Copernicus programme by law or by delegation do not incur any liability for any use of the Copernicus WorldDEM-30",
    "Radar heights with trees and roofs. It has no tiles for open sea.",
)
# The credit is that of docs/attribution.md in tilezen/joerd.
SKADI = TileSource(
    "Terrain Tiles (Skadi)",
    "https://s3.amazonaws.com/elevation-tiles-prod/skadi",
    "{row}/{row}{column}.hgt.gz",
    "Mapzen; ArcticDEM terrain data DEM(s) were created from DigitalGlobe, Inc., imagery and funded under National "
    "Science Foundation awards 1043681, 1559691, and 1542736; "
    "Australia terrain data © Commonwealth of Australia (Geoscience Australia) 2017; "
    "Austria terrain data © offene Daten Österreichs – Digitales Geländemodell (DGM) Österreich; "
    "Canada terrain data contains information licensed under the Open Government Licence – Canada; "
    "Europe terrain data produced using Copernicus data and information funded by the European Union - EU-DEM layers; "
    "Global ETOPO1 terrain data U.S. National Oceanic and Atmospheric Administration; "
    "Mexico terrain data source: INEGI, Continental relief, 2016; "
    "New Zealand terrain data Copyright 2011 Crown copyright (c) Land Information New Zealand and the New Zealand "
    "Government (All rights reserved); "
    "Norway terrain data © Kartverket; "
    "United Kingdom terrain data © Environment Agency copyright and/or database right 2015. All rights reserved; "
    "United States 3DEP (formerly NED) and global GMTED2010 and SRTM terrain data courtesy of the U.S. Geological "
    "Survey",
    "A blend of many surveys. It can hold the floor of a lake or of the sea in place of the water's surface.",
)


def credits_for(paths: Iterable[Path]) -> list[str]:
    """Return the credits that are due for the public tiles among these files."""
    names = {path.name for path in paths}
    return [source.credit for source in (COPERNICUS, SKADI) if any(map(source.has_named, names))]
