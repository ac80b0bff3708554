"""The building seen from above, as areas: its floor, and what stands on it. They are in the frame of its walls [m]."""

from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.arrays import Angles
from losmimo_core.world.room.parts import Boxes, PlanPoints, Walls

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

_OPENINGS = (1.3, 3.0, 6.0)  # a door, a gate, an open bay
_LEAST_SHARE_OF_THE_HULL = 0.25
_PARALLEL = np.radians(0.25)
_LEAST_SHARE_OF_THE_WALLS = 0.25
_HALF_A_WALL = 0.5  # a strip under a metre wide is a wall's core, and no corridor


@lru_cache(maxsize=8)
def open_floor(walls: Walls) -> "BaseGeometry":
    """Return the floor between the outer walls, less the space between a thick wall's two lines. It may be empty."""
    import shapely

    full = walls.take(np.isinf(walls.tops))
    lines = shapely.MultiLineString(full.ends.tolist())
    hull = lines.convex_hull
    if not hull.area:
        return shapely.Polygon()
    closings = [_closed(lines, opening / 2) for opening in _OPENINGS]
    # A narrower closing that encloses nearly as much follows the building better.
    enough = max(0.9 * closings[-1].area, _LEAST_SHARE_OF_THE_HULL * hull.area)
    floor = next((closing for closing in closings if closing.area >= enough), hull)
    return grown(floor.difference(along(full, _HALF_A_WALL)), _HALF_A_WALL).intersection(floor).simplify(1e-4)


def building_axes(walls: Walls) -> PlanPoints:
    """Return the two level directions (2, 2) along which most of the walls run, the one nearer to +x first.

    They are x and y where those do as well, or where no direction prevails, as in a round hall.
    """
    longest_first = walls.take(np.argsort(-walls.lengths, kind="stable"))
    turns = _within_an_eighth(np.arctan2(longest_first.runs[:, 1], longest_first.runs[:, 0]))
    choices = np.append(0.0, turns)
    is_parallel = np.abs(_within_an_eighth(choices[:, None] - turns)) < _PARALLEL
    lengths = (is_parallel @ longest_first.lengths).round(6)
    prevails = lengths.max() >= _LEAST_SHARE_OF_THE_WALLS * walls.lengths.sum()
    turn = choices[lengths.argmax()] if prevails else 0.0
    cos, sin = np.cos(turn), np.sin(turn)
    return np.array([[cos, sin], [0.0 - sin, cos]])


def _within_an_eighth(angles: Angles) -> Angles:
    """Return angles less whole quarter turns."""
    return np.asarray((angles + np.pi / 4) % (np.pi / 2) - np.pi / 4)


def _closed(lines: "BaseGeometry", reach: float) -> "BaseGeometry":
    import shapely

    thick = shapely.union_all(shapely.buffer(shapely.get_parts(lines), reach, cap_style="square"))
    return grown(filled(thick), -reach)


def filled(area: "BaseGeometry") -> "BaseGeometry":
    """Return an area without its holes."""
    import shapely

    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(area))))


def grown(area: "BaseGeometry", by: float) -> "BaseGeometry":
    """Return an area grown or shrunk, with its corners kept square."""
    with np.errstate(divide="ignore", invalid="ignore"):  # the library divides by zero at a corner that is straight
        return area.buffer(by, join_style="mitre")


def along(walls: Walls, reach: float) -> "BaseGeometry":
    """Return what lies within `reach` of these walls."""
    import shapely

    if not len(walls):
        return shapely.Polygon()
    return shapely.union_all(shapely.buffer(shapely.linestrings(walls.ends), reach, cap_style="square"))


def under(boxes: Boxes, reach: float) -> "BaseGeometry":
    """Return what lies within `reach` of these boxes' footprints."""
    import shapely

    if not len(boxes):
        return shapely.Polygon()
    return grown(shapely.union_all(shapely.polygons(boxes.corners[:, :4, :2])), reach)


def shifted(area: "BaseGeometry", by: PlanPoints) -> "BaseGeometry":
    import shapely

    return shapely.transform(area, lambda corners: corners + by)
