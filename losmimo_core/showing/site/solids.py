"""Things to draw with faces, to scale. Many of one kind share one array, so that they can be painted at once."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from losmimo_core.basics.arrays import Axes, FacePoints, Indices, Points, Reals, unit_vectors

SolidRole = Literal["wall", "obstacle", "antenna", "terrain", "water", "cover", "tower"]

_BOX_FACES = [[3, 2, 1, 0], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]]


@dataclass(frozen=True, eq=False)
class Solids:
    """Convex `faces` (F, corners, 3) [m]. `owners` (F,) gives each face's row in `names`.

    Solids that are `is_closed` list each face's corners anticlockwise as seen from outside, and have no visible
    inside. The others are sheets, seen from both sides. `crests` (K, 2, 3) are lines along their upper edges.
    """

    role: SolidRole
    names: Sequence[str]
    faces: Points
    owners: Indices
    is_closed: bool = False
    crests: Points | None = None

    @property
    def normals(self) -> Reals:
        first, second, third, fourth = (self.faces[:, self.faces.shape[1] * part // 4] for part in range(4))
        return unit_vectors(np.cross(third - first, fourth - second))


def boxes(role: SolidRole, names: Sequence[str], corners: Points) -> Solids:
    """Return boxes from `corners` (K, 8, 3): the lower four anticlockwise, then those above them."""
    owners = np.arange(len(corners)).repeat(len(_BOX_FACES))
    return Solids(role, names, corners[:, _BOX_FACES].reshape(-1, 4, 3), owners, is_closed=True)


def sheets(role: SolidRole, names: Sequence[str], ends: Reals, bottom: float, top: float, longest: float) -> Solids:
    """Return upright sheets between `ends` (K, 2, 2), in pieces of at most `longest` [m], which sort well by depth."""
    runs = ends[:, 1] - ends[:, 0]
    counts = np.maximum(np.ceil(np.linalg.norm(runs, axis=1) / longest), 1).astype(int)
    owners = np.arange(len(ends)).repeat(counts)
    numbers = np.arange(len(owners)) - (counts.cumsum() - counts)[owners]
    shares = (numbers[:, None] + np.array([0, 1, 1, 0])) / counts[owners, None]
    places = ends[owners, :1] + shares[..., None] * runs[owners, None]
    heights = np.broadcast_to([bottom, bottom, top, top], shares.shape)
    crests = np.dstack([ends, np.full((len(ends), 2), top)])
    return Solids(role, names, np.dstack([places, heights]), owners, crests=crests)


def plates(role: SolidRole, names: Sequence[str], centres: Points, axes: Axes, outline: FacePoints) -> Solids:
    """Return a flat plate about each of `centres` (N, 3), with this convex `outline` along the first two `axes`."""
    return Solids(role, names, centres[:, None] + outline @ axes[..., :2, :], np.arange(len(centres)))


def mesh(role: SolidRole, name: str, grid: Points) -> Solids:
    """Return one surface through a `grid` (rows, columns, 3) of points. Cells with a NaN corner are left out."""
    faces = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2).reshape(-1, 4, 3)
    faces = faces[np.isfinite(faces).all(axis=(1, 2))]
    return Solids(role, [name], faces, np.zeros(len(faces), int))
