"""The ground and the flat walls of [environment]."""

from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.arrays import Vector, unit_vectors
from losmimo_core.plan.building.hop import ground_material, round_ground
from losmimo_core.world.ends import End
from losmimo_core.world.hop.hop import Hop
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.rays import Reflector
from losmimo_core.world.surfaces.materials import Material
from losmimo_core.world.surfaces.plane import Mirror, Plane

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

_RIGHT, _AHEAD, _UP = np.eye(3)


def surfaces_of(plan: "Plan", tx: End, rx: End, hop: Hop | None) -> tuple[tuple[Plane, ...], tuple[Reflector, ...]]:
    """Return the planes that bound the site, and what reflects. A ground with no material only bounds."""
    room = plan.environment
    walls = _walls(plan, tx, rx)
    mirrors: list[Reflector] = [Mirror(wall, Material(room.wall_material, room.wall_thickness)) for wall in walls]
    if tx.height is None or rx.height is None:
        return walls, tuple(mirrors)
    ground = _ground(plan, tx.centre - tx.height * _UP, rx.centre - rx.height * _UP)
    if hop and (sphere := round_ground(plan, hop)):
        mirrors.insert(0, sphere)
    elif plan.kind is not LinkKind.HOP and (material := ground_material(plan)):
        mirrors.insert(0, Mirror(ground, material))
    return (ground, *walls), tuple(mirrors)


def _walls(plan: "Plan", tx: End, rx: End) -> tuple[Plane, ...]:
    room = plan.environment
    floor = tx.centre - (tx.height or 0.0) * _UP
    stated = (
        ("left wall", tx.centre, _RIGHT, room.left_wall),
        ("right wall", tx.centre, -_RIGHT, room.right_wall),
        ("back wall", tx.centre, _AHEAD, room.back_wall),
        ("far wall", rx.centre, -_AHEAD, room.far_wall),
        ("ceiling", floor, -_UP, room.ceiling),
    )
    return tuple(Plane(name, start - gap * inward, inward) for name, start, inward, gap in stated if gap)


def _ground(plan: "Plan", tx_foot: Vector, rx_foot: Vector) -> Plane:
    """It is level, unless two places on the map or the terrain put the masts' feet at different heights."""
    if not plan.site.has_both_places and plan.grounds is None:
        return Plane("ground", tx_foot, _UP)
    run = rx_foot - tx_foot
    slope = run[2] * run * (1, 1, 0) / max(run[:2] @ run[:2], 1e-6)
    return Plane("ground", tx_foot, unit_vectors(_UP - slope))
