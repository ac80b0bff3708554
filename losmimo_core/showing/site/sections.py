"""The site as lines on a flat sheet: seen from above, or cut by a plane."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Points, Reals, Vector, unit_vectors
from losmimo_core.basics.charts import Series, Spot
from losmimo_core.world.layout import Layout
from losmimo_core.world.room.room import Room
from losmimo_core.world.world import World

_FAR = 1e4  # m; stands for the top of a wall that has none
_BOX_FACES = np.array([[0, 1, 2, 3], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]])


@dataclass(frozen=True, eq=False)
class ViewPlane:
    """The plane of the points `origin` + a · `axes[0]` + b · `axes[1]`, in the link frame [m].

    What lies off it is seen along `axes[2]`. The axes need be neither square to each other nor of length 1.
    """

    origin: Vector
    axes: Axes

    @property
    def normal(self) -> Directions:
        return unit_vectors(np.cross(self.axes[0], self.axes[1]))

    def shifted(self, offset: Vector) -> "ViewPlane":
        return replace(self, origin=self.origin + offset)

    def points(self, places: Reals) -> Points:
        """Return x, y, z for places (..., 2) on the sheet."""
        return np.asarray(self.origin + places @ self.axes[:2])

    def places(self, points: Points) -> Reals:
        """Return where points (..., 3) are seen on the sheet, shape (..., 2)."""
        return np.asarray(((points - self.origin) @ np.linalg.inv(self.axes))[..., :2])


FLOOR_PLAN = ViewPlane(np.zeros(3), np.eye(3))


def _strokes(paths: Reals) -> list[Series]:
    """Return paths (K, N, 2) as one curve with gaps."""
    points = np.concatenate([paths, np.full((len(paths), 1, 2), np.nan)], axis=1).reshape(-1, 2)
    return [Series("", points[:, 0], points[:, 1], tone="ink")] if len(paths) else []


def footprints(world: World) -> list[Series]:
    """Return the walls and the obstacles seen from above, in the site's frame."""
    if (room := world.room) is None:
        return []
    shift = world.origin[:2]
    return [*_strokes(room.walls.ends + shift), *_strokes(room.boxes.corners[:, [0, 1, 2, 3, 0], :2] + shift)]


def end_marks(layout: Layout, sheet: ViewPlane, area: Reals | None = None) -> tuple[list[Series], list[Spot]]:
    """Return both ends' antennas as points, and their names. An `area` (2, 2) leaves out the antennas beyond it."""
    antennas = np.unique(sheet.places(np.concatenate([array.positions for array in layout.arrays])).round(9), axis=0)
    if area is not None:
        antennas = antennas[((antennas >= area[0] - 1e-6) & (antennas <= area[1] + 1e-6)).all(axis=1)]
    centres = {array.end.capitalize(): sheet.places(array.centre).tolist() for array in layout.arrays}
    names = [Spot(x, y, name, has_dot=False) for name, (x, y) in centres.items()]
    return [Series("", antennas[:, 0], antennas[:, 1], "points", tone="ink")], names


def cuts(room: Room, sheet: ViewPlane, area: Reals) -> list[Series]:
    """Return the lines in which the sheet cuts the walls and the obstacles, inside its `area` (2, 2)."""
    import shapely

    walls = room.walls
    bottoms, tops = np.full(len(walls), max(room.floor, -_FAR)), np.minimum(walls.tops, min(room.ceiling, _FAR))
    panels = np.dstack([walls.ends[:, [0, 1, 1, 0]], np.column_stack([bottoms, bottoms, tops, tops])])
    faces = np.concatenate([panels, room.boxes.corners[:, _BOX_FACES].reshape(-1, 4, 3)])
    sides = (faces - sheet.origin) @ sheet.normal
    next_sides = np.roll(sides, -1, axis=1)
    is_cut = (sides > 0) != (next_sides > 0)  # none or two of a face's edges
    shares = sides[is_cut] / (sides - next_sides)[is_cut]
    crossings = faces[is_cut] + shares[:, None] * (np.roll(faces, -1, axis=1) - faces)[is_cut]
    lines = shapely.linestrings(sheet.places(crossings).reshape(-1, 2, 2))
    slack = 1e-3 * np.ptp(area, axis=0)
    inside = np.asarray(shapely.clip_by_rect(lines, *(area[0] - slack), *(area[1] + slack)))
    return _strokes(shapely.get_coordinates(inside[shapely.get_num_points(inside) == 2]).reshape(-1, 2, 2))
