"""Moves antennas onto places that keep a mount's limits exactly."""

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Indices, Lengths
from losmimo_core.world.mounts.body import ROUNDING
from losmimo_core.world.mounts.mount import Mount
from losmimo_core.world.mounts.packing import SAFETY, slots

_MOST_SHIFTS = 24


def free_places(mount: Mount, candidates: FacePoints, placed: FacePoints) -> FacePoints:
    """Return those `candidates`, moved onto the grid, where one more antenna may join those `placed`."""
    candidates = mount.snapped(mount.clipped(candidates))
    candidates = candidates[~mount.blocked(candidates)]
    is_crowded = mount.clashes(candidates[:, None] - placed).any(axis=1)
    return np.asarray(candidates[~is_crowded])


def around(mount: Mount, point: Lengths, rings: int) -> FacePoints:
    """Return points near `point`, in steps of half the least gap or of the grid."""
    steps = np.full(2, mount.grid) if mount.grid else np.maximum(mount.pitch * SAFETY / 2, 1e-6 * mount.size.max())
    counts = np.arange(-rings, rings + 1)
    offsets = [counts * step if side > 0 else np.zeros(1) for side, step in zip(mount.size, steps, strict=True)]
    return np.asarray(point + np.stack(np.meshgrid(*offsets), axis=-1).reshape(-1, 2))


def legalise(mount: Mount, face: FacePoints, fixed: FacePoints) -> FacePoints | None:
    """Return `face` with each antenna moved as little as the limits need, clear of `fixed` ones; None if none fit."""
    is_astray = mount.outside(face) | mount.kept_out(face)
    wanted = mount.snapped(np.where(is_astray[:, None], mount.nearest(face), mount.clipped(face)))
    is_crowded = mount.crowded(np.concatenate([wanted, fixed]))[: len(wanted)]
    is_placed = ~mount.blocked(wanted) & ~is_crowded
    moved = wanted.copy()
    # From the rim inwards, so that a crowd at the edge has somewhere to go.
    order = np.argsort(-(wanted**2).sum(axis=1), kind="stable")
    for row in order[~is_placed[order]]:
        place = _nearest_free(mount, wanted[row], np.concatenate([fixed, moved[is_placed]]))
        if place is None:
            return _onto_slots(mount, wanted, order, fixed)
        moved[row], is_placed[row] = place, True
    return moved


def _nearest_free(mount: Mount, point: Lengths, placed: FacePoints) -> Lengths | None:
    """Look for a free place in ever wider rings."""
    for rings in (0, 3, 12 if mount.size.min() > 0 else 200):
        candidates = around(mount, point, rings)
        reach = np.abs(candidates - point).max() + 2 * (mount.pitch.max() + (mount.grid or 0))
        neighbours = placed[(np.abs(placed - point) <= reach).all(axis=1)]
        free = free_places(mount, candidates, neighbours)
        if len(free):
            return np.asarray(free[((free - point) ** 2).sum(axis=1).argmin()])
    return None


def _onto_slots(mount: Mount, face: FacePoints, order: Indices, fixed: FacePoints) -> FacePoints | None:
    """Where room is tight, only a regular packing holds all antennas: give each the nearest slot that is left."""
    places = free_places(mount, slots(mount, len(face) + 4 * len(fixed)), fixed)
    if len(places) < len(face):
        return None
    moved, unused = face.copy(), places @ np.array([1, 1j])
    for row in order:
        nearest = np.abs(unused - complex(*face[row])).argmin()
        moved[row], unused[nearest] = places[nearest], np.inf
    return moved


def shifted_in_sum(mount: Mount, face: FacePoints, fixed: FacePoints, total: Lengths) -> FacePoints | None:
    """Return a legal `face` whose antennas' moves add up to `total` (2), to within half a step of the grid.

    Those that have room share the move. Returns None if they have too little.
    """
    for axis in (0, 1):
        left = stride = float(mount.snapped(total)[axis])
        for _ in range(_MOST_SHIFTS):
            if abs(left) < ROUNDING:
                break
            moved = _shared_move(mount, face, fixed, axis, stride)
            if moved is None:
                stride = float(mount.snapped(np.array(stride / 2)))
                if not stride:
                    return None
            else:
                face, left = moved, left - stride
                stride = min(left, 2 * stride, key=abs)
        else:
            return None
    return face


def _shared_move(mount: Mount, face: FacePoints, fixed: FacePoints, axis: int, total: float) -> FacePoints | None:
    """Share `total` [m] along `axis` among all antennas, and then among fewer, until none runs into a limit."""
    rows = np.arange(len(face))
    while len(rows):
        running_total = mount.snapped(np.linspace(0, total, len(rows) + 1))
        moves = np.zeros(len(face))
        moves[rows] = np.diff(running_total)
        moved = face + np.outer(moves, np.eye(2)[axis])
        is_stuck = mount.blocked(moved) | mount.crowded(np.concatenate([moved, fixed]))[: len(face)]
        is_stuck &= moves != 0
        if not is_stuck.any():
            return np.asarray(moved)
        rows = rows[~is_stuck[rows]]
    return None
