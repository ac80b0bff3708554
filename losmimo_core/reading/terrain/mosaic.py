"""Bilinear heights from many rasters, as if they were one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths, Mask, Reals
from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.raster import Raster

Geoid = Callable[[Reals, Reals], Lengths]
"""Sea level above the ellipsoid at latitudes and longitudes [deg]."""

_HAIR = 1e-4  # of a sample: a place this near to one is on it, and needs none of its neighbours


@dataclass(frozen=True)
class Mosaic:
    """The first raster that knows a place gives its height. Places are flat arrays of degrees."""

    rasters: Sequence[Raster]
    height_unit: str | None = None
    geoid: Geoid | None = None

    def heights(self, latitudes: Reals, longitudes: Reals, across_edges: bool = True) -> Lengths:
        """Return the heights above sea level, NaN where unknown."""
        heights = np.full(len(latitudes), np.nan)
        for raster in self.rasters:
            unknown = np.flatnonzero(np.isnan(heights))
            found, rows, columns = _located(raster, latitudes[unknown], longitudes[unknown])
            if len(found):
                heights[unknown[found]] = self._interpolated(raster, rows, columns, across_edges)
        return heights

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

    def _interpolated(self, raster: Raster, rows: Reals, columns: Reals, across_edges: bool) -> Lengths:
        down, right = rows % 1, columns % 1
        weights = np.stack([(1 - down) * (1 - right), (1 - down) * right, down * (1 - right), down * right])
        corner_rows = np.floor(rows).astype(int) + np.array([[0], [0], [1], [1]])
        corner_columns = np.floor(columns).astype(int) + np.array([[0], [1], [0], [1]])
        needed = weights > 0
        corners = np.zeros(weights.shape)
        corners[needed] = self._samples(raster, corner_rows[needed], corner_columns[needed], across_edges)
        return np.asarray(np.sum(weights * corners, axis=0))

    def _samples(self, raster: Raster, rows: Indices, columns: Indices, across_edges: bool) -> Lengths:
        """A sample past the edge comes from the neighbouring file. With no neighbour, the edge's own holds."""
        own_rows, own_columns = np.clip(rows, 0, raster.shape[0] - 1), np.clip(columns, 0, raster.shape[1] - 1)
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
