"""The site from above. Points are x and y [m] in the site's frame."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import Mask, Vector
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.units import METRES_PER_UNIT
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.plan.building.room import built_walls
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import Room
from losmimo_core.reading.floor_plan.drawing import Drawing, Segments
from losmimo_core.reading.floor_plan.dxf import read_drawing
from losmimo_core.showing.site.spread import Seated, Spread, seated, spread_of, standing_ends
from losmimo_core.world.room.parts import PlanPoints
from losmimo_core.world.world import World

_MOST_OTHER_LINES = 8000
_MOST_RAYS = 64
CORNER_SIGNS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])


def no_lines() -> Segments:
    return np.zeros((0, 2, 2))


@dataclass(frozen=True, eq=False)
class Building:
    """The walls of a drawing or a box, and the drawing's `other` lines, such as doors, to find one's way by."""

    walls: Segments = field(default_factory=no_lines)
    other: Segments = field(default_factory=no_lines)


def building_of(room: Room, folder: Path | None) -> Building:
    """Reads the drawing, which takes seconds the first time."""
    if room.drawing is None:
        return Building(built_walls(room, None))
    drawing = read_drawing(named_path(folder, room.drawing))
    walls, layers = built_walls(room, drawing), room.layers or drawing.suggested_layers()
    unit = room.unit or drawing.trusted_unit(layers)
    return Building(walls, other_lines(drawing, layers) * METRES_PER_UNIT[unit])


def other_lines(drawing: Drawing, wall_layers: tuple[str, ...]) -> Segments:
    """Return the lines of the other layers on show, in the drawing's unit: the longest, where they are too many."""
    walls = {drawing.layer(name) for name in wall_layers}
    lines = drawing.segments([layer.name for layer in drawing.layers if layer.is_shown and layer not in walls])
    lengths = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
    return np.asarray(lines[np.argsort(-lengths)[:_MOST_OTHER_LINES]])


@dataclass(frozen=True, eq=False)
class Footprint:
    """An obstacle. The rows of `axes` are its own x and y."""

    name: str
    centre: PlanPoints
    size: PlanPoints
    axes: PlanPoints

    @property
    def corners(self) -> PlanPoints:
        return np.asarray(self.centre + (CORNER_SIGNS * self.size / 2) @ self.axes)


@dataclass(frozen=True, eq=False)
class EndMark:
    """`centre` and `forward` have a z too. `area` holds the corners of the mounting area, if it has limits."""

    centre: Vector
    forward: Vector
    area: PlanPoints


@dataclass(frozen=True, eq=False)
class Furniture:
    """What the plan itself places, in its own order. `ends` are those that stand at one place."""

    walls: Segments
    obstacles: list[Footprint]
    ends: dict[str, EndMark]
    spread: Spread = field(default_factory=Spread)

    def corners(self) -> PlanPoints:
        ends = [np.vstack([end.centre[:2], end.area]) for end in self.ends.values()]
        return np.vstack(
            [self.walls.reshape(-1, 2), *(box.corners for box in self.obstacles), *ends, self.spread.corners]
        )


def furniture_of(plan: Plan, world: World | None = None) -> Furniture:
    """With the plan's `world`, each area is the part that is really on its wall or ceiling."""
    walls = np.reshape([(wall.start, wall.stop) for wall in plan.lists["wall"]], (-1, 2, 2))
    obstacles = []
    for number, box in enumerate(plan.lists["obstacle"], 1):
        cos, sin = np.cos(box.rotation), np.sin(box.rotation)
        centre, size, axes = np.array(box.centre[:2]), np.array(box.size[:2]), np.array([[cos, sin], [-sin, cos]])
        obstacles.append(Footprint(box.name or f"Obstacle {number}", centre, size, axes))
    ends = {end: _end_mark(plan, end, world) for end in standing_ends(plan)}
    return Furniture(walls, obstacles, ends, spread_of(plan, world))


def slow_furniture_of(plan: Plan) -> Furniture:
    """Build the world if a zone or surfaces need it, which is no work for the window's thread."""
    try:
        return furniture_of(plan, plan.world if plan.is_spread else None)
    except InputError:  # what was drawn must still be seen, to be mended
        return furniture_of(plan)


def _end_mark(plan: Plan, end: str, world: World | None) -> EndMark:
    given, centre, axes = plan.end(end), plan.origin + plan.centre(end), plan.axes(end)
    face = CORNER_SIGNS * given.max_size / 2 if given.max_size else np.reshape(given.outline or (), (-1, 2))
    if world and (borders := world.end(end).mount.borders()):
        face = borders[0][:-1]
    return EndMark(centre, axes[2] if end == "tx" else -axes[2], (centre + face @ axes[:2])[:, :2])


@dataclass(frozen=True, eq=False)
class Link:
    """Each end's antennas, and rays from the smaller array's centre to the other's. A blocked ray ends at its hit."""

    antennas: dict[str, PlanPoints]
    rays: Segments
    is_blocked: Mask
    seated: Seated | None = None


def link_of(result: Evaluation) -> Link:
    layout, room, origin = result.layout, result.world.room, result.world.origin
    antennas = {array.end: (array.positions + origin)[:, :2] for array in layout.arrays}
    on_surfaces = seated(result.world, layout.tx) if result.world.tx.surfaces else None
    if result.world.zone:  # its terminals stand anywhere, so no ray is the link's
        return Link(antennas, no_lines(), np.zeros(0, bool), on_surfaces)
    near, far = (layout.rx, layout.tx) if on_surfaces else sorted(layout.arrays, key=lambda array: max(array.size))
    stops = far.positions[np.unique(np.linspace(0, len(far) - 1, _MOST_RAYS).astype(int))]
    starts = np.tile(near.centre, (len(stops), 1))
    shares = room.first_hits(starts, stops)[1] if room else np.ones(len(stops))
    rays = np.stack([starts, starts + shares[:, None] * (stops - starts)], axis=1) + origin
    return Link(antennas, rays[..., :2], shares < 1, on_surfaces)


def nearest_on(lines: Segments, point: PlanPoints) -> tuple[int, PlanPoints, float]:
    """Return the row of the nearest of one or more lines, its point nearest to `point`, and how far that is."""
    runs = lines[:, 1] - lines[:, 0]
    squares = np.maximum((runs**2).sum(axis=1), 1e-30)
    feet = lines[:, 0] + np.clip(((point - lines[:, 0]) * runs).sum(axis=1) / squares, 0, 1)[:, None] * runs
    gaps = np.linalg.norm(feet - point, axis=1)
    row = int(gaps.argmin())
    return row, feet[row], float(gaps[row])
