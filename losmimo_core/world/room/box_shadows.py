"""What obstacles do to a ray: each is a rectangular screen, and their factors multiply."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Directions, Mask, Phasors, Points, Reals, unit_vectors
from losmimo_core.world.room.box_gaps import meet_a_box, ways_clear
from losmimo_core.world.room.fresnel import FAR, edge_parameter, field_between
from losmimo_core.world.room.parts import OPAQUE_DB, TOUCHING
from losmimo_core.world.room.room import Room

_EDGES = np.array([(i, (i + 1) % 4) for i in range(4)] + [(i + 4, (i + 1) % 4 + 4) for i in range(4)])
_EDGES = np.concatenate([_EDGES, [(i, i + 4) for i in range(4)]])
_STEEP_COSINE = 0.5  # a steeper ray looks down on a box, and sees all of its outline
_END_SHARE = 1e-9
_LEVEL_SINE = 1e-3
# In v: a turned screen takes over as it clears the ray by so much more than the upright one, unless that is so clear.
_BETTER, _CLEAR = (0.3, 1.0), (2.0, 3.0)
_BLOCK_RAYS = 2048  # so many stay in the processor's cache


def box_factors(room: Room, starts: Points, stops: Points, wavelength: float) -> Phasors:
    """Return the obstacles' factor (N,) on the rays from `starts` to `stops` (N, 3)."""
    if np.isfinite(room.farthest_edge):
        return _of_near_boxes(room, starts, stops, wavelength)
    factors = np.ones(len(starts), complex)
    for first in range(0, len(starts) if len(room.boxes) else 0, _BLOCK_RAYS):
        block = slice(first, first + _BLOCK_RAYS)
        factors[block] = _of_block(room, starts[block], stops[block], wavelength)
    return factors


def _of_near_boxes(room: Room, starts: Points, stops: Points, wavelength: float) -> Phasors:
    """Among many boxes, each ray passes near only a few. A far one adds a faint ripple, at a phase of pure chance."""
    factors, spans = np.ones(len(starts), complex), stops - starts
    margins = (room.farthest_edge * np.sqrt(wavelength * np.linalg.norm(spans, axis=1) / 8)).astype(np.float32)
    boxes, origin = room.boxes, starts[:1]  # single precision needs small numbers
    middles, halves = (np.ascontiguousarray(part.T, np.float32) for part in (starts + spans / 2 - origin, spans / 2))
    for row in range(len(boxes) if len(starts) else 0):
        axes, centre = boxes.axes[row].astype(np.float32), (boxes.centres[row] - origin).T.astype(np.float32)
        reach = (boxes.sizes[row, :, None] / 2).astype(np.float32) + margins
        near = np.flatnonzero(meet_a_box(axes @ (middles - centre), axes @ halves, reach))
        alone = replace(room, boxes=boxes.take(np.array([row])), farthest_edge=np.inf)
        factors[near] *= box_factors(alone, starts[near], stops[near], wavelength)
    return factors


def _of_block(room: Room, starts: Points, stops: Points, wavelength: float) -> Phasors:
    factors = np.ones(len(starts), complex)
    spans = np.ascontiguousarray((stops - starts).T)
    lengths = np.maximum(np.sqrt((spans**2).sum(axis=0)), 1e-9)
    axes = _ray_axes(spans / lengths)
    origins = (axes * starts.T).sum(axis=1)
    is_gentle, is_slanting = axes[2, 2] > _STEEP_COSINE, np.abs(axes[0, 2]) > _LEVEL_SINE
    boxes = room.boxes
    stands, hangs = boxes.bottoms < room.floor + TOUCHING, boxes.tops > room.ceiling - TOUCHING
    for row, (on_floor, at_ceiling) in enumerate(zip(stands, hangs, strict=True)):
        seen = boxes.corners[row] @ axes - origins[:, None]  # along, beside and above; by corner; by ray
        if not ((seen[0].max(axis=0) > 0) & (seen[0].min(axis=0) < lengths)).any():
            continue
        if on_floor or at_ceiling:
            _slide_to_the_ray(seen, axes[:, 2], is_gentle, on_floor, at_ceiling)
        seen[0] /= lengths
        least, largest = _silhouette(seen, lengths, wavelength)
        least[1, is_gentle & on_floor] = -FAR
        largest[1, is_gentle & at_ceiling] = FAR
        covered, clearances = _covered(least, largest), np.maximum(least, -largest).max(axis=0)
        if len(rays := np.flatnonzero(is_slanting & (clearances < _CLEAR[1]))):
            own = [(points[rays] - boxes.centres[row]) @ boxes.axes[row].T for points in (starts, stops)]
            ways = ways_clear(own[0], own[1], boxes.sizes[row] / 2, (not on_floor, not at_ceiling)) @ boxes.axes[row]
            is_endless = (on_floor & (ways[:, 2] > 0)) | (at_ceiling & (ways[:, 2] < 0))
            turned, gaps = _turned_screen(boxes.corners[row], starts[rays], stops[rays], ways, is_endless, wavelength)
            share = np.interp(gaps - clearances[rays], _BETTER, (0, 1)) * np.interp(clearances[rays], _CLEAR, (1, 0))
            covered[rays] += share * (turned - covered[rays])
        factors *= 1 - covered + 10 ** (-min(boxes.losses[row], OPAQUE_DB) / 20) * covered
    return factors


def _covered(least: Reals, largest: Reals) -> Phasors:
    return np.asarray(np.where(least[0] <= largest[0], field_between(least, largest).prod(axis=0), 0))


def _turned_screen(
    corners: Points, starts: Points, stops: Points, ways: Directions, is_endless: Mask, wavelength: float
) -> tuple[Phasors, Reals]:
    """Return the field that a screen takes which lies square to each ray's way out, and the v by which it is cleared.

    A slanting ray sees a long box's edge aslant, so an upright rectangle round the box may cover a ray that misses it.
    """
    spans = stops - starts
    lengths = np.maximum(np.linalg.norm(spans, axis=1), 1e-9)
    along = spans / lengths[:, None]
    sideways = np.cross(along, ways)
    is_head_on = np.linalg.norm(sideways, axis=1) < _LEVEL_SINE
    sideways = unit_vectors(np.where(is_head_on[:, None], 1.0, sideways))
    axes = np.array([along.T, sideways.T, np.cross(sideways, along).T])
    seen = corners @ axes - (axes * starts.T).sum(axis=1)[:, None]
    seen[0] /= lengths
    least, largest = _silhouette(seen, lengths, wavelength)
    gaps = np.where(is_head_on, -FAR, -largest[1])
    least[1, is_endless] = -FAR  # its far side is the floor or the ceiling
    return _covered(least, largest), gaps


def _ray_axes(along: Reals) -> Reals:
    """Return the unit vectors along (3, N), level across, and upwards across each ray, shape (3, 3, N)."""
    x, y, z = along
    level = np.sqrt(x**2 + y**2)
    is_upright = level < 1e-9
    level[is_upright] = 1
    across_x, across_y = np.where(is_upright, 1, y / level), np.where(is_upright, 0, -x / level)
    upwards = [across_y * z, -across_x * z, across_x * y - across_y * x]
    return np.array([along, [across_x, across_y, np.zeros_like(x)], upwards])


def _slide_to_the_ray(seen: Reals, upright: Reals, is_gentle: Mask, on_floor: bool, at_ceiling: bool) -> None:
    """Corners at the floor or the ceiling are no edges: move them along the box's sides to the ray's own height."""
    lower, upper = seen[:, :4], seen[:, 4:]
    level = np.clip(0, lower[2], np.maximum(upper[2], lower[2]))
    rise = (level - lower[2]) / np.maximum(upright[2], _STEEP_COSINE)
    at_ray = lower + rise * upright[:, None]
    if on_floor:
        np.copyto(lower, at_ray, where=is_gentle)
    if at_ceiling:
        np.copyto(upper, at_ray, where=is_gentle)


def _silhouette(seen: Reals, lengths: Reals, wavelength: float) -> tuple[Reals, Reals]:
    """Return the least and the largest v and w (2, N) of the box's part that lies between the antennas."""
    shares = seen[0]
    is_between = (shares > _END_SHARE) & (shares < 1 - _END_SHARE)
    values = edge_parameter(seen[1:], np.where(is_between, shares, 0.5), lengths, wavelength)
    least = np.where(is_between, values, FAR).min(axis=1)
    largest = np.where(is_between, values, -FAR).max(axis=1)
    for end in (_END_SHARE, 1 - _END_SHARE):
        # Where the box reaches past an antenna, the Fresnel zone has no width and v is infinite.
        rays = np.flatnonzero((shares.min(axis=0) <= end) & (shares.max(axis=0) > end))
        if not len(rays):
            continue
        first, second = (seen[..., rays][:, corners] for corners in _EDGES.T)
        is_cut = (first[0] <= end) != (second[0] <= end)
        part = (end - first[0]) / np.where(is_cut, second[0] - first[0], 1)
        beside = first[1:] + part * (second[1:] - first[1:])
        sides = np.where(np.abs(beside) > TOUCHING / 10, np.sign(beside), 0)
        reaches_below, reaches_above = ((is_cut & (sides == side)).any(axis=1) for side in (-1, 1))
        least[:, rays] = np.where(reaches_below, -FAR, least[:, rays])
        largest[:, rays] = np.where(reaches_above, FAR, largest[:, rays])
    return least, largest
