"""What walls do to a ray. All walls together are one screen, so that a joint is no edge and a hidden end has none.

Across the ray, each wall covers a stretch of the Fresnel parameter v. What passes at each v is the product over the
walls that cover it. The field is what passes at v = 0, plus a diffracted wave from each place where that changes.
For one wall across the ray this is the rectangular screen of an obstacle.
"""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Mask, Phasors, Points, Reals
from losmimo_core.world.room.fresnel import FAR, edge_parameter, field_between, field_beyond
from losmimo_core.world.room.parts import OPAQUE_DB, Walls, cross
from losmimo_core.world.room.room import MOUNT_DEPTH, Room

_NEPERS_PER_DB = np.log(10) / 20
_BLOCK_ENTRIES = 1 << 15
_PROBES = 5
_CLEAR_OF_THE_RAY = 3.0
# A wall that runs beside the ray comes closest at its point of reflection, which is no edge. Its end counts as one
# while v² there is larger by less than the first of these, and fades out up to the second.
_FADE = (1.0, 4.0)


@dataclass(frozen=True, eq=False)
class _Cover:
    """By ray and wall (N, K): the stretch of v, which is empty for a wall that is not between the antennas.

    `corner` is |v| at the wall's end that is nearer to the ray; `share` is how far along the ray the wall is closest.
    """

    low: Reals
    high: Reals
    corner: Reals
    share: Reals


def wall_factors(room: Room, sources: Points, rx: Points, wavelength: float) -> Phasors:
    """Return the walls' factor (..., M, L) on the rays from `sources` (..., L, 3) to `rx` (..., M, 3)."""
    starts, stops = np.broadcast_arrays(sources[..., None, :, :], rx[..., :, None, :])
    shape = starts.shape[:-1]
    starts, stops = starts.reshape(-1, 3), stops.reshape(-1, 3)
    walls, endless = room.walls, np.zeros((2, len(room.walls)), bool)
    if len(starts) > 2 * _PROBES**2:
        walls, endless = _in_sight(walls, *probe_rays(sources, rx), wavelength)
    factors = np.ones(len(starts), complex)
    if not len(walls):
        return factors.reshape(shape)
    step = max(1, _BLOCK_ENTRIES // len(walls))
    for first in range(0, len(starts), step):
        rays = slice(first, first + step)
        cover = _cover(walls, starts[rays], stops[rays], wavelength)
        is_there = cover.low < cover.high
        low, high = np.where(endless[0] & is_there, -FAR, cover.low), np.where(endless[1] & is_there, FAR, cover.high)
        nepers = _nepers(walls, room.fold, cover.share, starts[rays], stops[rays], wavelength)
        factors[rays] = _field(replace(cover, low=low, high=high), np.where(is_there, nepers, 0))
    return factors.reshape(shape)


def probe_rays(sources: Points, rx: Points) -> tuple[Points, Points]:
    """Return the starts and stops (N, 3) of a few rays that span all those between two arrays."""
    starts, stops = np.broadcast_arrays(_spread(sources)[None], _spread(rx)[:, None])
    return starts.reshape(-1, 3), stops.reshape(-1, 3)


def _spread(points: Points) -> Points:
    """Return a few of the points, each as far as can be from those before it, seen from above."""
    points = points.reshape(-1, 3)
    if len(points) <= _PROBES:
        return points
    places = points[:, 0] + 1j * points[:, 1]
    chosen = [int(np.abs(places - places.mean()).argmax())]
    gaps = np.full(len(points), np.inf)
    for _ in range(_PROBES - 1):
        gaps = np.minimum(gaps, np.abs(places - places[chosen[-1]]))
        chosen.append(int(gaps.argmax()))
    return points[chosen]


def _cover(walls: Walls, starts: Points, stops: Points, wavelength: float) -> _Cover:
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
    closest = edge_parameter(at_start + slope * share, share, lengths, wavelength)
    turns = ~is_square & ((share != clipped[0]) | is_clipped[0]) & ((share != clipped[1]) | is_clipped[1])
    corner = np.minimum(np.abs(low), np.abs(high))
    low, high = np.where(turns & (low > 0), closest, low), np.where(turns & (high < 0), closest, high)

    is_absent = (is_clipped[0] & (clipped[0] == clipped[1])) | (np.abs(at_ends).max(axis=0) < 1e-6)
    is_absent |= margin >= 0.5
    return _Cover(np.where(is_absent, FAR, low), np.where(is_absent, FAR, high), corner, share)


def _nepers(
    walls: Walls, fold: float | None, shares: Reals, starts: Points, stops: Points, wavelength: float
) -> Phasors | Reals:
    """Return the logarithm of what passes through each wall and over its top, shape (K,) or (N, K)."""
    through = -np.minimum(walls.losses, OPAQUE_DB) * _NEPERS_PER_DB
    is_low = np.isfinite(walls.tops)
    if not is_low.any():
        return np.asarray(through)
    spans, shares, tops = stops - starts, shares[:, is_low], walls.tops[is_low]
    lengths = np.maximum(np.linalg.norm(spans, axis=1, keepdims=True), 1e-9)
    cosines = np.linalg.norm(spans[:, :2], axis=1, keepdims=True) / lengths
    heights = starts[:, 2:] + shares * spans[:, 2:]
    top = edge_parameter((tops - heights) * cosines, shares, lengths, wavelength)
    if fold is None:
        over = field_beyond(top)
    else:
        image = edge_parameter((2 * fold - tops - heights) * cosines, shares, lengths, wavelength)
        # Between a top and its image lies wall if the mirror is the floor, and air if it is the ceiling.
        over = field_between(top, image) + (tops > fold)
    nepers = np.tile(through.astype(complex), (len(starts), 1))
    nepers[:, is_low] = np.log(over + np.exp(through[is_low]) * (1 - over))
    return nepers


def _field(cover: _Cover, nepers: Phasors | Reals) -> Phasors:
    edges = np.concatenate([cover.low, cover.high], axis=1)
    order = edges.argsort(axis=1, kind="stable")
    edges = np.take_along_axis(edges, order, axis=1)
    steps = np.take_along_axis(np.concatenate([nepers, -nepers], axis=1), order, axis=1)
    jumps = np.diff(_passing(steps.cumsum(axis=1)), axis=1, prepend=1)
    field = _passing((steps * (edges < 0)).sum(axis=1)).astype(complex)

    rays, places = np.nonzero((np.abs(jumps) > 1e-14) & (np.abs(edges) < FAR))
    v = edges[rays, places]
    corner = np.maximum(np.abs(v), cover.corner[rays, order[rays, places] % nepers.shape[1]])
    sharpness = np.cos(np.pi / 2 * np.interp(corner**2 - v**2, _FADE, (0, 1))) ** 2
    waves = jumps[rays, places] * np.where(v < 0, -1, 1) * sharpness.round(15) * field_beyond(corner)
    np.add.at(field, rays, waves)
    return field


def _passing(nepers: Phasors | Reals) -> Phasors | Reals:
    darkest = -OPAQUE_DB * _NEPERS_PER_DB
    return np.asarray(np.exp(np.where(nepers.real < darkest + 1e-6, darkest, nepers)))


def _in_sight(walls: Walls, starts: Points, stops: Points, wavelength: float) -> tuple[Walls, Mask]:
    """Return the walls that matter to these rays, and which of them (2, K) stand in for all beyond on either side."""
    cover = _cover(walls, starts, stops, wavelength)
    is_there = cover.low < cover.high
    is_dark = is_there & walls.is_opaque
    left = -_dark_from(-cover.high, -cover.low, is_dark)
    right = _dark_from(cover.low, cover.high, is_dark)
    is_hidden = ~is_there | (cover.low > right) | (cover.high < left)
    endless = np.array([(is_dark & (cover.low < left)).all(axis=0), (is_dark & (cover.high > right)).all(axis=0)])
    kept = np.flatnonzero(~is_hidden.all(axis=0))
    return walls.take(kept), endless[:, kept]


def _dark_from(low: Reals, high: Reals, is_dark: Mask) -> Reals:
    """Return the v (N, 1) from which opaque walls cover everything up to infinity."""
    order = np.where(is_dark, -high, FAR).argsort(axis=1)
    highs = np.take_along_axis(np.where(is_dark, high, -FAR), order, axis=1)
    lows = np.take_along_axis(np.where(is_dark, low, FAR), order, axis=1)
    reached = np.minimum.accumulate(np.column_stack([np.full(len(low), FAR), lows]), axis=1)
    has_gap = np.column_stack([highs < reached[:, :-1] - 1e-9, np.ones(len(low), bool)])
    start = np.take_along_axis(reached, has_gap.argmax(axis=1)[:, None], axis=1)
    return np.asarray(np.maximum(start, _CLEAR_OF_THE_RAY))
