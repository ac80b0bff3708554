"""What there is to draw besides the antennas: limits, surfaces, echoes, the first Fresnel zone, and solids."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from losmimo_core.basics.arrays import Array, Points
from losmimo_core.basics.geometry import angles_of, array_axes
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.site import solids
from losmimo_core.showing.site.solids import Solids, plates
from losmimo_core.showing.site.spread import surface_borders, zone_borders
from losmimo_core.showing.terrain.solids import ground_echo_paths, path_on_the_ground
from losmimo_core.world.hop.clearance import fresnel_radius
from losmimo_core.world.layout import AntennaArray, Layout
from losmimo_core.world.room.parts import Boxes
from losmimo_core.world.room.room import Room
from losmimo_core.world.surfaces.plane import Mirror
from losmimo_core.world.world import World

Role = Literal["frame", "grid", "area", "keep-out", "surface", "echo", "fresnel", "link", "zone", "in use", "facing"]

_FACING_LENGTH = 0.5  # m
_MOST_GRID_STEPS = 15
_CORNERS = [[0, 1], [2, 1], [2, 3], [0, 3], [0, 1]]

_MOST_BODIES = 1024  # at one end; more would not be told apart, and would slow the view

_PIECES_ACROSS = 16
_LEAST_DRAWN_HEIGHT = 3.0
_LOW_WALL_THICKNESS = 0.04


@dataclass(frozen=True, eq=False)
class Outline:
    """A line through `points` (N, 3) of the link frame [m]."""

    role: Role
    points: Array


def limit_rectangles(plan: Plan, array: AntennaArray) -> list[tuple[Role, Array]]:
    """Return the mounting area and the keep-outs, each as a closed line (N, 2) in u and v [m]."""
    return list(plan.world.end(array.end).mount.shapes())


def _spread_outlines(plan: Plan, layout: Layout) -> list[Outline]:
    """No one line is the link here, so it has no echo's path and no Fresnel zone."""
    world, array = plan.world, layout.tx
    found = [Outline("zone", ring) for ring in zone_borders(world)]
    if not world.tx.surfaces:
        return found + [Outline(role, array.point(corners)) for role, corners in limit_rectangles(plan, array)]
    found += [Outline("in use", ring) for borders in surface_borders(world) for ring in borders]
    tips = array.positions + _FACING_LENGTH * world.tx.element.boresights(array.positions)
    return found + [Outline("facing", line) for line in np.stack([array.positions, tips], axis=1)]


def outlines(plan: Plan, layout: Layout) -> list[Outline]:
    if plan.is_spread:
        return _spread_outlines(plan, layout)
    start, stop = layout.tx.centre, layout.rx.centre
    found = [Outline("link", np.array([start, stop]))]
    found += [
        Outline(role, array.point(corners))
        for array in layout.arrays
        for role, corners in limit_rectangles(plan, array)
    ]
    for array in layout.arrays:
        found = _mounting_grid(plan, array) + found  # drawn first, under the limits
        if not plan.world.end(array.end).mount.borders():
            extent = np.concatenate([array.face.min(axis=0), array.face.max(axis=0)])
            found.append(Outline("frame", array.point(extent[_CORNERS])))
    world = plan.world_for(layout)
    surfaces = world.bounds
    reflecting = [mirror.plane for mirror in world.reflectors if isinstance(mirror, Mirror)]
    if world.room:  # its floor, ceiling and walls are drawn as solids
        found += [Outline("echo", path) for path in echo_paths(world, layout)]
        return found + _fresnel_zone(plan, layout)
    if world.hop:  # its ground is drawn as solids
        found.append(Outline("surface", path_on_the_ground(world.hop)))
        found += [Outline("echo", path) for path in ground_echo_paths(world, layout)]
        surfaces = surfaces[1:]
    if not surfaces and not world.hop:
        return found
    bounces = [surface.bounce_points(start, stop) for surface in surfaces]
    points = np.vstack([layout.tx.positions, layout.rx.positions, *bounces])
    box = np.array([points.min(axis=0), points.max(axis=0)])
    if np.ptp(box[:, 0]) < np.ptp(box[:, 2]):  # so that the ground under a mast is no mere line
        box[:, 0] = box[:, 0].mean() + np.ptp(box[:, 2]) * np.array([-0.5, 0.5])
    for surface, bounce in zip(surfaces, bounces, strict=True):
        across, corners = np.abs(surface.normal).argmax(), np.zeros((5, 3))
        corners[:, np.arange(3) != across] = np.delete(box, across, axis=1).ravel()[_CORNERS]
        corners[:, across] = -surface.clearance(corners) / surface.normal[across]
        found.append(Outline("surface", corners))
        if surface in reflecting:
            found.append(Outline("echo", np.array([start, bounce, stop])))
    return found + _fresnel_zone(plan, layout)


def _mounting_grid(plan: Plan, array: AntennaArray) -> list[Outline]:
    """Return the grid's lines over the mounting area, unless they are too many to tell apart."""
    mount, reach = plan.world.end(array.end).mount, np.abs(array.face).max(axis=0)
    box = np.where(np.isfinite(mount.area_box()), mount.area_box(), [-reach, reach])
    if mount.grid is None or np.ptp(box, axis=0).max() > 2 * _MOST_GRID_STEPS * mount.grid:
        return []
    us, vs = (mount.grid * np.arange(np.ceil(low), np.floor(high) + 1) for low, high in box.T / mount.grid)
    (left, bottom), (right, top) = box
    lines = [[(u, bottom), (u, top)] for u in us] + [[(left, v), (right, v)] for v in vs]
    return [Outline("grid", array.point(line)) for line in lines]


def _fresnel_zone(plan: Plan, layout: Layout) -> list[Outline]:
    azimuth, elevation = angles_of(layout.direction)
    sideways, upwards, along = array_axes(-azimuth, -elevation)
    turn = np.linspace(0, 2 * np.pi, 49)[:, None]
    widest = fresnel_radius(layout.distance / 2, layout.distance, plan.wavelength)
    axes = np.array([widest * upwards, layout.distance / 2 * along, widest * sideways])
    middle = (layout.tx.centre + layout.rx.centre) / 2
    return [
        Outline("fresnel", middle - np.cos(turn) * axes[first] + np.sin(turn) * axes[second])
        for first, second in ((0, 1), (2, 1), (0, 2))
    ]


def site_solids(world: World, layout: Layout) -> list[Solids]:
    return [*(room_solids(world.room, layout) if world.room else ()), *_bodies(world, layout)]


def _bodies(world: World, layout: Layout) -> Iterator[Solids]:
    """Yield each end's antennas as plates of their true size, each facing the way that it is aimed."""
    for array in layout.arrays:
        end = world.end(array.end)
        body = end.mount.body
        if not body.is_point and len(array) <= _MOST_BODIES:
            outline = body.border()[: -1 : 2 if body.is_round else 1]
            names = [array.label(row) for row in range(len(array))]
            yield plates("antenna", names, array.positions, end.element.frames(array.positions), outline)


def room_solids(room: Room, layout: Layout) -> list[Solids]:
    """Return the walls and obstacles in the link frame. Walls with no top are drawn to above the antennas."""
    found = [solids.boxes("obstacle", list(room.boxes.names), room.boxes.corners)]
    if not len(room.walls):
        return found
    highest = max(array.positions[:, 2].max() for array in layout.arrays)
    top = room.ceiling if np.isfinite(room.ceiling) else max(highest + 0.5, room.floor + _LEAST_DRAWN_HEIGHT)
    full, low = room.walls.take(np.isinf(room.walls.tops)), room.walls.take(np.isfinite(room.walls.tops))
    longest = float(np.ptp(room.walls.ends, axis=(0, 1)).max()) / _PIECES_ACROSS
    centres = np.column_stack([low.ends.mean(axis=1), (low.tops + room.floor) / 2])
    sizes = np.column_stack([low.lengths, np.full(len(low), _LOW_WALL_THICKNESS), low.tops - room.floor])
    slabs = Boxes(low.names, low.losses, centres, sizes, np.arctan2(low.runs[:, 1], low.runs[:, 0]))
    return [
        *found,
        solids.sheets("wall", list(full.names), full.ends, room.floor, top, longest),
        solids.boxes("wall", list(low.names), slabs.corners),
    ]


def echo_paths(world: World, layout: Layout) -> list[Points]:
    """Return the path (3, 3) between the arrays' centres of each echo that nothing blocks."""
    start, stop = layout.tx.centre, layout.rx.centre
    echoes = [echo for mirror in world.reflectors for echo in mirror.echoes(world.setting, start[None], stop[None])]
    paths = [np.array([start, echo.bounces[0, 0], stop]) for echo in echoes]
    return [path for path in paths if not world.room or (world.room.first_hits(path[:-1], path[1:])[0] < 0).all()]
