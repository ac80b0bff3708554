"""An end is one or more flat panels, each with its own frame and limits."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Axes, FacePoints, Indices, Lengths, Points, Vector
from losmimo_core.world.mounts.mount import Mount

STANDOFF = 0.1
"""An antenna on a wall or the ceiling has its centre this far [m] before it."""
CEILING = "ceiling"


@dataclass(frozen=True, eq=False)
class Panel:
    """The plane of antennas' centres through `centre` [m, link frame], whose u and v run along the first two `axes`.

    On a building's surface the third axis faces the room, and `extent` (2, 2) is the box round the whole surface.
    A wall's u is 0 at its left end, seen from the room, and falls to the right; its v is the height above the floor.
    The ceiling's u and v run along most of the walls, u nearer to +x, from the corner of the box round the floor.
    """

    name: str
    centre: Vector
    axes: Axes
    mount: Mount
    extent: Lengths

    def local(self, positions: Points) -> Points:
        """Return u, v and the distance before the plane (..., 3)."""
        return np.asarray((positions - self.centre) @ self.axes.T)

    def point(self, face: FacePoints) -> Points:
        return np.asarray(self.centre + face @ self.axes[:2])

    def gaps(self, positions: Points) -> Lengths:
        """Return how far (...) each point is from this part of the plane."""
        local = self.local(positions)
        beside = local[..., :2] - np.clip(local[..., :2], *self.extent)
        return np.asarray(np.sqrt((beside**2).sum(axis=-1) + local[..., 2] ** 2))


def seats(panels: Sequence[Panel], positions: Points) -> Indices:
    """Return for each antenna (..., 3) the row of the panel that carries it: the nearest."""
    return np.asarray(np.argmin([panel.gaps(positions) for panel in panels], axis=0))
