"""The stretch of the Fresnel parameter v that each wall covers across a ray, and which walls are hidden."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Mask, Points, Reals
from losmimo_core.world.room.fresnel import FAR, edge_parameter
from losmimo_core.world.room.parts import Walls, cross
from losmimo_core.world.room.room import MOUNT_DEPTH

_PROBES = 6
_SAFETY = 1.1  # for the rays between those that are probed
_CLEAR_OF_THE_RAY = 3.0  # walls up to this v are never left out


@dataclass(frozen=True, eq=False)
class Cover:
    """By ray and wall (N, K): the stretch of v, which is empty for a wall that is not between the antennas.

    `corner` is |v| at the wall's end that is nearer to the ray; `share` is how far along the ray the wall is closest.
    """

    low: Reals
    high: Reals
    corner: Reals
    share: Reals


def cover_of(walls: Walls, starts: Points, stops: Points, wavelength: float) -> Cover:
    spans = stops - starts
    lengths = np.maximum(np.linalg.norm(spans, axis=1, keepdims=True), 1e-9)
    level = np.maximum(np.linalg.norm(spans[:, :2], axis=1, keepdims=True), 1e-9)
    ahead = (spans[:, :2] / level)[:, None]
    offsets = walls.ends.swapaxes(0, 1)[:, None] - starts[:, None, :2]  # by end of the wall, ray and wall
    shares = (offsets[..., 0] * ahead[..., 0] + offsets[..., 1] * ahead[..., 1]) / level
    beside = cross(ahead, offsets)

    margin = np.minimum(MOUNT_DEPTH / level, 0.5)
    clipped = np.clip(shares, margin, 1 - margin)
    is_clipped = clipped != shares
    advance = shares[1] - shares[0]
    is_square = np.abs(advance) < 1e-9
    slope = (beside[1] - beside[0]) / np.where(is_square, 1, advance)
    at_ends = beside + slope * (clipped - shares)
    v = np.where(is_clipped, np.copysign(FAR, at_ends), edge_parameter(at_ends, clipped, lengths, wavelength))
    low, high = np.minimum(v[0], v[1]), np.maximum(v[0], v[1])

    at_start = beside[0] - slope * shares[0]
    turning_point = np.abs(at_start) / (np.abs(at_start) + np.abs(at_start + slope) + 1e-300)
    share = np.clip(turning_point, np.minimum(clipped[0], clipped[1]), np.maximum(clipped[0], clipped[1]))
    # A hair nearer, or rounding would open a gap to a wall that ends on this very point.
    closest = (1 - 1e-6) * edge_parameter(at_start + slope * share, share, lengths, wavelength)
    turns = ~is_square & ((share != clipped[0]) | is_clipped[0]) & ((share != clipped[1]) | is_clipped[1])
    corner = np.minimum(np.abs(low), np.abs(high))
    low, high = np.where(turns & (low > 0), closest, low), np.where(turns & (high < 0), closest, high)

    is_absent = (is_clipped[0] & (clipped[0] == clipped[1])) | (np.abs(at_ends).max(axis=0) < 1e-6)
    is_absent |= margin >= 0.5
    return Cover(np.where(is_absent, FAR, low), np.where(is_absent, FAR, high), corner, share)


def in_sight(walls: Walls, starts: Points, stops: Points, wavelength: float) -> tuple[Walls, Reals]:
    """Return the walls that matter to these rays, and the least and largest v beyond which all is dark."""
    cover = cover_of(walls, *probe_rays(starts, stops), wavelength)
    is_there = cover.low < cover.high
    is_dark = is_there & walls.is_opaque
    left = -_dark_from(-cover.high, -cover.low, is_dark).max()
    right = _dark_from(cover.low, cover.high, is_dark).max()
    window = np.clip(_SAFETY * np.array([left, right]), -FAR, FAR)
    is_seen = is_there & (cover.low <= window[1]) & (cover.high >= window[0])
    return walls.take(np.flatnonzero(is_seen.any(axis=0))), window


def _dark_from(low: Reals, high: Reals, is_dark: Mask) -> Reals:
    """Return the v (N, 1) from which opaque walls cover everything up to infinity."""
    order = np.where(is_dark, -high, FAR).argsort(axis=1)
    highs = np.take_along_axis(np.where(is_dark, high, -FAR), order, axis=1)
    lows = np.take_along_axis(np.where(is_dark, low, FAR), order, axis=1)
    reached = np.minimum.accumulate(np.column_stack([np.full(len(low), FAR), lows]), axis=1)
    has_gap = np.column_stack([highs < reached[:, :-1] - 1e-9, np.ones(len(low), bool)])
    start = np.take_along_axis(reached, has_gap.argmax(axis=1)[:, None], axis=1)
    return np.asarray(np.maximum(start, _CLEAR_OF_THE_RAY))


def probe_rays(sources: Points, rx: Points) -> tuple[Points, Points]:
    """Return the starts and stops (N, 3) of a few rays that span all those between two arrays."""
    sources, rx = sources.reshape(-1, 3), rx.reshape(-1, 3)
    x, y, _ = rx[0] - sources[0]
    angles = np.arctan2(y, x) + np.pi / 2 + np.linspace(0, 2 * np.pi, _PROBES, endpoint=False)
    ways = np.array([np.cos(angles), np.sin(angles)])
    starts, stops = np.broadcast_arrays(_outermost(sources, ways)[None], _outermost(rx, ways)[:, None])
    return starts.reshape(-1, 3), stops.reshape(-1, 3)


def _outermost(points: Points, ways: Reals) -> Points:
    """Return the points that lie farthest along each of the level `ways` (2, K), and one in the middle."""
    reaches = points[:, :2] @ ways
    middle = np.abs(reaches[:, 0] - reaches[:, 0].mean()).argmin()
    return points[sorted({*reaches.argmax(axis=0), middle})]
