"""The wall or the ceiling that carries an end, and the room that there is on it. All is in the link frame [m]."""

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Lengths, Vector
from losmimo_core.world.room.parts import Walls
from losmimo_core.world.room.room import Room

EDGE_MARGIN = 0.05
"""Between a mounting area and the edge of its surface."""
REACH = 0.5
"""What stands nearer than this to a surface, with its back to it, is mounted there."""

_LARGEST_HALF = 50.0


def wall_gaps(walls: Walls, place: Vector) -> Lengths:
    offsets = place[:2] - walls.ends[:, 0]
    shares = np.clip((offsets * walls.runs).sum(axis=1) / walls.lengths**2, 0, 1)
    return np.asarray(np.linalg.norm(offsets - shares[:, None] * walls.runs, axis=1))


def hangs_from_ceiling(room: Room, centre: Vector, forward: Directions) -> bool:
    return bool(forward[2] < -0.999 and room.ceiling - centre[2] < REACH)


def wall_behind(room: Room, centre: Vector, forward: Directions) -> int | None:
    """Return the row of the wall that carries an end which looks along `forward`, if one does."""
    standoffs = (centre[:2] - room.walls.ends[:, 0]) @ forward[:2]
    is_behind = (np.abs(room.walls.normals @ forward) > 0.99999) & (standoffs > -1e-6)
    gaps = np.where(is_behind, wall_gaps(room.walls, centre), np.inf)
    return int(gaps.argmin()) if len(gaps) and gaps.min() < REACH else None


def free_box(room: Room, centre: Vector, axes: Axes, forward: Directions) -> Lengths | None:
    """Return the lower and upper corner (2, 2), in u and v, of the free surface behind an end, if it is mounted."""
    if hangs_from_ceiling(room, centre, forward):
        box = box_on_ceiling(room, centre, axes)
    elif (row := wall_behind(room, centre, forward)) is not None:
        box = box_on_wall(room, row, centre, axes)
    else:
        return None
    return box if (box[0] < 0).all() and (box[1] > 0).all() else None


def box_on_wall(room: Room, row: int, centre: Vector, axes: Axes) -> Lengths:
    """It ends where the wall does, as at a door, and at the first wall or obstacle to each side."""
    left, right = np.sort((room.walls.ends[row] - centre[:2]) @ axes[0, :2])
    free_left, free_right = _free_lengths(room, centre, np.array([-axes[0], axes[0]]))
    levels = np.array([room.floor, min(room.walls.tops[row], room.ceiling)])
    bottom, top = np.sort((levels - centre[2]) * np.sign(axes[1, 2]))
    return np.array([[max(left, -free_left), bottom], [min(right, free_right), top]])


def box_on_ceiling(room: Room, centre: Vector, axes: Axes, is_centred: bool = False) -> Lengths:
    """It reaches the first wall or obstacle to each side, and shrinks until no wall cuts a corner off."""
    import shapely

    reaches = np.array([_free_lengths(room, centre, -axes[:2]), _free_lengths(room, centre, axes[:2])])
    if is_centred:
        reaches[:] = reaches.min(axis=0)
    walls = shapely.multilinestrings(room.walls.ends[np.isinf(room.walls.tops)])
    while reaches.min() > EDGE_MARGIN:
        (left, bottom), (right, top) = reaches - EDGE_MARGIN
        corners = np.array([[-left, -bottom], [right, -bottom], [right, top], [-left, top]])
        if not shapely.Polygon(centre[:2] + corners @ axes[:2, :2]).intersects(walls):
            break
        reaches = np.minimum(reaches, 0.9 * reaches.max())
    return np.array([-reaches[0], reaches[1]])


def _free_lengths(room: Room, place: Vector, ways: Directions) -> Lengths:
    """Return how far it is from `place` to a wall or an obstacle, along each of `ways`."""
    return _LARGEST_HALF * room.first_hits(np.tile(place, (len(ways), 1)), place + _LARGEST_HALF * ways)[1]
