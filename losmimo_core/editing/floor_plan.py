"""Walls and obstacles drawn from above, as changes to a plan's keys. Lengths are in metres, in the site's frame."""

import math

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Directions
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import direction
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.units import exact_metres
from losmimo_core.editing.antennas import Changes
from losmimo_core.plan.lists import MOST_ITEMS
from losmimo_core.plan.plan import Plan
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.room.parts import PlanPoints
from losmimo_core.world.room.room import Room

LEAST_LENGTH = 0.01
"""Of a wall, and of an obstacle's side."""
USUAL_HEIGHT = 3.0

_WALL_GAP = 0.5  # between a wall and an end that has not been mounted yet
STANDING_HEIGHT = 1.5
_TRIED_LINES = 15


def as_lengths(values: ArrayLike) -> list[str]:
    """Return lengths as a plan holds them, to the micrometre."""
    return [exact_metres(round(value, 6) + 0.0) for value in np.ravel(values).tolist()]


def wall_added(plan: Plan, start: ArrayLike, stop: ArrayLike) -> Changes:
    if len(plan.lists["wall"]) >= MOST_ITEMS:
        raise InputError(f"A plan holds at most {MOST_ITEMS} single walls.")
    return wall_placed(len(plan.lists["wall"]), start, stop)


def wall_placed(row: int, start: ArrayLike, stop: ArrayLike) -> Changes:
    if np.linalg.norm(np.subtract(stop, start)) < LEAST_LENGTH:
        raise InputError(say("A wall is at least {} long.", Length(1, unit="cm")))
    return {f"wall.{row + 1}.start": as_lengths(start), f"wall.{row + 1}.stop": as_lengths(stop)}


def obstacle_added(plan: Plan, corner: ArrayLike, opposite: ArrayLike) -> Changes:
    """Add a box between two corners, from the floor to the ceiling."""
    number, height = len(plan.lists["obstacle"]) + 1, plan.room.height or USUAL_HEIGHT
    if number > limits.OBSTACLES:
        raise InputError(f"A plan holds at most {limits.OBSTACLES} obstacles.")
    centre, size = np.add(corner, opposite) / 2, np.abs(np.subtract(opposite, corner))
    return _box(number, np.append(centre, height / 2), np.append(size, height))


def obstacle_placed(plan: Plan, row: int, centre: ArrayLike, size: ArrayLike | None = None) -> Changes:
    """Give an obstacle another x and y and, with `size`, another width and depth. Its heights stay."""
    box = plan.lists["obstacle"][row]
    if size is None:
        return {f"obstacle.{row + 1}.centre": as_lengths(np.append(centre, box.centre[2]))}
    return _box(row + 1, np.append(centre, box.centre[2]), np.append(size, box.size[2]))


def obstacle_turned(plan: Plan, row: int, angle: float) -> Changes:
    degrees = math.degrees(plan.lists["obstacle"][row].rotation + angle)
    return {f"obstacle.{row + 1}.rotation": f"{math.remainder(round(degrees, 6), 360) + 0.0:.10g} deg"}


def _box(number: int, centre: ArrayLike, size: ArrayLike) -> Changes:
    if np.min(size) < LEAST_LENGTH - 1e-9:
        raise InputError(say("An obstacle is at least {} wide and deep.", Length(1, unit="cm")))
    return {f"obstacle.{number}.centre": as_lengths(centre), f"obstacle.{number}.size": as_lengths(size)}


def ends_brought_in(plan: Plan) -> Changes:
    """Give ends that have no position yet a first one in the room, in sight of each other.

    The link keeps its direction and, where the room allows, its length.
    """
    if plan.tx.position or plan.rx.position or plan.kind is LinkKind.HOP or (room := plan.world.room) is None:
        return {}
    ceiling = plan.room.height or USUAL_HEIGHT
    height = min(plan.tx.height or STANDING_HEIGHT, ceiling / 2)
    way = direction(plan.link.azimuth, 0.0)
    wanted = plan.link.distance * math.cos(plan.link.elevation)
    middle, length = widest_place(room, way, wanted, height) if len(room.walls) else (way[:2] * wanted / 2, wanted)
    rise = float(np.clip(plan.centre("rx")[2], -height / 2, (ceiling - height) / 2))
    tx = np.append(middle, height) - way * length / 2
    rx = np.append(middle, height + rise) + way * length / 2
    return {"tx.height": None, "rx.height": None, "tx.position": as_lengths(tx), "rx.position": as_lengths(rx)}


def widest_place(room: Room, way: Directions, wanted: float, height: float) -> tuple[PlanPoints, float]:
    """Return the middle and the length, at most `wanted`, of the clear line along `way` with most room around it."""
    low, high = room.walls.ends.min(axis=(0, 1)), room.walls.ends.max(axis=(0, 1))
    shares = np.linspace(0, 1, _TRIED_LINES + 2)[1:-1]
    spots = (low + np.stack(np.meshgrid(shares, shares), axis=-1).reshape(-1, 2) * (high - low)).round(2)
    starts = np.column_stack([spots, np.full(len(spots), room.floor + height)])
    reach, across = float(np.linalg.norm(high - low)), np.cross(way, (0, 0, 1))
    hits = np.array([room.first_hits(starts, starts + reach * ray)[1] for ray in (way, -way, across, -across)])
    ahead, behind, right, left = np.where(hits < 1, reach * hits, 0.0)  # a ray that meets nothing has left the building
    lengths = np.minimum(2 * (np.minimum(ahead, behind) - _WALL_GAP).round(2), wanted)
    areas = lengths * np.minimum(right, left)
    best = int(areas.argmax())
    return (spots[best], float(lengths[best])) if areas[best] > 0 else ((low + high) / 2, wanted)
