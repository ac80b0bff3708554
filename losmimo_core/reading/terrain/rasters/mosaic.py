"""Bilinear heights from many rasters, as if they were one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths, Mask, Reals
from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.rasters.raster import Raster, Skipped, WorkLimitError

Geoid = Callable[[Reals, Reals], Lengths]
"""Sea level above the ellipsoid at latitudes and longitudes [deg]."""

_HAIR = 1e-4  # of a sample: a place this near to one is on it, and needs none of its neighbours
WORK_BYTES = 1_500_000_000
_MOST_LAYERS = 4  # that are compared at one place


@dataclass(frozen=True, eq=False)
class Layer:
    """One raster at the `points` of a path that lie on it, in metres above sea level.

    `heights` are NaN in a void. `lows` and `highs` are the extremes of the samples that each height is made of.
    """

    raster: Raster
    points: Indices
    heights: Lengths
    lows: Lengths
    highs: Lengths


@dataclass
class Mosaic:
    """The first raster that knows a place gives its height. Places are flat arrays of degrees.

    It serves one question, whose `work` it counts against `WORK_BYTES`.
    """

    rasters: Sequence[Raster]
    height_unit: str | None = None
    geoid: Geoid | None = None
    work: int = 0

    def heights(self, latitudes: Reals, longitudes: Reals, across_edges: bool = True) -> Lengths:
        """Return the heights above sea level, NaN where unknown."""
        heights = np.full(len(latitudes), np.nan)
        for raster in self.rasters:
            unknown = np.flatnonzero(np.isnan(heights))
            found, rows, columns = _located(raster, latitudes[unknown], longitudes[unknown])
            if len(found):
                heights[unknown[found]] = self._layer(raster, found, rows, columns, across_edges).heights
        return heights

    def layers(self, latitudes: Reals, longitudes: Reals) -> list[Layer | Skipped]:
        """Return every raster under a path. One that cannot be read is skipped if those before it leave no gap."""
        layers: list[Layer | Skipped] = []
        depths = np.zeros(len(latitudes), int)
        for raster in self.rasters:
            found, rows, columns = _located(raster, latitudes, longitudes)
            if not (depths[found] < _MOST_LAYERS).any():
                continue
            try:
                layer = self._layer(raster, found, rows, columns, across_edges=True)
            except InputError as error:
                if not depths[found].all():
                    raise
                layers.append(Skipped(raster.name, error.reason))
                depths[found] += 1
            else:
                layers.append(layer)
                depths[found] += ~np.isnan(layer.heights)
        return layers

    def lacking_neighbours(self, latitudes: Reals, longitudes: Reals) -> tuple[Reals, Reals]:
        """Return where the samples lie that places need from beyond a Copernicus tile's edge, and no raster has."""
        needed = [np.empty((2, 0))]
        for raster in self.rasters:
            if raster.margins[1] == 1:
                _, rows, columns = _located(raster, latitudes, longitudes)
                on_rim = (rows > raster.shape[0] - 1) | (columns > raster.shape[1] - 1)
                for down, right in product((np.floor, np.ceil), repeat=2):
                    corners = down(rows[on_rim]).astype(int), right(columns[on_rim]).astype(int)
                    needed.append(np.array(raster.places(*corners)))
        norths, easts = np.concatenate(needed, axis=1)
        is_lacking = ~self.covering(norths, easts)[0]
        return norths[is_lacking], easts[is_lacking]

    def covering(self, latitudes: Reals, longitudes: Reals) -> tuple[Mask, list[Raster]]:
        """Return which places lie on a raster, void or not, and those rasters."""
        covered = np.zeros(len(latitudes), bool)
        rasters = []
        for raster in self.rasters:
            found = _located(raster, latitudes, longitudes)[0]
            if len(found):
                covered[found] = True
                rasters.append(raster)
        return covered, rasters

    def _layer(self, raster: Raster, points: Indices, rows: Reals, columns: Reals, across_edges: bool) -> Layer:
        down, right = rows % 1, columns % 1
        weights = np.stack([(1 - down) * (1 - right), (1 - down) * right, down * (1 - right), down * right])
        corner_rows = np.floor(rows).astype(int) + np.array([[0], [0], [1], [1]])
        corner_columns = np.floor(columns).astype(int) + np.array([[0], [1], [0], [1]])
        needed = weights > 0
        corners = np.zeros(weights.shape)
        corners[needed] = self._samples(raster, corner_rows[needed], corner_columns[needed], across_edges)
        lows, highs = (
            corners.min(axis=0, where=needed, initial=np.inf),
            corners.max(axis=0, where=needed, initial=-np.inf),
        )
        return Layer(raster, points, np.sum(weights * corners, axis=0), lows, highs)

    def _samples(self, raster: Raster, rows: Indices, columns: Indices, across_edges: bool) -> Lengths:
        """A sample past the edge comes from the neighbouring file. With no neighbour, the edge's own holds."""
        own_rows, own_columns = np.clip(rows, 0, raster.shape[0] - 1), np.clip(columns, 0, raster.shape[1] - 1)
        self.work += raster.work(own_rows, own_columns)
        if self.work > WORK_BYTES:
            raise WorkLimitError(
                f"Reading {raster.name} takes the terrain past the limit of {WORK_BYTES / 1e9:g} GB unpacked at once. "
                "Use fewer or coarser files, or a tiled GeoTIFF."
            )
        heights = raster.samples(own_rows, own_columns, self.height_unit)
        if raster.is_ellipsoidal:
            if self.geoid is None:
                raise InputError(f"{raster.name} gives heights above the ellipsoid. Convert them to sea level.")
            heights = heights - self.geoid(*raster.places(own_rows, own_columns))
        outside = np.flatnonzero((rows != own_rows) | (columns != own_columns))
        if across_edges and len(outside):
            places = raster.places(rows[outside], columns[outside])
            has_neighbour = self.covering(*places)[0]
            heights[outside[has_neighbour]] = self.heights(*places, across_edges=False)[has_neighbour]
        return heights


def _located(raster: Raster, latitudes: Reals, longitudes: Reals) -> tuple[Indices, Reals, Reals]:
    """Return which of the places lie on the raster, and their rows and columns."""
    near = np.flatnonzero(raster.box.holds(latitudes, longitudes))
    if not len(near):
        return near, np.empty(0), np.empty(0)
    indices = np.array(raster.indices(latitudes[near], longitudes[near]))
    indices = np.where(np.abs(indices - np.round(indices)) < _HAIR, np.round(indices), indices)
    before, after = raster.margins
    counts = np.array(raster.shape)[:, None]
    # A margin of a whole sample stops short of the neighbour's first one.
    inside = np.all((indices >= -before) & (indices <= counts - 1 + after) & (indices < counts), axis=0)
    return near[inside], indices[0, inside], indices[1, inside]
