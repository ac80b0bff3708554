"""How many antennas a mount holds, in regular rows."""

import math

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths
from losmimo_core.basics.messages import join
from losmimo_core.basics.units import format_length
from losmimo_core.world.mounts.mount import Mount

SAFETY = 1 + 1e-7
"""Antennas are set this much further apart than asked, so that rounding in an export cannot break the limit."""

_MOST_ROWS = 2000
_NO_PLACES: FacePoints = np.empty((0, 2))


def slots(mount: Mount, count: int) -> FacePoints:
    """Return places (K, 2) on a finite mount that may all be used at once: `count` or more, or else the most found."""
    is_wide = mount.size > 0
    if not is_wide.any():
        return _allowed(mount, mount.lower[None])
    sides = mount.size[is_wide]
    tightest = np.maximum(mount.pitch, max(mount.grid or 0, 1e-7 * sides.max()))
    # Start with room for twice the count, and close the rows up until there are enough.
    loose = float((sides.prod() / (2 * count)) ** (1 / len(sides)))
    while True:
        pitch = np.maximum(loose, tightest)
        packings = [rows(mount, pitch, axis) for rows in (_square_rows, _honeycomb_rows) for axis in (0, 1)]
        found = max(packings, key=len)
        is_too_fine = (sides / pitch[is_wide] + 1).prod() > max(2e4, 40 * count)
        if len(found) >= count or loose <= tightest.min() or is_too_fine:
            return found
        loose /= 2


def _allowed(mount: Mount, places: FacePoints) -> FacePoints:
    return np.asarray(places[~mount.blocked(places)])


def _stops(start: float, stop: float, pitch: float, grid: float | None) -> Lengths:
    """Return as many positions as fit between `start` and `stop`."""
    if grid:
        start = math.ceil(start / grid - 1e-9) * grid
        pitch = math.ceil(pitch / grid - 1e-9) * grid
    count = math.floor((stop - start) / pitch + 1e-12) + 1
    return np.minimum(start + pitch * np.arange(max(count, 0)), stop)


def _row(stops: Lengths, axis: int, level: float) -> FacePoints:
    return np.insert(stops[:, None], 1 - axis, level, axis=1)


def _levels(mount: Mount, axis: int, pitch: float) -> Lengths:
    """Return where the rows along `axis` lie; nowhere if they would be empty or too many."""
    across = 1 - axis
    if not mount.size[axis] or mount.size[across] > _MOST_ROWS * pitch:
        return np.empty(0)
    return _stops(mount.lower[across], mount.upper[across], pitch, mount.grid)


def _square_rows(mount: Mount, pitch: Lengths, axis: int) -> FacePoints:
    """Fill each row along `axis` from one side, stretch by stretch."""
    places = [_NO_PLACES]
    for level in _levels(mount, axis, pitch[1 - axis]):
        first_free = -np.inf
        for start, stop in mount.stretches(axis, level):
            stops = _stops(max(start, first_free), stop, pitch[axis], mount.grid)
            if len(stops):
                places.append(_row(stops, axis, level))
                first_free = stops[-1] + pitch[axis]
    return _allowed(mount, np.concatenate(places))


def _honeycomb_rows(mount: Mount, pitch: Lengths, axis: int) -> FacePoints:
    """Shift every other row by half a step, so that the rows can lie closer."""
    if mount.grid or mount.size.min() == 0 or mount.body.is_rectangle:
        return _NO_PLACES
    places, step = [_NO_PLACES], pitch[axis]
    for number, level in enumerate(_levels(mount, axis, step * math.sqrt(0.75) * SAFETY)):
        start = mount.lower[axis] + number % 2 * step / 2
        places.append(_row(_stops(start, mount.upper[axis], step, None), axis, level))
    return _allowed(mount, np.concatenate(places))


def room_needed(mount: Mount, shape: Lengths, count: int) -> tuple[float, float] | None:
    """Return the size [m] at which an area of that `shape` holds `count` antennas; None if no size would do."""
    if not shape.any():
        shape = np.array([max(mount.pitch[0], mount.grid or 0, 1e-6), 0])

    def holds(factor: float) -> bool:
        larger = mount.resized(shape * factor)
        return larger is not None and len(slots(larger, count)) >= count

    low, high = 1.0, 1.0
    while not holds(high):
        if high > 1e12:
            return None
        low, high = high, 2 * high
    for _ in range(14):
        middle = (low + high) / 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    first, second = (shape * high * 1.001).tolist()  # still enough when printed to four digits
    return first, second


def size_text(size: Lengths | tuple[float, float]) -> str:
    return join(" × ", (format_length(float(side)) for side in size if side > 1e-12)) or "0 m"
