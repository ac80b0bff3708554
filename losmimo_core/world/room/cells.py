"""The empty, convex spaces that opaque walls close in. No wall shadows a ray that stays in one."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Lengths, Mask, Points, Reals, unit_vectors
from losmimo_core.world.room.parts import TOUCHING, Walls

_FEWEST_SIDES = 3
_MOST_WALLS = 200  # among more, a search for the cells costs more than it saves


@dataclass(frozen=True, eq=False)
class Cell:
    """Each side's unit normal (K, 2), which points inwards, and the side's place [m] along that normal."""

    inwards: Reals
    places: Lengths

    def holds(self, points: Points) -> Mask:
        """Return whether each point (..., 3) lies inside, seen from above."""
        return np.asarray((points[..., :2] @ self.inwards.T > self.places).all(axis=-1))


def cells_of(walls: Walls) -> list[Cell]:
    is_solid = walls.is_opaque & ~np.isfinite(walls.tops)
    if is_solid.sum() < _FEWEST_SIDES or len(walls) > _MOST_WALLS:
        return []
    import shapely

    lines = np.asarray(shapely.linestrings(walls.ends))
    cells = []
    for space in shapely.get_parts(shapely.polygonize([shapely.union_all(lines[is_solid])])):
        is_convex = space.area > space.convex_hull.area * (1 - 1e-9)
        if is_convex and not shapely.intersects(space.buffer(-TOUCHING), lines).any():
            corners = shapely.get_coordinates(shapely.orient_polygons(space))
            runs = np.diff(corners, axis=0)
            inwards = unit_vectors(np.column_stack([-runs[:, 1], runs[:, 0]]))
            cells.append(Cell(inwards, (corners[:-1] * inwards).sum(axis=1)))
    return cells
