"""The walls and obstacles of [room], [[wall]] and [[obstacle]], moved from the site's frame to the link's."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Vector
from losmimo_core.basics.errors import Doubts, InputError, Read
from losmimo_core.basics.units import METRES_PER_UNIT
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.sections import room as stated
from losmimo_core.reading.floor_plan.drawing import Drawing, Segments
from losmimo_core.reading.floor_plan.dxf import read_drawing
from losmimo_core.reading.floor_plan.walls import crossing_doubts, read_walls, unit_doubts
from losmimo_core.world.rays import Reflector
from losmimo_core.world.room.echoes import WallMirrors
from losmimo_core.world.room.faces import UNNAMED
from losmimo_core.world.room.joining import joined
from losmimo_core.world.room.parts import OPAQUE_DB, Boxes, Walls, no_walls
from losmimo_core.world.room.room import Room
from losmimo_core.world.surfaces.materials import Material
from losmimo_core.world.surfaces.plane import Mirror, Plane
from losmimo_core.world.world import World

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

_UP = np.array([0.0, 0.0, 1.0])
_FARTHEST_EDGE = 6.0  # there an edge changes the field by 4 % at most
_ROUNDING = 1e-9  # so that an antenna right on the ceiling is not beyond it


def with_room(plan: "Plan", world: World, doubts: Doubts) -> World:
    """Return the world with the plan's room in it. A drawing that cannot be read is left out, and listed as missing."""
    given, hand_drawn, obstacles = plan.room, plan.lists["wall"], plan.lists["obstacle"]
    is_built = given.has_walls or given.height is not None or bool(hand_drawn)
    if not is_built and not obstacles:
        return world
    drawing = None
    if given.drawing is not None:
        try:
            drawing = read_drawing(named_path(plan.folder, given.drawing))
        except InputError as error:
            world = replace(world, missing=(*world.missing, InputError(error.reason, "room.drawing")))
    floor = _floor(plan, world, is_built)
    walls = doubts.take(_walls(given, drawing, hand_drawn))
    ends = (np.array([world.tx.centre, world.rx.centre]) + world.origin)[:, :2]
    if drawing and given.unit is None and plan.tx.position is not None:
        doubts.found += unit_doubts(drawing, given.layers or drawing.suggested_layers(), ends)
    if drawing and given.layers is None:
        unit = given.unit or drawing.trusted_unit(drawing.suggested_layers())
        doubts.found += crossing_doubts(drawing, ends / METRES_PER_UNIT[unit])
    walls = replace(walls, ends=walls.ends - world.origin[:2], tops=walls.tops + floor)
    ceiling = np.inf if given.height is None else floor + given.height
    room = Room(walls, boxes_of(obstacles, world.origin), floor, ceiling, is_closed=given.has_walls)
    if plan.is_spread:
        room = replace(room, is_one_bundle=False, farthest_edge=_FARTHEST_EDGE)
    world = replace(world, room=room)
    return _with_surfaces(world, room, given) if is_built else world


def _floor(plan: "Plan", world: World, is_built: bool) -> float:
    """Return the floor's z in the link frame. A link with no room, no height and no position floats above none."""
    if plan.tx.height is not None:
        return -plan.tx.height
    stands_on_it = min(world.origin[2], world.origin[2] + world.rx.centre[2]) > 0
    return -float(world.origin[2]) if is_built or stands_on_it else -np.inf


def _with_surfaces(world: World, room: Room, given: stated.Room) -> World:
    known = {plane.name.replace("ground", "floor") for plane in world.bounds}
    mirrored = {each.plane.name.replace("ground", "floor") for each in world.reflectors if isinstance(each, Mirror)}
    is_indoors = not room.is_outside(np.array([world.tx.centre, world.rx.centre])).any()
    bounds = list(room.outer_walls) if is_indoors else []
    reflectors: list[Reflector] = [WallMirrors(room)] if room.walls.materials.any() else []
    for name, level, inward, material in (
        ("floor", room.floor, _UP, given.floor_material),
        ("ceiling", room.ceiling, -_UP, given.ceiling_material),
    ):
        if np.isfinite(level):
            plane = Plane(name, level * _UP - _ROUNDING * inward, inward)
            bounds += [plane] * (name not in known)
            if material and name not in mirrored:
                reflectors.append(Mirror(plane, Material(material)))
    return replace(world, bounds=(*world.bounds, *bounds), reflectors=(*world.reflectors, *reflectors))


def boxes_of(obstacles: tuple[stated.Obstacle, ...], origin: Vector) -> Boxes:
    if len(obstacles) > limits.OBSTACLES:
        raise InputError(f"a plan holds at most {limits.OBSTACLES} obstacles.", f"obstacle.{len(obstacles)}.centre")
    return Boxes(
        names=np.array([each.name or f"Obstacle {number}" for number, each in enumerate(obstacles, 1)], object),
        losses=np.array([OPAQUE_DB if each.loss is None else each.loss for each in obstacles]),
        centres=np.reshape([each.centre for each in obstacles], (-1, 3)) - origin,
        sizes=np.reshape([each.size for each in obstacles], (-1, 3)),
        rotations=np.array([each.rotation for each in obstacles]),
    )


def site_walls(given: stated.Room, hand_drawn: tuple[stated.Wall, ...], folder: Path | None) -> Walls | None:
    """Return the walls in the site's frame, with their tops above the floor; None if the drawing cannot be read."""
    try:
        drawing = None if given.drawing is None else read_drawing(named_path(folder, given.drawing))
    except InputError:
        return None
    return _walls(given, drawing, hand_drawn).taken


def built_walls(given: stated.Room, drawing: Drawing | None) -> Segments:
    """Return the walls [m] of the drawing or the box alone, in the site's frame."""
    return _walls(given, drawing, ()).taken.ends


@lru_cache(maxsize=8)
def _walls(given: stated.Room, drawing: Drawing | None, hand_drawn: tuple[stated.Wall, ...]) -> Read[Walls]:
    """Return the walls in the site's frame, with their tops above the floor."""
    lines, doubts = no_walls(), Doubts()
    if drawing:
        segments = doubts.take(read_walls(drawing, given.layers))
        unit = given.unit or drawing.trusted_unit(given.layers or drawing.suggested_layers())
        lines = _like(given, segments * METRES_PER_UNIT[unit], UNNAMED)
    elif given.size:
        corners = np.array([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]) * given.size
        lines = _like(given, np.stack([corners[:-1], corners[1:]], axis=1), UNNAMED)
    for number, wall in enumerate(hand_drawn, 1):
        if wall.start == wall.stop:
            raise InputError("the wall's two ends lie on one spot.", f"wall.{number}.stop")
        loss = given.loss if wall.loss is None else wall.loss
        own = replace(given, material=wall.material or given.material, loss=loss)
        is_low = wall.height is not None and wall.height < (given.height or np.inf)
        top = wall.height if is_low and wall.height else np.inf
        lines = lines.plus(_like(own, np.array([[wall.start, wall.stop]]), wall.name or f"Wall {number}", top))
    return Read(joined(lines), tuple(doubts.found))


def _like(given: stated.Room, ends: Segments, name: str, top: float = np.inf) -> Walls:
    count = len(ends)
    material = Material(given.material, given.thickness) if given.material else None
    losses = np.full(count, OPAQUE_DB if given.loss is None else given.loss)
    return Walls(np.full(count, name, object), losses, ends, np.full(count, top), np.full(count, material, object))
