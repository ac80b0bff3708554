"""What walls do to a ray. All walls together are one screen, so that a joint is no edge and a hidden end has none.

Across the ray, each wall covers a stretch of the Fresnel parameter v. What passes at each v is the product over the
walls that cover it. The field is what passes at v = 0, plus a diffracted wave from each place where that changes.
For one wall across the ray this is the rectangular screen of an obstacle.
"""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Indices, Phasors, Points, Reals
from losmimo_core.world.room.fresnel import FAR, edge_parameter, field_between, field_beyond
from losmimo_core.world.room.parts import OPAQUE_DB, Walls
from losmimo_core.world.room.room import Room
from losmimo_core.world.room.wall_cover import Cover, cover_of, in_sight

_NEPERS_PER_DB = np.log(10) / 20
_BLOCK_ENTRIES = 1 << 15
_FEW_RAYS, _FEW_ENTRIES = 50, 16_000  # below these, saving work saves little
# A wall that runs beside the ray comes closest at its point of reflection, which is no edge. Its end counts as one
# while v² there is larger by less than the first of these, and fades out up to the second.
_FADE = (1.0, 4.0)


@dataclass(frozen=True, eq=False)
class _Edges:
    """By ray: what passes `straight`, and the `counts` of its edges. By edge: its |v|, and its wave's strength."""

    straight: Phasors | Reals
    counts: Indices
    corners: Reals
    strengths: Phasors | Reals


def heeds_every_wall(rays: int, walls: int) -> bool:
    """Whether so few rays meet so few walls that none is left out for being hidden."""
    return rays <= _FEW_RAYS or rays * walls <= _FEW_ENTRIES


def wall_factors(room: Room, starts: Points, stops: Points, wavelength: float) -> Phasors:
    """Return the walls' factor (N,) on the rays from `starts` to `stops` (N, 3)."""
    walls, window = room.walls, np.array([-FAR, FAR])
    if room.is_one_bundle and not heeds_every_wall(len(starts), len(walls)):
        walls, window = in_sight(walls, starts, stops, wavelength)
    factors = np.ones(len(starts), complex)
    if not len(walls):
        return factors
    leaders, teams = _alike(walls, starts, stops)
    lengths = np.maximum(np.linalg.norm(stops - starts, axis=1), 1e-9)
    step = max(1, _BLOCK_ENTRIES // len(walls))
    for first in range(0, len(leaders), step):
        rays = leaders[first : first + step]
        cover = cover_of(walls, starts[rays], stops[rays], wavelength)
        is_there = cover.low < cover.high
        is_dark = is_there & walls.is_opaque
        # A wall that reaches out of the window stands in for all those beyond, which were left out.
        low = np.where(is_dark & (cover.low < window[0]), -FAR, cover.low)
        high = np.where(is_dark & (cover.high > window[1]), FAR, cover.high)
        nepers = _nepers(walls, room.fold, cover.share, starts[rays], stops[rays], wavelength)
        edges = _edges(replace(cover, low=low, high=high), np.where(is_there, nepers, 0))
        members = np.flatnonzero((teams >= first) & (teams < first + step))
        scales = np.sqrt(lengths[leaders[teams[members]]] / lengths[members])
        factors[members] = _field(edges, teams[members] - first, scales)
    return factors


def _alike(walls: Walls, starts: Points, stops: Points) -> tuple[Indices, Indices]:
    """Return one ray of each team that coincides when seen from above, and each ray's team."""
    if len(starts) <= _FEW_RAYS or np.isfinite(walls.tops).any():
        return np.arange(len(starts)), np.arange(len(starts))
    first, second = (np.unique(ends[:, 0] + 1j * ends[:, 1], return_inverse=True)[1] for ends in (starts, stops))
    _, leaders, teams = np.unique(first * len(starts) + second, return_index=True, return_inverse=True)
    return leaders, teams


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


def _edges(cover: Cover, nepers: Phasors | Reals) -> _Edges:
    places = np.concatenate([cover.low, cover.high], axis=1)
    order = places.argsort(axis=1)
    places = np.take_along_axis(places, order, axis=1)
    steps = np.take_along_axis(np.concatenate([nepers, -nepers], axis=1), order, axis=1)
    jumps = np.diff(_passing(steps.cumsum(axis=1)), axis=1, prepend=1)
    rays, columns = np.nonzero((np.abs(jumps) > 1e-14) & (np.abs(places) < FAR))
    v = places[rays, columns]
    corners = np.maximum(np.abs(v), cover.corner[rays, order[rays, columns] % nepers.shape[1]])
    sharpness = np.cos(np.pi / 2 * np.interp(corners**2 - v**2, _FADE, (0, 1))) ** 2
    strengths = jumps[rays, columns] * np.where(v < 0, -1, 1) * sharpness
    is_edge = sharpness > 1e-15
    straight = _passing((steps * (places < 0)).sum(axis=1))
    return _Edges(straight, np.bincount(rays[is_edge], minlength=len(places)), corners[is_edge], strengths[is_edge])


def _field(edges: _Edges, rows: Indices, scales: Reals) -> Phasors:
    """Return the field of rays that meet these `rows` of `edges`, with each v multiplied by the ray's scale."""
    counts = edges.counts[rows]
    rays = np.arange(len(rows)).repeat(counts)
    met = np.arange(len(rays)) + (edges.counts.cumsum()[rows] - counts.cumsum())[rays]
    field = edges.straight[rows].astype(complex)
    np.add.at(field, rays, edges.strengths[met] * field_beyond(edges.corners[met] * scales[rays]))
    return field


def _passing(nepers: Phasors | Reals) -> Phasors | Reals:
    darkest = -OPAQUE_DB * _NEPERS_PER_DB
    return np.asarray(np.exp(np.where(nepers.real < darkest + 1e-6, darkest, nepers)))
