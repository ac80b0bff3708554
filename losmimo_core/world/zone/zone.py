"""Where the terminals may stand."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.world.room.parts import PlanPoints

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

FROM_THE_OUTER_WALLS = 1.0
"""A zone with no outline keeps this far [m] from them."""


@dataclass(frozen=True, eq=False)
class Zone:
    """A terminal's centre lies anywhere in `region` at z = `level` [m], both in the link frame.

    The region is the `outline` less the walls and obstacles. So many `terminals` are served at once, and the zone's
    figure is the one that a `share` of their places reach. Unless it `turns`, each faces as the receiver does.
    """

    outline: "BaseGeometry"
    region: "BaseGeometry"
    level: float
    turns: bool
    terminals: int
    share: float
    is_whole_floor: bool

    @cached_property
    def _triangles(self) -> tuple[PlanPoints, Reals]:
        """Those that tile the region (T, 3, 2), and the share of the area up to each one's end."""
        import shapely

        parts = shapely.get_parts(shapely.constrained_delaunay_triangles(self.region))
        areas = shapely.area(parts)
        return shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3], areas.cumsum() / areas.sum()

    def places(self, count: int, random: np.random.Generator) -> Points:
        """Return centres (count, 3), evenly by chance. Each part of the region gets its share, to within one."""
        corners, shares = self._triangles
        strata = random.permutation((np.arange(count) + random.random(count)) / count)
        first, second, third = corners[np.minimum(np.searchsorted(shares, strata), len(shares) - 1)].swapaxes(0, 1)
        along, across = np.sqrt(random.random((count, 1))), random.random((count, 1))
        points = (1 - along) * first + along * ((1 - across) * second + across * third)
        return np.column_stack([points, np.full(count, self.level)])
