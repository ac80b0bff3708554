"""Walls and obstacles, held as arrays with a row for each. Lengths are in metres, in the link frame."""

from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np

from losmimo_core.basics.arrays import (
    Angles,
    Array,
    Directions,
    Indices,
    Lengths,
    Levels,
    Mask,
    Points,
    Reals,
    unit_vectors,
)

OPAQUE_DB = 160.0
"""The loss that stands for opaque. It is finite, so that a blocked channel keeps numbers to compute with."""
TOUCHING = 1e-3
"""Things that are closer than this [m] touch."""

PlanPoints = Reals
"""x and y [m], shape (..., 2)."""

_CORNER_SIGNS = np.array([[x, y, z] for z in (-1, 1) for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))])


@dataclass(frozen=True, eq=False)
class _Rows:
    """`losses` [dB] are those straight through."""

    names: Array
    losses: Levels

    def __len__(self) -> int:
        return len(self.names)

    def take(self, rows: Indices | Mask) -> Self:
        return replace(self, **{field.name: getattr(self, field.name)[rows] for field in fields(self)})

    def plus(self, other: Self) -> Self:
        names = [field.name for field in fields(self)]
        return replace(self, **{name: np.concatenate([getattr(self, name), getattr(other, name)]) for name in names})


@dataclass(frozen=True, eq=False)
class Walls(_Rows):
    """Upright sheets between `ends` (K, 2, 2), from the floor up to z = `tops`, which is inf at the ceiling.

    `materials` holds a `Material` for each wall that reflects, and None for the others.
    """

    ends: PlanPoints
    tops: Lengths
    materials: Array

    @cached_property
    def runs(self) -> PlanPoints:
        return self.ends[:, 1] - self.ends[:, 0]

    @cached_property
    def lengths(self) -> Lengths:
        return np.asarray(np.linalg.norm(self.runs, axis=-1))

    @cached_property
    def normals(self) -> Directions:
        """Level, to the left of each wall's run, shape (K, 3)."""
        runs = self.runs
        return unit_vectors(np.stack([-runs[:, 1], runs[:, 0], np.zeros(len(self))], axis=-1))

    @cached_property
    def is_opaque(self) -> Mask:
        """Whether nothing passes through or over each wall."""
        return (self.losses >= OPAQUE_DB) & np.isinf(self.tops)


@dataclass(frozen=True, eq=False)
class Boxes(_Rows):
    """Upright boxes of `sizes` (K, 3) about `centres` (K, 3), turned anticlockwise by `rotations`, seen from above."""

    centres: Points
    sizes: Lengths
    rotations: Angles

    @cached_property
    def axes(self) -> Reals:
        """Each box's own x, y and z as rows, shape (K, 3, 3)."""
        cos, sin, zero = np.cos(self.rotations), np.sin(self.rotations), np.zeros(len(self))
        return np.moveaxis(np.array([[cos, sin, zero], [-sin, cos, zero], [zero, zero, zero + 1]]), -1, 0)

    @cached_property
    def corners(self) -> Points:
        """The four lower corners anticlockwise, then those above them, shape (K, 8, 3)."""
        return np.asarray(self.centres[:, None] + (_CORNER_SIGNS * self.sizes[:, None] / 2) @ self.axes)

    @cached_property
    def bottoms(self) -> Lengths:
        return self.centres[:, 2] - self.sizes[:, 2] / 2

    @cached_property
    def tops(self) -> Lengths:
        return self.centres[:, 2] + self.sizes[:, 2] / 2

    def in_own_frames(self, points: Points) -> Points:
        """Return points (N, 3) as each box sees them, shape (N, K, 3)."""
        return np.asarray(np.einsum("nki,kji->nkj", points[:, None] - self.centres, self.axes))

    def hold(self, points: Points) -> Mask:
        """Return whether each point (N, 3) is inside each box, shape (N, K). A box's skin is outside."""
        return np.asarray((np.abs(self.in_own_frames(points)) < self.sizes / 2 - TOUCHING / 10).all(axis=-1))


def no_walls() -> Walls:
    return Walls(np.zeros(0, object), np.zeros(0), np.zeros((0, 2, 2)), np.zeros(0), np.zeros(0, object))


def cross(first: PlanPoints, second: PlanPoints) -> Reals:
    """Return the z of the cross product: positive where `second` points to the left of `first`."""
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]
