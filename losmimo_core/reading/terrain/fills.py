"""Finds the voids that a file does not declare, by their walls: no ground is that sheer."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from losmimo_core.basics.arrays import Lengths, Mask
from losmimo_core.reading.terrain.rasters.mosaic import Layer

# Metres from one sample to the next. Sea cliffs and the sides of fjords stay under them.
_ANY_STEP = 500.0
_ONE_WALL = 400.0  # down to a flat at or under sea level
_TWO_WALLS = 250.0  # on both sides of any flat
_SHAFT_WALLS = 30.0  # on both sides of a narrow flat at or under sea level
_SHAFT_WIDTHS = 12.0  # times its walls
_STEEPEST_SLOPE = 0.7  # coarse samples lie so far apart that a mere slope makes such steps
_LEVEL_DEPTH = -10.0  # a flat under this, right between high land, is no sea's floor: that slopes
_NINES = (-99, -999)
_LOWEST_LAND = -450.0


@dataclass(frozen=True)
class Fill:
    """`points` marks the places along the path whose height it spoils. `height` [m] is what the file has there."""

    points: Mask
    height: float


def fills_in(layer: Layer, distances: Lengths) -> list[Fill]:
    """Return one fill for all of a layer's pits, and one for its spikes, where it has them."""
    least_step = _STEEPEST_SLOPE * layer.raster.spacing
    pits, spikes = np.zeros((2, len(distances)), bool)
    known = ~np.isnan(layer.heights)
    points, lows, highs = layer.points[known], layer.lows[known], layer.highs[known]
    if not len(points):
        return []
    pits[points] = sunk_points(lows, distances[points], np.full(len(points) - 1, layer.raster.spacing))
    usual = float(np.median(lows[~pits[points]])) if not pits[points].all() else 0.0
    is_torn = highs - lows > max(_ANY_STEP, 2 * least_step)
    is_unexplained = is_torn & ~pits[points]
    if is_unexplained.any():
        # Of a tear's two sides, the ground is taken to be the one that most of the path is on.
        ground = usual if usual > _LOWEST_LAND else float(highs.max())
        spikes[points] = highs > ground + _ANY_STEP / 2
        pits[points] |= (lows < ground - _ANY_STEP / 2) | (is_unexplained & ~spikes[points])
    ends = np.isin(points, (0, len(distances) - 1))
    # No tower stands that deep, and a fill that deep need not be flat.
    if (lows[ends | pits[points]] < _LOWEST_LAND).any():
        pits[points] |= lows < _LOWEST_LAND
    fills = [Fill(pits, float(lows[pits[points]].min()))] if pits.any() else []
    if spikes.any():
        fills.append(Fill(spikes, float(highs[spikes[points]].max())))
    return fills


def sunk_points(lows: Lengths, distances: Lengths, spacings: Lengths) -> Mask:
    """Mark each run of one value that lies too far under the samples beside it.

    `spacings` [m] says how far apart the samples are from each point to the next.
    """
    sunk = np.zeros(len(lows), bool)
    borders = [0, *(np.flatnonzero(np.diff(lows)) + 1).tolist(), len(lows)]
    heights = lows.tolist()
    for start, stop in pairwise(borders):
        floor = heights[start]
        rims = [heights[beside] for beside in (start - 1, stop) if 0 <= beside < len(heights)]
        deepest = max(rims, default=floor) - floor
        if deepest <= _SHAFT_WALLS:
            continue
        spacing = max(spacings[wall] for wall in (start - 1, stop - 1) if 0 <= wall < len(spacings))
        least_step, width = _STEEPEST_SLOPE * spacing, distances[stop - 1] - distances[start]
        # The sea's floor may drop away from a low shore, so walls count from sea level up.
        lower_wall = min(rims) - max(floor, 0.0) if len(rims) == 2 else 0.0
        is_narrow = width < _SHAFT_WIDTHS * lower_wall
        is_shaft = is_narrow and lower_wall > max(_SHAFT_WALLS, least_step)
        is_sunk = floor <= 0 and (is_shaft or deepest > max(_ONE_WALL, least_step))
        is_walled = lower_wall > max(_TWO_WALLS, 2 * least_step if floor > 0 else least_step)
        is_deep_flat = floor < _LEVEL_DEPTH and width >= 2 * spacing
        is_trough = is_deep_flat and min(rims) > max(_SHAFT_WALLS, floor + least_step)
        if is_sunk or is_walled or is_trough or (floor in _NINES and deepest >= -floor):
            sunk[start:stop] = True
    return sunk
