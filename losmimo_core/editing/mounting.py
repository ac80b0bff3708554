"""Mounts an end on a wall or the ceiling, as changes to a plan's keys. Points are in the site's frame [m]."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Directions, Lengths, Vector
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.geometry import array_axes
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.units import exact_metres
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.floor_plan import as_lengths
from losmimo_core.plan.plan import Plan
from losmimo_core.world.ends import END_TITLES, other_end
from losmimo_core.world.mounts.panel import STANDOFF
from losmimo_core.world.room.parts import TOUCHING
from losmimo_core.world.room.room import Room
from losmimo_core.world.room.seats import (
    EDGE_MARGIN,
    REACH,
    box_on_ceiling,
    box_on_wall,
    hangs_from_ceiling,
    wall_behind,
    wall_gaps,
)

_SAME_SIZE = 0.003  # seats are rounded to the millimetre
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class _Seat:
    """A place on a wall or the ceiling, in the link frame. `half` [m] is the room to each side of it, along u and v."""

    centre: Vector
    rotation: float
    tilt: float
    half: Lengths

    @property
    def free_size(self) -> Lengths:
        return np.asarray(np.maximum(2 * (self.half - EDGE_MARGIN), 0).round(3))


def mounted_on_wall(plan: Plan, end: str, point: ArrayLike, side: ArrayLike | None = None) -> Changes:
    """Mount an end on the wall at `point`, facing along `side` or else to the side on which the other end stands."""
    room, place = _room_and_place(plan, point)
    gaps = wall_gaps(room.walls, place)
    if not len(gaps) or gaps.min() > REACH:
        raise InputError(say("There is no wall within {} of that point.", Length(REACH, "")))
    row = int(gaps.argmin())
    towards = plan.centre(other_end(end)) - place if side is None else np.asarray(side, float)
    normal = room.walls.normals[row]
    normal = normal if normal @ towards >= 0 else -normal
    return _mounted(plan, room, end, _on_wall(room, end, row, place, normal, STANDOFF))


def mounted_near(plan: Plan, end: str, point: ArrayLike) -> Changes:
    """Mount an end on the wall nearest to `point`, on that point's side. With x and y alone it keeps its height."""
    given = np.asarray(point, float)
    room, place = _room_and_place(plan, given if len(given) == 3 else np.append(given, _usual_height(plan, end)))
    if not len(room.walls):
        raise InputError("The plan has no wall. Give a drawing, a size or a wall.")
    row = int(wall_gaps(room.walls, place).argmin())
    normal = room.walls.normals[row]
    offset = float((place[:2] - room.walls.ends[row, 0]) @ normal[:2])
    foot = place - offset * normal
    side = offset if abs(offset) > TOUCHING else (plan.centre(other_end(end)) - foot) @ normal
    normal = normal if side >= 0 else -normal
    if _is_inside_wall(room, foot, normal) and not _is_inside_wall(room, foot, -normal):
        normal = -normal
    return _mounted(plan, room, end, _on_wall(room, end, row, place, normal, STANDOFF))


def mount(plan: Plan, end: str, point: ArrayLike, on: str = "wall") -> Plan:
    """Return the plan with "tx" or "rx" on the "wall" nearest to `point` [m], or on the "ceiling" above it.

    With `on="same"` it slides along whatever carries it now.
    """
    if end not in END_TITLES or on not in ("wall", "ceiling", "same"):
        raise InputError('Mount "tx" or "rx", on "wall", "ceiling" or "same".')
    try:
        given = np.asarray(point, float)
    except (TypeError, ValueError):
        given = np.zeros(0)
    if given.shape not in ((2,), (3,)) or not (np.abs(given) <= limits.COORDINATE_METRES).all():
        raise InputError("The point needs an x and a y in metres, and may have a z.")
    if on == "wall":
        return plan.with_values(mounted_near(plan, end, given))
    place = given if len(given) == 3 else np.append(given, plan.origin[2] + plan.centre(end)[2])
    return plan.with_values((mounted_on_ceiling if on == "ceiling" else slid_to)(plan, end, place))


def _usual_height(plan: Plan, end: str) -> float:
    """Return the end's own height or, if it lies on the floor or hangs from the ceiling, the middle of a wall's."""
    height = float(plan.origin[2] + plan.centre(end)[2])
    is_upright = abs(plan.axes(end)[2, 2]) < 0.999
    return height if is_upright and height > 0 else (plan.room.height or 3.0) / 2


def _is_inside_wall(room: Room, foot: Vector, normal: Directions) -> bool:
    """Whether a wall's other line lies right ahead: drawings show a wall as two."""
    row = int(room.first_hits(foot[None], (foot + REACH * normal)[None])[0][0])
    return 0 <= row < len(room.walls) and abs(room.walls.normals[row] @ normal) > 0.99


def mounted_on_ceiling(plan: Plan, end: str, point: ArrayLike) -> Changes:
    """Hang an end from the ceiling above `point`, facing down."""
    room, place = _room_and_place(plan, point)
    if not np.isfinite(room.ceiling):
        raise InputError("The room has no ceiling. Give its height.")
    return _mounted(plan, room, end, _on_ceiling(plan, room, end, np.append(place[:2], room.ceiling - STANDOFF), 0.0))


def slid_to(plan: Plan, end: str, point: ArrayLike) -> Changes:
    """Move an end's centre to `point`. One that is mounted on a wall or the ceiling stays on it."""
    room, place = _room_and_place(plan, point)
    seat = _on_same_surface(plan, room, end, place)
    return _mounted(plan, room, end, seat) if seat else _positions(plan, end, place.round(3))


def _on_same_surface(plan: Plan, room: Room, end: str, place: Vector) -> _Seat | None:
    """Return the seat nearest to `place` on what carries the end now, if anything does."""
    centre, forward = plan.centre(end), plan.axes(end)[2] * _facing(end)
    if hangs_from_ceiling(room, centre, forward):
        return _on_ceiling(plan, room, end, np.append(place[:2], centre[2]), plan.end(end).rotation)
    if (row := wall_behind(room, centre, forward)) is None:
        return None
    normal = room.walls.normals[row] * np.sign(room.walls.normals[row] @ forward)
    return _on_wall(room, end, row, place, normal, standoff=(centre[:2] - room.walls.ends[row, 0]) @ forward[:2])


def _facing(end: str) -> float:
    """Return 1 for the end that looks along its third axis, and −1 for the one that looks against it."""
    return 1.0 if end == "tx" else -1.0


def _room_and_place(plan: Plan, point: ArrayLike) -> tuple[Room, Vector]:
    if plan.world.room is None:
        raise InputError("The plan has no room. Give a drawing, a size or a wall.")
    if plan.site.has_both_places:
        raise InputError("Both ends' places on the map fix where they stand. Remove one to mount an end here.")
    return plan.world.room, np.asarray(point, float) - plan.world.origin


def _on_wall(room: Room, end: str, row: int, place: Vector, normal: Directions, standoff: float) -> _Seat:
    walls = room.walls
    start, length = np.append(walls.ends[row, 0], room.floor), walls.lengths[row]
    way, height = np.append(walls.runs[row] / length, 0.0), min(walls.tops[row], room.ceiling) - room.floor
    extent = np.array([length, height])
    margin = np.minimum(2 * EDGE_MARGIN, extent / 2)
    along, up = np.clip(np.round([(place - start) @ way, place[2] - room.floor], 3), margin, extent - margin)
    centre = start + along * way + up * _UP + standoff * normal
    rotation = math.atan2(-normal[0] * _facing(end), normal[1] * _facing(end))
    box = box_on_wall(room, row, centre, array_axes(rotation, 0.0))
    return _Seat(centre, rotation, 0.0, np.abs(box).min(axis=0))


def _on_ceiling(plan: Plan, room: Room, end: str, centre: Vector, rotation: float) -> _Seat:
    centre = (centre + plan.world.origin).round(3) - plan.world.origin
    tilt = math.pi / 2 * _facing(end)
    return _Seat(centre, rotation, tilt, box_on_ceiling(room, centre, array_axes(rotation, tilt), is_centred=True)[1])


def _area_at(plan: Plan, room: Room, end: str, seat: _Seat) -> Changes:
    """An area that the user chose stays: the world cuts it. An end with none takes all the room, wherever it goes."""
    given = plan.end(end)
    takes_all = not given.outline
    if given.max_size:
        present = _on_same_surface(plan, room, end, plan.centre(end))
        takes_all = present is not None and np.allclose(given.max_size, present.free_size, rtol=0, atol=_SAME_SIZE)
    return {f"{end}.max_size": as_lengths(seat.free_size)} if takes_all else {}


def _turned_if_free(plan: Plan, room: Room, end: str) -> Changes:
    """An end that the user has neither turned nor mounted faces the far one, wherever that goes."""
    is_turned = any(f"{end}.{name}" in plan.entries for name in ("rotation", "tilt", "face_far_end"))
    is_mounted = plan.end(end).position and _on_same_surface(plan, room, end, plan.centre(end))
    return {} if is_turned or is_mounted or plan.is_spread else {f"{end}.face_far_end": True}


def _mounted(plan: Plan, room: Room, end: str, seat: _Seat) -> Changes:
    centre, rotation, tilt = seat.centre, seat.rotation, seat.tilt
    changes = _positions(plan, end, centre) | {
        f"{end}.rotation": f"{round(math.degrees(rotation), 6) + 0.0:.10g} deg",
        f"{end}.tilt": f"{math.degrees(tilt):g} deg",
        f"{end}.face_far_end": None,
    }
    changes |= _area_at(plan, room, end, seat) | _turned_if_free(plan, room, other_end(end))
    shift = plan.axes(end) @ (centre - plan.centre(end))
    is_same_surface = np.allclose(array_axes(rotation, tilt), plan.axes(end), atol=1e-6) and abs(shift[2]) < REACH
    if is_same_surface and (given := plan.end(end)).position:
        # A door, and the edge of the usable wall, stay where they are in the building.
        if given.keep_out:
            changes[f"{end}.keep_out"] = [as_lengths(box - np.tile(shift[:2], 2)) for box in np.array(given.keep_out)]
        if given.outline:
            changes[f"{end}.outline"] = [as_lengths(corner) for corner in given.outline - shift[:2]]
    return changes


def _positions(plan: Plan, end: str, centre: Vector) -> Changes:
    """Both ends get a position, so that the other one stays where it is."""
    if plan.end(end).surfaces:
        raise InputError("The transmitter lies on several surfaces. Choose those, or move its antennas one by one.")
    if end == "rx" and plan.has_zone:
        raise InputError("The receiver may be anywhere in the zone. Draw the zone, or delete it first.")
    other = other_end(end)
    if np.linalg.norm(centre - plan.centre(other)) < STANDOFF:
        raise InputError(f"The {END_TITLES[other]} stands there already.")
    places = {end: centre} if plan.end(other).position else {end: centre, other: plan.centre(other)}
    changes: Changes = {"tx.height": None, "rx.height": None}
    for name, place in places.items():
        changes[f"{name}.position"] = [
            exact_metres(round(value, 6) + 0.0) for value in (place + plan.world.origin).tolist()
        ]
    return changes
