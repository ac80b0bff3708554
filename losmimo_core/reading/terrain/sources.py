"""The public sources of tiles, and the credit that each requires."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from losmimo_core.reading.terrain.tiles import corner_of, tile_corner, tile_name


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
