"""The floor that a coverage map spans, and where on it the receiver can stand."""

import math
from dataclasses import replace

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Array, Lengths, Points, Reals
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import format_length
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.room.parts import TOUCHING
from losmimo_core.world.room.room import Room
from losmimo_core.world.world import World

_CELLS_ACROSS = 50
_ROUND_STEPS = (1, 2, 2.5, 5, 10)
_FRESNEL_RADII_ON_A_HOP = 3


def floor_area(world: World) -> Reals:
    """Return the least and the largest x and y (2, 2) [m] of the map, in the link frame."""
    room = world.room
    ends = np.array([world.tx.centre, world.rx.centre])
    if world.kind is LinkKind.HOP:  # the terrain is known along the path alone
        reach = _FRESNEL_RADII_ON_A_HOP * math.sqrt(world.wavelength * world.distance)
        return np.array([ends[1, :2] - reach, ends[1, :2] + reach])
    if room and room.outer_walls and not room.is_outside(ends).any():
        return _bounds(room.walls.ends.reshape(-1, 2))
    margin = world.distance / 2
    points = [ends[:, :2] - margin, ends[:, :2] + margin]
    if room:
        points += [room.walls.ends.reshape(-1, 2), room.boxes.corners[..., :2].reshape(-1, 2)]
    return _bounds(np.concatenate(points))


def _bounds(points: Reals) -> Reals:
    return np.array([points.min(axis=0), points.max(axis=0)])


def usual_step(area: Reals, cells_across: int = _CELLS_ACROSS) -> float:
    """Return a round step [m] that cuts the area's longer side into at most that many cells."""
    least = float(np.ptp(area, axis=0).max()) / cells_across
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in _ROUND_STEPS if factor * power >= least * (1 - 1e-9))


def grid_lines(area: Reals, step: float) -> tuple[Lengths, Lengths]:
    """Return the multiples of `step` [m] inside an area, along x and along y."""
    margin = min(TOUCHING, step / 2)
    first, last = np.ceil((area[0] + margin) / step), np.floor((area[1] - margin) / step)
    counts = last - first + 1
    size = join(" × ", (format_length(side) for side in np.ptp(area, axis=0)))
    if counts.min() < 1:
        raise InputError(
            say("A step of {} is too long for an area of {}. Use a shorter one.", format_length(step), size)
        )
    if counts.prod() > limits.MAP_CELLS:
        enough = format_length(usual_step(area, math.isqrt(limits.MAP_CELLS) - 1))
        raise InputError(
            say(
                "A step of {} cuts {} into {:.0f} cells, and the limit is {}. Use a longer step, such as {}.",
                format_length(step),
                size,
                counts.prod(),
                limits.MAP_CELLS,
                enough,
            )
        )
    x, y = ((np.arange(start, stop + 1) * step).round(9) for start, stop in zip(first, last, strict=True))
    return x, y


def floor_level(world: World) -> float:
    """Return the z [m], in the link frame, from which the receiver's height counts."""
    if world.rx.height is not None:
        return float(world.rx.centre[2] - world.rx.height)
    if world.room and np.isfinite(world.room.floor):
        return world.room.floor
    return -float(world.origin[2])


def hindrances(world: World, tx: Points, centres: Points, rx: Points, staying: str = "tx") -> Array:
    """Return why the antennas `rx` (N, M, 3) cannot stand around each of `centres` (N, 3); "" where they can.

    `tx` are the antennas of the end that is `staying`.
    """
    reasons = np.full(len(rx), "", object)
    for plane in world.bounds:
        reasons[(plane.clearance(rx) < 0).any(axis=1)] = f"beyond the {plane.name}"
    if room := world.room:
        reasons[_cross_a_wall(room, centres, rx)] = "through a wall"
        is_held = room.boxes.hold(rx.reshape(-1, 3)).reshape(*rx.shape[:2], len(room.boxes))
        is_inside = np.asarray(is_held.any(axis=1))
        for box in np.flatnonzero(is_inside.any(axis=0)):
            reasons[is_inside[:, box]] = f"inside {room.boxes.names[box]}"
    is_central = np.linalg.norm(centres - world.centre(staying), axis=1) < max(world.wavelength, TOUCHING)
    is_touching = is_central | _touch(tx, rx, world.wavelength)
    reasons[is_touching] = "on the transmitter" if staying == "tx" else "on the receiver"
    return reasons


def _cross_a_wall(room: Room, centres: Points, rx: Points) -> Array:
    """The antennas of one array must see its centre and each other."""
    walls_alone = replace(room, boxes=room.boxes.take(np.zeros(0, int)))
    crosses = np.zeros(len(rx), bool)
    for hub in (centres[:, None], rx[:, :1]):
        hits, _ = walls_alone.first_hits(np.broadcast_to(hub, rx.shape).reshape(-1, 3), rx.reshape(-1, 3))
        crosses |= (hits >= 0).reshape(rx.shape[:2]).any(axis=1)
    return crosses


def _touch(tx: Points, rx: Points, gap: float) -> Array:
    """Return whether any antenna of each receiver is within `gap` [m] of a transmit antenna."""
    is_near = ((rx > tx.min(axis=0) - gap) & (rx < tx.max(axis=0) + gap)).all(axis=-1)
    touches = np.zeros(len(rx), bool)
    for cell in np.flatnonzero(is_near.any(axis=1)):
        touches[cell] = np.linalg.norm(rx[cell, is_near[cell], None] - tx, axis=-1).min() < gap
    return touches
