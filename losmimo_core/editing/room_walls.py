"""Finds a room among a drawing's walls, and that room's own walls, whatever doors they have. Link frame, in metres."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Directions, Indices, Lengths, Mask, Points, Vector
from losmimo_core.world.mounts.panel import STANDOFF
from losmimo_core.world.room.room import Room
from losmimo_core.world.room.seats import wall_gaps

FARTHEST = 20_000.0
UP = np.array([0.0, 0.0, 1.0])

_GRID = 21  # odd, so that a box's very middle is tried
_AROUND = np.radians(np.arange(5, 360, 10))
_LEAST_ENCLOSED = 0.8  # the share of all directions in which a room has a wall
_FAN = np.radians(np.arange(-150, 151) / 2)
_FACING = 0.7  # a cosine
_SAME_LINE = 0.03
_LEAST_WIDTH = 0.4  # anything narrower is a jamb or a post
_ELBOW_ROOM = 0.6  # to each side of an end
_MOST_SEATS = 24
_HALF_BEAM = 0.25


@dataclass(frozen=True, eq=False)
class Seats:
    """Places (N, 3) before one side of a room, each with its wall's row and its `cost`, the lowest first."""

    places: Points
    rows: Indices
    normal: Directions
    costs: Lengths


def _fan(room: Room, centre: Vector, way: Directions, angles: Lengths) -> tuple[Indices, Points]:
    """Return the row of the wall that each level ray meets, or −1, and where."""
    spans = FARTHEST * (np.outer(np.cos(angles), way) + np.outer(np.sin(angles), np.cross(UP, way)))
    rows, shares = room.first_hits(np.tile(centre, (len(spans), 1)), centre + spans)
    return np.where(rows < len(room.walls), rows, -1), centre + shares[:, None] * spans


def room_middles(room: Room, level: float, count: int) -> list[Vector]:
    """Return up to `count` points at z = `level` with walls all round, those with most space around them first."""
    low, high = room.walls.ends.min(axis=(0, 1)), room.walls.ends.max(axis=(0, 1))
    shares = np.linspace(0, 1, _GRID + 2)[1:-1]
    grid = low + np.stack(np.meshgrid(shares, shares), axis=-1).reshape(-1, 2) * (high - low)
    points = np.column_stack([grid, np.full(len(grid), level)])
    space = np.array([wall_gaps(room.walls, point).min() for point in points]).round(3)
    off_middle = np.linalg.norm(grid - (low + high) / 2, axis=1)
    middles = []
    for point in points[np.lexsort((off_middle, -space))]:
        if np.mean(_fan(room, point, np.eye(3)[0], _AROUND)[0] >= 0) >= _LEAST_ENCLOSED:
            middles.append(point)
        if len(middles) == count:
            break
    return middles or [np.append((low + high) / 2, level)]


def seats_towards(room: Room, centre: Vector, way: Directions) -> Seats | None:
    """Return places on the wall that closes the room that way, if any. The best is square to `centre` and has space."""
    rows, hits = _fan(room, centre, way, _FAN)
    is_faced = (rows >= 0) & (np.abs(room.walls.normals[rows] @ way) > _FACING)
    rows, hits = rows[is_faced], hits[is_faced]
    asides = (hits - centre) @ np.cross(UP, way)
    if (is_own := _own_side(room, rows, hits - centre, asides)) is None:
        return None
    rows, hits, asides = rows[is_own], hits[is_own], asides[is_own]
    normal = room.walls.normals[rows[0]] * -np.sign(room.walls.normals[rows[0]] @ way)
    to_wall_ends = np.linalg.norm(room.walls.ends[rows] - hits[:, None, :2], axis=2).min(axis=1)
    to_corners = np.minimum(asides - asides.min(), asides.max() - asides)
    cramping = np.maximum(_ELBOW_ROOM - np.minimum(to_wall_ends, to_corners), 0)
    costs = np.abs(asides) + 20 * cramping
    order = np.argsort(costs)
    order = order[:: 1 + len(order) // _MOST_SEATS]
    return Seats(hits[order] + STANDOFF * normal, rows[order], normal, costs[order])


def _own_side(room: Room, rows: Indices, offsets: Points, asides: Lengths) -> Mask | None:
    """Return which hits lie on the room's own side. What shows through an opening in that is another room's.

    It is the nearest line of walls that stands to both sides of the line of sight, or of which most is seen.
    """
    lines = []
    for row in np.unique(rows):
        normal, own = room.walls.normals[row], rows == row
        if room.walls.lengths[row] < _LEAST_WIDTH:
            continue
        depth = float(offsets[own][0] @ normal)
        is_in_line = (np.abs(offsets @ normal - depth) < _SAME_LINE) & (
            np.abs(room.walls.normals[rows] @ normal) > 0.99
        )
        seen = sum(float(np.ptp(asides[rows == each])) for each in np.unique(rows[is_in_line]))
        lines.append((abs(depth), seen, is_in_line))
    widest = max((seen for _, seen, _ in lines), default=0.0)
    for _, seen, is_in_line in sorted(lines, key=lambda line: line[0]):
        if seen == widest or asides[is_in_line].min() <= 0 <= asides[is_in_line].max():
            return np.asarray(is_in_line)
    return None


def in_sight(room: Room, starts: Points, stops: Points) -> Mask:
    """Return whether each pair (N, 3) has a clear view, with some space beside it for an array."""
    sideways = np.cross(UP, stops - starts)
    sideways *= _HALF_BEAM / np.maximum(np.linalg.norm(sideways, axis=1, keepdims=True), 1e-9)
    # The side rays stop short, or on a slant they would run into the walls that carry the ends.
    near, far = starts + 0.1 * (stops - starts), stops - 0.1 * (stops - starts)
    rays = (starts, stops), (near + sideways, far + sideways), (near - sideways, far - sideways)
    return np.asarray(np.all([room.first_hits(*ray)[0] < 0 for ray in rays], axis=0))


def best_pair(room: Room, first: Points, second: Points, costs: Lengths) -> tuple[int, int, bool]:
    """Return the rows of the two places of least `costs` (N, M) that see each other, and whether any do."""
    are_clear = np.array([in_sight(room, np.tile(place, (len(second), 1)), second) for place in first])
    row, column = np.unravel_index(np.where(are_clear, costs, costs + FARTHEST).argmin(), costs.shape)
    return int(row), int(column), bool(are_clear.any())
