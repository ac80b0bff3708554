"""The faces of a building's walls that look into it, each with a name. All is in the frame of the walls [m]."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from losmimo_core.basics.arrays import Axes, Vector
from losmimo_core.world.mounts.panel import STANDOFF
from losmimo_core.world.room.floor import open_floor
from losmimo_core.world.room.parts import PlanPoints, Walls

UNNAMED = "A wall"
SIDES = ("north", "east", "south", "west")
"""Of the floor plan: north is +y."""
_SHORTEST = 0.5
_PROBES = np.linspace(0.1, 0.9, 9)[:, None]
_UP = np.array([0.0, 0.0, 1.0])


@dataclass(frozen=True, eq=False)
class Face:
    """One side of the wall in `row`. Its `ends` (2, 2) are the left and the right one, seen from before it.

    `group` is what a plan calls it together with its like: "north wall", or a single wall's own name.
    """

    name: str
    group: str
    row: int
    ends: PlanPoints
    top: float

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))

    @property
    def axes(self) -> Axes:
        """Its antennas' own right, up and forward."""
        right = np.append(self.ends[0] - self.ends[1], 0.0) / self.length
        return np.array([right, _UP, np.cross(_UP, right)])

    @property
    def corner(self) -> Vector:
        """Where the plane of its antennas meets the floor, at its left end."""
        return np.asarray(np.append(self.ends[0], 0.0) + STANDOFF * self.axes[2])

    @property
    def line(self) -> PlanPoints:
        """That plane's two ends, seen from above."""
        return np.asarray(self.ends + STANDOFF * self.axes[2, :2])

    def gap(self, point: PlanPoints) -> float:
        """Return how far a point is from that line."""
        start, stop = self.line
        share = np.clip((point - start) @ (stop - start) / self.length**2, 0, 1)
        return float(np.linalg.norm(point - start - share * (stop - start)))


@lru_cache(maxsize=8)
def faces_of(walls: Walls) -> tuple[Face, ...]:
    """Return the faces from north round by east. With no floor between the walls, each has both of its own."""
    import shapely

    floor, found = open_floor(walls), []
    for row in np.flatnonzero(walls.lengths >= _SHORTEST):
        for ends in (walls.ends[row], walls.ends[row, ::-1]):
            face = Face("", "", int(row), ends, float(walls.tops[row]))
            probes = face.line[0] + _PROBES * (face.line[1] - face.line[0])
            if floor.is_empty or shapely.contains_xy(floor, *probes.T).any():
                found.append(_named(face, str(walls.names[row])))
    found.sort(key=lambda face: (_towards(face), *face.ends[0].round(3).tolist()))
    counts, seen = Counter(face.name for face in found), Counter[str]()
    numbered = []
    for face in found:
        seen[face.name] += 1
        numbered.append(replace(face, name=f"{face.name} {seen[face.name]}") if counts[face.name] > 1 else face)
    return tuple(numbered)


def _towards(face: Face) -> int:
    """Return the side of the room on which it stands, which is behind its antennas."""
    x, y, _ = -face.axes[2]
    return int(np.rint(np.arctan2(x, y) / (np.pi / 2))) % 4


def _named(face: Face, wall: str) -> Face:
    if wall == UNNAMED:
        name = f"{SIDES[_towards(face)]} wall"
        return replace(face, name=name, group=name)
    return replace(face, name=f"{wall}, {SIDES[(_towards(face) + 2) % 4]} side", group=wall)
