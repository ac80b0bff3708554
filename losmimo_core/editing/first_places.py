"""Mounts both ends in a room from a few answers, each of which has a default. Lengths are in metres."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from losmimo_core.basics.arrays import Directions, Vector
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length
from losmimo_core.editing.floor_plan import STANDING_HEIGHT, USUAL_HEIGHT, as_lengths, ends_brought_in
from losmimo_core.editing.mounting import mounted_on_ceiling, mounted_on_wall
from losmimo_core.editing.room_walls import FARTHEST, UP, Seats, best_pair, room_middles, seats_towards
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, ENDS, other_end
from losmimo_core.world.mounts.panel import STANDOFF
from losmimo_core.world.room.room import Room
from losmimo_core.world.room.seats import box_on_wall

_PARALLEL = 0.99  # a cosine
_ROOMS_TRIED = 12
_CEILING_SLOPE = 2.0  # level metres for each metre of drop: an end on the ceiling sees the other 27° off its face


class Carrier(StrEnum):
    """A wall is named as it lies on the floor plan, seen from inside the room."""

    LEFT = "Left wall"
    RIGHT = "Right wall"
    TOP = "Top wall"
    BOTTOM = "Bottom wall"
    CEILING = "Ceiling"
    STAND = "Free-standing"


QUARTER_TURNS = {Carrier.RIGHT: 0, Carrier.TOP: 1, Carrier.LEFT: 2, Carrier.BOTTOM: 3}
"""From the plan's +x towards each wall."""


@dataclass(frozen=True)
class Spot:
    """`along` counts from a wall's left corner, as one faces it. `point` is the site's x and y, off the walls."""

    carrier: Carrier
    along: float | None = None
    point: tuple[float, ...] | None = None
    height: float | None = None


def with_ends_placed(plan: Plan, spots: Mapping[str, Spot], inside: tuple[float, ...] | None = None) -> Plan:
    """Return the plan with both ends mounted in the room around the x and y of `inside`, or else in the largest."""
    plan = plan.with_values(ends_brought_in(plan))
    room, origin = plan.world.room, plan.world.origin
    if room is None or not len(room.walls):
        return plan
    if spots["tx"].carrier is spots["rx"].carrier is not Carrier.STAND:
        raise InputError("On the same surface the ends would see each other from the side. Move one.")
    ceiling = plan.room.height or USUAL_HEIGHT
    usual_height = min(STANDING_HEIGHT, ceiling / 2)
    across = _direction_of_walls(room)
    level = room.floor + usual_height
    centre = _largest_room(room, spots, level, across) if inside is None else np.append(inside - origin[:2], level)
    heights = {end: _height(plan, end, spots[end], usual_height) for end in ENDS}
    places, normals = _on_walls(room, spots, centre, across)
    for end in ENDS:
        if end not in places and (point := spots[end].point) is not None:
            places[end] = _within(room, end, np.append(point - origin[:2], centre[2]))
    for end in ENDS:
        if end not in places:
            is_steep = any(spot.carrier is Carrier.CEILING for spot in spots.values())
            reach = _CEILING_SLOPE * abs(heights["tx"] - heights["rx"]) if is_steep else math.inf
            places[end] = _in_the_open(room, centre, across, places.get(other_end(end)), reach)
    sites = {end: np.append((places[end] + origin)[:2], heights[end]).round(3) for end in ENDS}
    plan = plan.with_values({f"{end}.position": as_lengths(sites[end]) for end in ENDS})
    for end in ENDS:
        if end in normals:
            on_wall = sites[end] - STANDOFF * normals[end]  # or near a corner the next wall would be nearer
            plan = plan.with_values(mounted_on_wall(plan, end, on_wall, normals[end]))
        elif spots[end].carrier is Carrier.CEILING:
            plan = plan.with_values(mounted_on_ceiling(plan, end, sites[end]))
        else:
            plan = plan.with_values({f"{end}.face_far_end": True})
    plan = plan.with_values({f"{end}.position": as_lengths((plan.origin + plan.centre(end)).round(3)) for end in ENDS})
    # On faces that are not parallel a free search drifts off the centres that were asked for.
    are_parallel = abs(plan.axes("tx")[2] @ plan.axes("rx")[2]) > _PARALLEL
    return plan if are_parallel else plan.with_values({"design.symmetric": True})


def _height(plan: Plan, end: str, spot: Spot, usual: float) -> float:
    if spot.carrier is Carrier.CEILING:
        return (plan.room.height or USUAL_HEIGHT) - STANDOFF
    if spot.height is not None and not 0 < spot.height < (plan.room.height or math.inf):
        raise InputError(f"The {END_TITLES[end]}'s height must lie between the floor and the ceiling.")
    return spot.height or usual


def _direction_of_walls(room: Room) -> Directions:
    """Return the direction nearest to +x that runs along the longest wall, or square to it."""
    run = room.walls.runs[room.walls.lengths.argmax()]
    return _level(math.remainder(math.atan2(run[1], run[0]), math.pi / 2))


def _level(angle: float) -> Directions:
    return np.array([math.cos(angle), math.sin(angle), 0.0]).round(12)


def _first_wall(room: Room, start: Vector, way: Directions) -> tuple[int, float]:
    """Return the row of the first wall that way, or −1, and how far it is."""
    rows, shares = room.first_hits(start[None], (start + FARTHEST * way)[None])
    row = int(rows[0])
    return (row if 0 <= row < len(room.walls) else -1), float(shares[0]) * FARTHEST


def _seats(room: Room, spots: Mapping[str, Spot], centre: Vector, across: Directions) -> dict[str, Seats | None]:
    """Return the places to choose from, for each end that goes on a wall."""
    turns = {end: QUARTER_TURNS[spot.carrier] for end, spot in spots.items() if spot.carrier in QUARTER_TURNS}
    ahead = math.atan2(across[1], across[0])
    return {end: seats_towards(room, centre, _level(ahead + turn * math.pi / 2)) for end, turn in turns.items()}


def _largest_room(room: Room, spots: Mapping[str, Spot], level: float, across: Directions) -> Vector:
    """Return the middle of the largest room that has the walls asked for, in sight of each other."""
    middles = room_middles(room, level, _ROOMS_TRIED)
    for middle in middles:
        sought = _seats(room, spots, middle, across).values()
        found = [seats for seats in sought if seats]
        if len(found) == len(sought) and (len(found) < 2 or _facing_places(room, *found)[1]):
            return middle
    return middles[0]


def _facing_places(room: Room, first: Seats, second: Seats) -> tuple[list[Vector], bool]:
    """Return a place on each wall, and whether they see each other."""
    row, column, is_clear = best_pair(room, first.places, second.places, first.costs[:, None] + second.costs)
    return [first.places[row], second.places[column]], is_clear


def _on_walls(
    room: Room, spots: Mapping[str, Spot], centre: Vector, across: Directions
) -> tuple[dict[str, Vector], dict[str, Directions]]:
    """Return the place of each end that goes on a wall, and the way that it faces."""
    choices = {}
    for end, seats in _seats(room, spots, centre, across).items():
        if seats is None:
            raise InputError(f"There is no {spots[end].carrier.lower()} from there. Choose another, or another room.")
        along = spots[end].along
        choices[end] = seats if along is None else _measured(room, end, seats, along)
    places = [seats.places[0] for seats in choices.values()]
    if len(choices) == len(ENDS):
        places = _facing_places(room, *choices.values())[0]
    return dict(zip(choices, places, strict=True)), {end: seats.normal for end, seats in choices.items()}


def _measured(room: Room, end: str, seats: Seats, along: float) -> Seats:
    """Return the one place that lies `along` from the left corner of the best seat's wall."""
    place, rightwards = seats.places[0], np.cross(UP, seats.normal)
    left, right = box_on_wall(room, int(seats.rows[0]), place, np.array([rightwards, UP, seats.normal]))[:, 0]
    if not 0 < along < right - left:
        length = format_length(float(right - left))
        raise InputError(say("The {}'s wall is {} long. Give a place on it.", END_TITLES[end], length))
    return Seats((place + (left + along) * rightwards)[None], seats.rows[:1], seats.normal, np.zeros(1))


def view_doubt(plan: Plan) -> str:
    """Return a warning if something stands between the ends' centres, or else nothing."""
    room = plan.world.room
    if room is None or room.first_hits(plan.centre("tx")[None], plan.centre("rx")[None])[0][0] < 0:
        return ""
    return "The view between the ends is blocked. Choose other walls or places, or click in another room."


def _within(room: Room, end: str, place: Vector) -> Vector:
    corners = room.walls.ends.reshape(-1, 2)
    if (place[:2] <= corners.min(axis=0)).any() or (place[:2] >= corners.max(axis=0)).any():
        raise InputError(f"The {END_TITLES[end]}'s x and y lie outside the walls.")
    return place


def _in_the_open(room: Room, centre: Vector, across: Directions, other: Vector | None, reach: float) -> Vector:
    """Return a place on the line from the other end through the room's centre, at most `reach` from that end."""
    if other is None:
        return np.asarray(centre - across * _first_wall(room, centre, -across)[1] / 2)
    gap = float(np.linalg.norm(centre - other))
    way = (centre - other) / gap if gap > STANDOFF else across
    beyond = min(_first_wall(room, centre, way)[1] / 2, max(gap, 1.0))
    return np.asarray(other + way * min(gap + beyond, reach))
