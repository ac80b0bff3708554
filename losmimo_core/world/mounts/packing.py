"""Finds places for antennas that keep a mount's limits exactly."""

import math
from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.geometry import nearest_neighbours
from losmimo_core.basics.units import format_length
from losmimo_core.world.mounts.rectangle import Mount

# Antennas are set this much further apart than asked, so that rounding in an export cannot break the limit.
_SAFETY = 1 + 1e-7
_ROUNDING_METRES = 1e-9


def slots(mount: Mount, count: int) -> Array:
    """Return places (K, 2) that may all be used at once: at least `count`, or else the most that were found."""
    sides = mount.size[mount.size > 0]
    if not len(sides):
        return np.asarray(mount.lower[None][~mount.blocked(mount.lower[None])])
    tightest = max(mount.min_spacing, mount.grid or 0, 1e-7 * sides.max())
    pitch = max(float((sides.prod() / (2 * count)) ** (1 / len(sides))), tightest)
    while True:
        found = max((_rows(mount, pitch, axis, staggered) for staggered in (0, 1) for axis in (0, 1)), key=len)
        if len(found) >= count or pitch == tightest or (sides / pitch + 1).prod() > max(2e4, 40 * count):
            return found
        pitch = max(pitch / 2, tightest)


def _stops(start: float, stop: float, pitch: float, grid: float | None) -> Array:
    if grid:
        start, pitch = math.ceil(start / grid - 1e-9) * grid, math.ceil(pitch / grid - 1e-9) * grid
    return np.minimum(start + pitch * np.arange(max(0, math.floor((stop - start) / pitch + 1e-12) + 1)), stop)


def _rows(mount: Mount, pitch: float, axis: int, staggered: int) -> Array:
    """Fill rows along `axis` from one side. Staggered rows, as in a honeycomb, lie closer."""
    across = 1 - axis
    if staggered and (mount.grid or mount.size.min() == 0):
        return np.empty((0, 2))
    if not mount.size[axis] or mount.size[across] > 2000 * pitch:
        return np.empty((0, 2))
    places = [np.empty((0, 2))]
    row_pitch = pitch * (math.sqrt(0.75) * _SAFETY if staggered else 1)
    for number, level in enumerate(_stops(mount.lower[across], mount.upper[across], row_pitch, mount.grid)):
        start = mount.lower[axis] + staggered * (number % 2) * pitch / 2
        crossing = [k for k in mount.keep_outs if k[across] < level < k[across + 2] and not staggered]
        blocks = [*sorted((k[axis], k[axis + 2]) for k in crossing), (np.inf, np.inf)]
        for block_start, block_stop in blocks:
            stops = _stops(start, min(block_start, mount.upper[axis]), pitch, mount.grid)
            places.append(np.insert(stops[:, None], across, level, axis=1))
            start = max(block_stop, stops[-1] + pitch if len(stops) else start)
            if start > mount.upper[axis]:
                break
    found = np.concatenate(places)
    return np.asarray(found[~mount.blocked(found)])


def room_needed(mount: Mount, count: int) -> tuple[float, float]:
    """Return the size [m] of a mounting area of this shape that holds `count` antennas."""
    shape = mount.size if mount.size.any() else np.array([max(mount.min_spacing, mount.grid or 0, 1e-6), 0])

    def holds(factor: float) -> bool:
        return len(slots(replace(mount, lower=-shape * factor / 2, upper=shape * factor / 2), count)) >= count

    low, high = 1.0, 1.0
    while not holds(high) and high < 1e12:
        low, high = high, 2 * high
    for _ in range(14):
        low, high = (low, (low + high) / 2) if holds((low + high) / 2) else ((low + high) / 2, high)
    first, second = (shape * high * 1.001).tolist()  # still enough when printed to four digits
    return first, second


def size_text(size: Array | tuple[float, float]) -> str:
    return " × ".join(format_length(float(side)) for side in size if side > 1e-12) or "0 m"


def _crowded(mount: Mount, candidates: Array, placed: Array) -> Array:
    if not len(placed):
        return np.zeros(len(candidates), bool)
    return mount.too_close(np.sqrt(((candidates[:, None] - placed) ** 2).sum(axis=-1).min(axis=1)))


def free_places(mount: Mount, candidates: Array, placed: Array) -> Array:
    """Return those `candidates`, moved onto the grid, where one more antenna may join those `placed`."""
    candidates = mount.snapped(mount.clipped(candidates))
    candidates = candidates[~mount.blocked(candidates)]
    return np.asarray(candidates[~_crowded(mount, candidates, placed)])


def around(mount: Mount, point: Array, rings: int) -> Array:
    """Return points near `point`, in steps of half the least gap or of the grid."""
    step = mount.grid or max(mount.min_spacing * _SAFETY / 2, 1e-6 * mount.size.max())
    reach = [np.arange(-rings, rings + 1) * step if side > 0 else np.zeros(1) for side in mount.size]
    return np.asarray(point + np.stack(np.meshgrid(*reach), axis=-1).reshape(-1, 2))


def _nearest_free(mount: Mount, point: Array, placed: Array) -> Array | None:
    seeds = [point]
    for corners in mount.keep_outs:
        if ((point > corners[:2]) & (point < corners[2:])).all():  # look along each of its edges too
            seeds += [np.where(np.arange(2) == edge % 2, corners[edge], point) for edge in range(4)]
    for rings in (0, 3, 12 if mount.size.min() > 0 else 200):
        found = []
        for seed in seeds:
            candidates = around(mount, seed, rings)
            reach = np.abs(candidates - seed).max() + mount.min_spacing + (mount.grid or 0) + _ROUNDING_METRES
            found.append(
                free_places(mount, candidates, placed[(np.abs(placed - mount.clipped(seed)) <= reach).all(axis=1)])
            )
        if len(free := np.concatenate(found)):
            return np.asarray(free[((free - point) ** 2).sum(axis=1).argmin()])
    return None


def legalise(mount: Mount, face: Array, fixed: Array) -> Array | None:
    """Return `face` with each antenna moved as little as the limits need, clear of `fixed` ones; None if none fit."""
    face = mount.snapped(mount.clipped(face))
    is_placed = ~mount.blocked(face)
    if len(fixed) + len(face) > 1:
        is_placed &= ~mount.too_close(nearest_neighbours(np.concatenate([face, fixed]))[0][: len(face)])
    moved = face.copy()
    # From the rim inwards, so that a crowd at the edge has somewhere to go.
    order = np.argsort(-(face**2).sum(axis=1), kind="stable")
    for row in order[~is_placed[order]]:
        place = _nearest_free(mount, face[row], np.concatenate([fixed, moved[is_placed]]))
        if place is None:
            return _onto_slots(mount, face, order, fixed)
        moved[row], is_placed[row] = place, True
    return moved


def _onto_slots(mount: Mount, face: Array, order: Array, fixed: Array) -> Array | None:
    """Where room is tight, only a regular packing holds all antennas: give each the nearest slot that is left."""
    places = free_places(mount, slots(mount, len(face) + 4 * len(fixed)), fixed)
    if len(places) < len(face):
        return None
    moved, left = face.copy(), places @ np.array([1, 1j])
    for row in order:
        nearest = np.abs(left - complex(*face[row])).argmin()
        moved[row], left[nearest] = places[nearest], np.inf
    return moved
