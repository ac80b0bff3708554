"""A zone and an end on several surfaces, as they are drawn. Points are in the site's frame [m]."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.arrays import Directions, Points
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import AntennaArray, given_array
from losmimo_core.world.mounts.panel import CEILING
from losmimo_core.world.room.parts import PlanPoints
from losmimo_core.world.world import World

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry


@dataclass(frozen=True, eq=False)
class Seated:
    """The antennas on surfaces, the way that each faces, and the rows of those that are pinned."""

    places: Points
    facing: Directions
    pinned: list[int]


@dataclass(frozen=True, eq=False)
class Spread:
    """Each area is a list of closed lines, of which an inner one is a hole.

    `walls` are those in use, and `ceiling` the part of it that is. `zone` is less its obstacles, and `corners` are its
    outline's. `given` are the antennas whose places the plan states.
    """

    walls: list[PlanPoints] = field(default_factory=list)
    ceiling: list[PlanPoints] = field(default_factory=list)
    zone: list[PlanPoints] = field(default_factory=list)
    corners: PlanPoints = field(default_factory=lambda: np.zeros((0, 2)))
    keep_outs: list[PlanPoints] = field(default_factory=list)
    given: Seated | None = None


def standing_ends(plan: Plan) -> list[str]:
    """Return the ends that have one place, at which they can be shown and mounted."""
    return [end for end, is_spread in (("tx", plan.tx.surfaces), ("rx", plan.has_zone)) if not is_spread]


def seated(world: World, array: AntennaArray) -> Seated:
    facing = world.tx.element.boresights(array.positions)
    return Seated(array.positions + world.origin, facing, world.tx.pinned_rows)


def _rings(area: "BaseGeometry") -> list[PlanPoints]:
    import shapely

    return [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(area))]


def zone_borders(world: World) -> list[Points]:
    """Return the closed lines round the places of a terminal's centre, in the link frame."""
    if (zone := world.zone) is None:
        return []
    return [np.column_stack([ring, np.full(len(ring), zone.level)]) for ring in _rings(zone.region)]


def surface_borders(world: World) -> list[list[Points]]:
    """Return, for each surface in use, the closed lines round the part that has room, in the link frame."""
    return [[panel.point(ring) for ring in panel.mount.borders()] for panel in world.tx.surfaces]


def spread_of(plan: Plan, world: World | None = None) -> Spread:
    """Without the plan's `world`, which is slow to build, it has only the stated outline and keep-outs."""
    if not plan.is_spread:
        return Spread()
    boxes = np.reshape((plan.tx.keep_out or ()) if plan.tx.surfaces else (), (-1, 4))
    keep_outs = list(boxes[:, [[0, 1], [2, 1], [2, 3], [0, 3]]])
    corners = np.reshape(plan.zone.outline or (), (-1, 2))
    if world is None:
        return Spread(corners=corners, keep_outs=keep_outs)
    walls: list[PlanPoints] = []
    ceiling: list[PlanPoints] = []
    origin = world.origin[:2]
    for panel, borders in zip(world.tx.surfaces, surface_borders(world), strict=True):
        if panel.name == CEILING:
            ceiling = [ring[:, :2] + origin for ring in borders]
        else:
            walls.append(panel.point(panel.extent)[:, :2] + origin)
    if world.zone and not len(corners):
        corners = max(_rings(world.zone.outline), key=lambda ring: np.ptp(ring, axis=0).prod())[:-1] + origin
    is_given = world.tx.surfaces and plan.tx.positions_m is not None
    given = seated(world, given_array(world, "tx")) if is_given else None
    return Spread(walls, ceiling, [ring[:, :2] + origin for ring in zone_borders(world)], corners, keep_outs, given)
