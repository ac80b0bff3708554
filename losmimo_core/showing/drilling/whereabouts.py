"""Tells an installer where to stand, and how to find the corner that all holes are measured from."""

import numpy as np

from losmimo_core.basics.arrays import Directions, FacePoints, Lengths, Vector
from losmimo_core.basics.messages import Length, say
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.drilling.marks import Rule
from losmimo_core.world.ends import END_TITLES, other_end
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.mounts.panel import CEILING, STANDOFF
from losmimo_core.world.parts import Part

_LYING = 0.9  # a face whose normal is this near the vertical has no up of its own
_FURTHEST_WALL = 100.0  # m
_LONGEST_TAPE = 1000.0  # m


def side_note(result: Evaluation, array: AntennaArray) -> str:
    right, up, forward = array.front_axes
    far = result.layout.end(other_end(array.end))
    title, ahead = END_TITLES[far.end], (far.centre - array.centre) @ forward
    if abs(forward[2]) > _LYING:
        side = "below, looking up" if forward[2] < 0 else "above, looking down"
        return f"Seen from {side}. In the site's frame, X runs along {_way(right)} and Y along {_way(up)}."
    if ahead < -1e-6:
        return f"Seen from the side that the antennas face, looking along {_way(-forward)}. The {title} is BEHIND them."
    if ahead < 1e-6:
        return f"Seen from the side that the antennas face, looking along {_way(-forward)} of the site's frame."
    return f"Seen from the front: face the antennas from the {title}'s side."


def surface_notes(result: Evaluation, part: Part, rule: Rule) -> list[str]:
    """Return the side and the corner of a wall's or the ceiling's sheet."""
    right, up, forward = part.front_axes
    point = part.point(part.corner) - STANDOFF * forward + result.world.origin
    x, y = (Length(round(value, 4) + 0.0, ".10g") for value in point[:2].tolist())
    if part.surface == CEILING:
        side = f"Seen from below, looking up: X runs along the building's {_way(right)}, and Y along {_way(up)}."
        corner, ways = "the ceiling's marked corner", "X runs to the right on this sheet, and Y up it"
    else:
        side = f"Seen from the room: face the wall, looking along the building's {_way(-forward)}."
        corner, ways = "the wall's left end, at the floor", "X runs to the right, and Y is the height above the floor"
    return [
        side,
        say("The corner 0 is {}: in the building, x = {}, y = {}.", corner, x, y),
        f"All dimensions are in {rule.name} from it. {ways}.",
    ]


def gaps_to_walls(result: Evaluation, part: Part, holes: FacePoints) -> Lengths:
    """Return how far [m] each hole (H, 2) is from the first wall towards -X, +X, -Y and +Y; inf where there is none."""
    room, starts = result.world.room, part.point(holes)
    if room is None or not len(room.walls):
        return np.full((len(holes), 4), np.inf)
    right, up, _ = part.front_axes
    spans = [np.broadcast_to(_LONGEST_TAPE * way, starts.shape) for way in (-right, right, -up, up)]
    return np.column_stack([_LONGEST_TAPE * room.wall_hits(starts, span).min(axis=1) for span in spans])


def corner_notes(result: Evaluation, array: AntennaArray, corner: Lengths, name: str, rule: Rule) -> list[str]:
    """`corner` is u and v [m]."""
    point, is_lying = array.point(corner), abs(array.front_axes[2, 2]) > _LYING
    ways = "X runs to the right on this sheet, and Y up it" if is_lying else "X runs to the right and Y up"
    notes = [f"The corner 0 is {name}.", f"All dimensions are in {rule.name} from it. {ways}."]
    walls = [("to its left", 0), *([("towards -Y", 1)] if is_lying else [])]
    gaps = [(where, _gap_to_wall(result, array, point, -array.front_axes[axis])) for where, axis in walls]
    facts = [_height(result, array, point, rule)]
    facts += [f"{rule.length(1e3 * gap)} from the wall {where}" for where, gap in gaps if gap is not None]
    if known := [fact for fact in facts if fact]:
        notes.append(f"The corner is {', and '.join(known)}.")
    if result.plan.tx.position or result.plan.rx.position:
        x, y, z = (Length(round(value, 4) + 0.0, ".10g") for value in (point + result.world.origin).tolist())
        notes.append(say("In the site's frame it is at x = {}, y = {}, z = {}, in the plane of the antennas.", x, y, z))
    centre = -1e3 * corner * (array.u_sign, 1)
    return [*notes, f"The array's centre is at {rule.place(centre)}."]


def _way(direction: Directions) -> str:
    """Return a direction as "+x", or else by its components."""
    axis = int(np.abs(direction).argmax())
    if abs(direction[axis]) > 1 - 1e-7:
        return f"{'+' if direction[axis] > 0 else '-'}{'xyz'[axis]}"
    return f"({', '.join(f'{round(value, 3) + 0.0:g}' for value in direction.tolist())})"


def _height(result: Evaluation, array: AntennaArray, point: Vector, rule: Rule) -> str:
    world = result.world
    if world.room and np.isfinite(world.room.floor):
        height, base = point[2] - world.room.floor, "floor"
    elif (centre := world.end(array.end).height) is not None:
        height, base = centre + point[2] - array.centre[2], "ground"
    elif result.plan.end(array.end).position:
        height, base = point[2] + world.origin[2], "floor"
    else:
        return ""
    return f"{rule.length(1e3 * abs(height))} {'above' if height > -5e-5 else 'BELOW'} the {base}"


def _gap_to_wall(result: Evaluation, array: AntennaArray, point: Vector, way: Directions) -> float | None:
    """Return how far [m] it is from the corner to the first wall along `way`; None if there is none ahead."""
    room = result.world.room
    if room is None or not len(room.walls):
        return None
    # The ray starts abreast of the array's centre, since the corner itself may touch the wall.
    head_start = max(float((point - array.centre) @ way), 0.0)
    start = point - head_start * way
    gap = _FURTHEST_WALL * float(room.wall_hits(start[None], _FURTHEST_WALL * way[None]).min()) - head_start
    return max(gap, 0.0) if -5e-5 < gap < np.inf else None
