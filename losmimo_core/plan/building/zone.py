"""The zone's area, and the world with its zone and its transmitter's surfaces."""

from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.errors import Doubt, Doubts, Fix, InputError
from losmimo_core.basics.messages import Key, say
from losmimo_core.plan.building.room import boxes_of, site_walls
from losmimo_core.plan.building.surfaces_in_use import surfaces_in_use
from losmimo_core.plan.sections import End
from losmimo_core.plan.sections import Zone as StatedZone
from losmimo_core.world.mounts.polygon import polygon_of
from losmimo_core.world.room.floor import along, filled, grown, open_floor, shifted, under
from losmimo_core.world.room.parts import Boxes, Walls
from losmimo_core.world.room.seats import EDGE_MARGIN, free_box
from losmimo_core.world.world import World
from losmimo_core.world.zone.zone import FROM_THE_OUTER_WALLS, Zone

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

    from losmimo_core.plan.plan import Plan

_CLEAR_OF_THINGS = 0.01
_LEAST_AREA = 1e-6  # m²
_NOTABLY_OUTSIDE = 0.02


def zone_areas(zone: StatedZone, terminal: End, walls: Walls, boxes: Boxes) -> tuple["BaseGeometry", "BaseGeometry"]:
    """Return the outline, and the part of it where a terminal has room, in the site's frame."""
    assert zone.height is not None
    reach = _reach(terminal) + _CLEAR_OF_THINGS
    in_the_way = boxes.take((boxes.bottoms < zone.height + reach) & (boxes.tops > zone.height - reach))
    return _areas(zone.outline, zone.height, reach, walls, under(in_the_way, reach))


@lru_cache(maxsize=8)
def _areas(
    corners: tuple[tuple[float, ...], ...] | None, height: float, reach: float, walls: Walls, taken: "BaseGeometry"
) -> tuple["BaseGeometry", "BaseGeometry"]:
    """Every edit of a plan asks for these, and among many walls they are slow to find."""
    floor = open_floor(walls)
    if corners:
        outline = polygon_of(np.array(corners))
    elif floor.is_empty:
        raise InputError(say("missing. Give the zone's corners, or the room: {}.", Key("room.size")), "zone.outline")
    else:
        outline = grown(filled(grown(floor, FROM_THE_OUTER_WALLS / 2)), -1.5 * FROM_THE_OUTER_WALLS)
    if outline.area < _LEAST_AREA:
        raise InputError("the zone is empty: no floor lies a metre from the outer walls. Draw it.", "zone.outline")
    region = outline if floor.is_empty else outline.intersection(floor)
    if region.area < _LEAST_AREA:
        fix = Fix("Use the whole floor", {"zone.outline": None})
        raise InputError("the zone is empty: it lies outside the room.", "zone.outline", fix)
    region = region.difference(taken)
    region = region.difference(along(walls.take(walls.tops > height - reach), reach)).buffer(0)
    if region.area < _LEAST_AREA:
        raise InputError("the zone is empty: obstacles and walls fill it at this height.", "zone.height")
    return outline, region


def _reach(terminal: End) -> float:
    """Return how far [m] a terminal's antennas lie from its centre."""
    if terminal.positions_m is not None:
        return float(np.linalg.norm(terminal.positions_m, axis=1).max())
    return float(np.linalg.norm((np.array(terminal.elements) - 1) * (terminal.spacing or (0, 0))) / 2)


def with_zone(plan: "Plan", world: World, doubts: Doubts) -> World:
    """Return the world with the plan's zone and surfaces, if it has them. With no walls to read it lacks both."""
    walls = site_walls(plan.room, plan.lists["wall"], plan.folder) if plan.is_spread else None
    if walls is None:
        return world
    boxes = boxes_of(plan.lists["obstacle"], np.zeros(3))
    if plan.tx.surfaces:
        on_site = surfaces_in_use(plan, world.tx.mount, walls, boxes, doubts)
        surfaces = tuple(replace(panel, centre=panel.centre - world.origin) for panel in on_site)
        common = replace(
            world.tx.mount, keep_outs=np.empty((0, 4)), grid=None, window=np.array([[-np.inf], [np.inf]]).repeat(2, 1)
        )
        element = replace(world.tx.element, surfaces=surfaces)
        world = replace(world, tx=replace(world.tx, surfaces=surfaces, mount=common, element=element))
    elif world.tx.is_free:
        world = _within_the_room(world if np.isfinite(world.tx.mount.size).all() else _with_the_surface_behind(world))
    if plan.zone.height is None:
        return world
    outline, region = zone_areas(plan.zone, plan.rx, walls, boxes)
    floor = open_floor(walls)
    if not floor.is_empty and (outside := outline.difference(floor.convex_hull).area / outline.area) > _NOTABLY_OUTSIDE:
        doubts.found.append(
            Doubt(f"{outside:.0%} of the zone lies outside the room, and is left out.", None, "outside-zone")
        )
    zone = Zone(
        outline=shifted(outline, -world.origin[:2]),
        region=shifted(region, -world.origin[:2]),
        level=plan.zone.height - float(world.origin[2]),
        turns=plan.zone.heading is None,
        terminals=plan.zone.terminals,
        share=plan.zone.share,
        is_whole_floor=plan.zone.outline is None,
    )
    return replace(world, zone=zone)


def _with_the_surface_behind(world: World) -> World:
    """One flat array with no stated area may use all of the wall or the ceiling that carries it."""
    tx = world.tx
    free = free_box(world.room, tx.centre, tx.axes, tx.element.frame[2]) if world.room else None
    if free is None or not np.isfinite(free).all():
        reason = say("missing. To serve a zone, give the area that the antennas may use, or {}.", Key("tx.surfaces"))
        raise InputError(reason, "tx.max_size")
    return replace(world, tx=replace(tx, mount=tx.mount.cut_to(free + np.array([[EDGE_MARGIN], [-EDGE_MARGIN]]))))


def _within_the_room(world: World) -> World:
    """An upright or leaning panel ends at the floor and the ceiling."""
    tx, rise = world.tx, world.tx.axes[1, 2]
    if world.room is None or abs(rise) < 1e-9:
        return world
    levels = np.array([world.room.floor + EDGE_MARGIN, world.room.ceiling - EDGE_MARGIN])
    bottom, top = np.sort((levels - tx.centre[2]) / rise)
    return replace(world, tx=replace(tx, mount=tx.mount.within(np.array([-np.inf, bottom]), np.array([np.inf, top]))))
