"""The ground that a set of terrain files describes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Lengths, Reals, frozen
from losmimo_core.basics.errors import Doubt, InputError, Read, quoted
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import METRES_PER_UNIT, format_length
from losmimo_core.reading.terrain.doubts import judged_ground
from losmimo_core.reading.terrain.geodesics import Place, offset_of, places_at
from losmimo_core.reading.terrain.rasters.finding import find_files, open_files
from losmimo_core.reading.terrain.rasters.mosaic import Geoid, Layer, Mosaic
from losmimo_core.reading.terrain.rasters.raster import Raster, SeaTile, Skipped, WorkLimitError
from losmimo_core.reading.terrain.tiles import MissingTerrainError, tile_corner, tile_name, tiles_at
from losmimo_core.world.hop.terrain import Profile, Relief

LONGEST_PATH = 1_000_000.0
_LONGEST_STEP = 5.0  # steps as long as SRTM's own 90 m pass more than a metre below a ridge
_FEWEST_STEPS, _MOST_STEPS = 100, 200_000
_RELIEF_NODES = (2, 1024)
_COARSEST_RELIEF = 16
_MOST_SKIPPED_NAMED = 5
_RELIEF_LEAST_MARGIN = 200.0


class Terrain:
    """Terrain files and folders, as they are at this moment. Where files overlap, the finest that has a height counts.

    Opening only lists the files. Two that are opened on unchanged files are equal, and share their cached results.
    `height_unit` ("m", "ft") serves files that name none; `geoid` those whose heights are above the ellipsoid.
    `sea` names the tiles, such as N47W008, that are 0 m wherever no file has a height.
    """

    def __init__(
        self,
        paths: str | Path | Iterable[str | Path],
        height_unit: str | None = None,
        geoid: Geoid | None = None,
        sea: Iterable[str] = (),
    ) -> None:
        if height_unit is not None and height_unit not in METRES_PER_UNIT:
            raise InputError(f"{quoted(height_unit)} is no unit of height. Use m or ft.")
        listed = [paths] if isinstance(paths, str | Path) else paths
        self.stamps = find_files([Path(path) for path in listed])
        self._settings = (height_unit, geoid, tuple(sea))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Terrain) and (self.stamps, self._settings) == (other.stamps, other._settings)

    def __hash__(self) -> int:
        return hash((self.stamps, self._settings))

    @cached_property
    def _contents(self) -> tuple[list[Raster], list[Skipped]]:
        rasters, skipped = open_files(self.stamps)
        return [*rasters, *map(SeaTile, self._settings[2])], skipped

    def _mosaic(self) -> Mosaic:
        return Mosaic(self._contents[0], *self._settings[:2])

    def known_heights(self, latitudes: ArrayLike, longitudes: ArrayLike) -> Lengths:
        """Return the ground above sea level at WGS84 places [deg] of any shape, NaN where it is unknown."""
        norths, easts = _checked(latitudes, longitudes)
        return self._mosaic().heights(norths.ravel(), easts.ravel()).reshape(norths.shape)

    def heights(self, latitudes: ArrayLike, longitudes: ArrayLike) -> Lengths:
        """As `known_heights`, but an unknown place is a `MissingTerrainError`."""
        norths, easts = _checked(latitudes, longitudes)
        heights = self.known_heights(norths, easts)
        unknown = np.isnan(heights)
        if unknown.any():
            raise self._missing(norths[unknown], easts[unknown])
        return heights

    def profile(self, start: Place, end: Place) -> Read[Profile]:
        """Return the ground along the geodesic, in equal steps and with no cover; or raise `MissingTerrainError`."""
        return _cached_profile(self, _place(start), _place(end))

    def relief(self, start: Place, end: Place, nodes: int = 256, margin: float = 0.2) -> Relief:
        """Return square cells around a hop, `nodes` along the longer side. `margin` is a share of the hop's length."""
        nodes = int(np.clip(nodes, *_RELIEF_NODES))
        try:
            return _cached_relief(self, _place(start), _place(end), nodes, margin)
        except WorkLimitError:
            if nodes <= _COARSEST_RELIEF:
                raise
        return self.relief(start, end, nodes // 2, margin)

    def neighbour_tiles(self, start: Place, end: Place) -> tuple[str, ...]:
        """Return the missing tiles that hold a Copernicus tile's south row or east column, where a path needs it."""
        return tiles_at(*self._mosaic().lacking_neighbours(*_path(start, end, _LONGEST_STEP)[1:]))

    def _profile(self, start: Place, end: Place) -> Read[Profile]:
        distances, latitudes, longitudes = _path(start, end, _LONGEST_STEP)
        rasters, unopened = self._contents
        fine = Mosaic([raster for raster in rasters if raster.spacing < 2 * _LONGEST_STEP])
        if crossed := fine.covering(latitudes, longitudes)[1]:
            distances, latitudes, longitudes = _path(start, end, crossed[0].spacing / 2)
        found = self._mosaic().layers(latitudes, longitudes)
        ground = judged_ground([item for item in found if isinstance(item, Layer)], distances)
        unknown = np.isnan(ground.taken)
        if unknown.any():
            raise self._missing(latitudes[unknown], longitudes[unknown], distances[unknown])
        skipped = [*unopened, *(item for item in found if isinstance(item, Skipped))]
        doubts = (*ground.doubts, *_left_out(skipped, tiles_at(latitudes, longitudes)))
        return Read(Profile(distances, ground.taken, np.zeros_like(distances)), doubts)

    def _relief(self, start: Place, end: Place, nodes: int, margin: float) -> Relief:
        east, north = _far_end(start, end)
        border = max(margin * math.hypot(east, north), _RELIEF_LEAST_MARGIN)
        cell = (max(abs(east), abs(north)) + 2 * border) / (nodes - 1)

        def axis(far: float) -> Lengths:
            cells = math.ceil((abs(far) + 2 * border) / cell - 1e-9)
            return frozen(far / 2 + cell * (np.arange(cells + 1) - cells / 2))

        easts, norths = axis(east), axis(north)
        node_easts, node_norths = np.meshgrid(easts, norths)
        latitudes, longitudes = places_at(node_easts, node_norths, start)
        heights = self.known_heights(latitudes, longitudes)
        return Relief(easts, norths, frozen(heights), frozen(latitudes), frozen(longitudes), (east, north))

    def _missing(self, latitudes: Reals, longitudes: Reals, distances: Lengths | None = None) -> MissingTerrainError:
        is_void, holed = self._mosaic().covering(latitudes, longitudes)

        def where(places: Sequence[int]) -> str:
            first, last = places[0], places[-1]
            text = f"at {latitudes[first]:.5f}°, {longitudes[first]:.5f}°"
            if distances is None:
                return text
            near, far = format_length(distances[first]), format_length(distances[last])
            return (
                say("{} along the path ({})", near, text)
                if near == far
                else say("between {} and {} (first {})", near, far, text)
            )

        tiles = tiles_at(latitudes[~is_void], longitudes[~is_void])
        sentences = []
        if tiles:
            needed = f"the tile {tiles[0]}" if len(tiles) == 1 else f"the tiles {', '.join(tiles)}"
            sentences.append(say("No terrain file covers the ground {}.", where(np.flatnonzero(~is_void).tolist())))
            sentences.append(f"Add or download {needed}.")
            sentences += [say("Skipped: {}", file.reason) for file in self._contents[1][:_MOST_SKIPPED_NAMED]]
        if holed:
            names = ", ".join(dict.fromkeys(raster.name for raster in holed))
            sentences.append(
                say("There is a void, with no height, in {} {}.", names, where(np.flatnonzero(is_void).tolist()))
            )
            sentences.append("Add a terrain file that fills it, or use a profile table.")
        return MissingTerrainError(join(" ", sentences), tiles, tiles_at(latitudes[is_void], longitudes[is_void]))


_cached_profile = lru_cache(maxsize=16)(Terrain._profile)
_cached_relief = lru_cache(maxsize=4)(Terrain._relief)


def _path(start: Place, end: Place, step: float) -> tuple[Lengths, Reals, Reals]:
    """Return distances [m], latitudes and longitudes [deg] along the geodesic, at most `step` apart if that can be."""
    east, north = _far_end(start, end)
    length = math.hypot(east, north)
    if length < 1e-3:
        raise InputError("Both ends are at the same place, so there is no path between them.")
    steps = min(max(math.ceil(length / step), _FEWEST_STEPS), _MOST_STEPS)
    shares = np.linspace(0, 1, steps + 1)
    return shares * length, *places_at(shares * east, shares * north, start)


def _left_out(skipped: Sequence[Skipped], tiles: Sequence[str]) -> Iterator[Doubt]:
    """An SRTM tile whose name places it off the path is no loss."""

    def is_elsewhere(name: str) -> bool:
        corner = tile_corner(name)
        return ".hgt" in name.lower() and corner is not None and tile_name(*corner) not in tiles

    reasons = list(dict.fromkeys(file.reason for file in skipped if not is_elsewhere(file.name)))
    yield from (Doubt(say("Left out of the terrain: {}", reason)) for reason in reasons[:_MOST_SKIPPED_NAMED])
    if more := reasons[_MOST_SKIPPED_NAMED:]:
        yield Doubt(say("Left out of the terrain: {} more. The next is this: {}", len(more), more[0]))


def _checked(latitudes: ArrayLike, longitudes: ArrayLike) -> tuple[Reals, Reals]:
    norths, easts = np.broadcast_arrays(np.asarray(latitudes, float), np.asarray(longitudes, float))
    if not (np.all(np.abs(norths) <= 90) and np.all(np.abs(easts) <= 360)):
        raise InputError("A place needs a latitude within ±90° and a longitude within ±360°.")
    return norths, easts


def _place(place: Place) -> Place:
    latitude, longitude = _checked(*place)
    return float(latitude), float(longitude)


def _far_end(start: Place, end: Place) -> tuple[float, float]:
    east, north = offset_of(end, start)
    if (length := math.hypot(east, north)) > LONGEST_PATH:
        raise InputError(
            say(
                "The two places are {} apart, and the limit is {}. Check the signs and the order of latitude and "
                "longitude.",
                format_length(length),
                format_length(LONGEST_PATH),
            )
        )
    return east, north
