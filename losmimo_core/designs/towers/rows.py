"""The layouts that a tower carries: rows at any heights, and columns at any offsets, from shares between 0 and 1."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Mask, Reals
from losmimo_core.designs.search.cable import free_stretches
from losmimo_core.world.mounts.mount import Mount


class Shape(Protocol):
    @property
    def unknowns(self) -> int: ...

    def faces(self, shares: Reals) -> FacePoints:
        """Return B arrays (B, N, 2) for shares (B, unknowns)."""
        ...


@dataclass(frozen=True, eq=False)
class Rows:
    """`counts` antennas along u and v, at least `pitch` [m] apart, in the `box` (2, 2: lower and upper corner).

    Along the `centred` axes their mean is 0. An array that `hangs` has its top row at the top of the box.
    Along each axis it is at most as long as `longest` [m].
    """

    counts: tuple[int, int]
    pitch: Lengths
    box: Lengths
    centred: Mask
    hangs: bool = False
    longest: float = np.inf

    @property
    def slack(self) -> Lengths:
        """The room [m] along each axis that the least gaps leave over."""
        return np.asarray(self.box[1] - self.box[0] - (np.array(self.counts) - 1) * self.pitch)

    @property
    def unknowns(self) -> int:
        return sum(self.counts) - (self.counts[0] == 1)

    def faces(self, shares: Reals) -> FacePoints:
        vs = self._places(1, shares[:, : self.counts[1]])
        if self.hangs and not self.centred[1]:
            vs = vs + (self.box[1, 1] - vs[:, -1:])
        if self.counts[0] == 1:
            us = np.full((len(shares), 1), np.clip(0.0, *self.box[:, 0]))
        else:
            us = self._places(0, shares[:, self.counts[1] :])
        grid = np.broadcast_arrays(us[:, :, None], vs[:, None, :])
        return np.stack(grid, axis=-1).reshape(len(shares), -1, 2)

    def _places(self, axis: int, shares: Reals) -> Lengths:
        gaps = np.arange(self.counts[axis]) * self.pitch[axis]
        offsets = np.sort(shares, axis=1) * self.slack[axis]
        if (spare := max(self.longest - gaps[-1], 0.0)) < self.slack[axis]:
            # The top row keeps its place, and the others close up to it.
            drops = offsets[:, -1:] - offsets
            offsets = offsets[:, -1:] - drops * np.minimum(spare / np.maximum(drops[:, :1], 1e-12), 1)
        places = self.box[0, axis] + offsets + gaps
        return np.asarray(places - places.mean(axis=1, keepdims=True) if self.centred[axis] else places)


@dataclass(frozen=True, eq=False)
class RoundExisting:
    """`counts` antennas along u and v, of which one is the `mount`'s existing dish.

    The new rows and columns lie on either side, clear of it. They may crowd each other.
    """

    counts: tuple[int, int]
    mount: Mount

    @property
    def unknowns(self) -> int:
        return sum(self.counts) - 2

    def faces(self, shares: Reals) -> FacePoints:
        vs, us = self._places(1, shares[:, : self.counts[1] - 1]), self._places(0, shares[:, self.counts[1] - 1 :])
        grid = np.broadcast_arrays(us[:, :, None], vs[:, None, :])
        return np.stack(grid, axis=-1).reshape(len(shares), -1, 2)

    def _places(self, axis: int, shares: Reals) -> Lengths:
        assert self.mount.existing is not None
        existing = np.full((len(shares), 1), self.mount.existing[axis])
        stretches = free_stretches(self.mount, axis)
        if not len(stretches):
            return existing.repeat(self.counts[axis], axis=1)
        # Each side has an equal part of the shares, so that a short one is tried too.
        sides = np.minimum(shares * len(stretches), len(stretches) - 1).astype(int)
        along = shares * len(stretches) - sides
        new = stretches[sides, 0] + along * np.ptp(stretches, axis=1)[sides]
        return np.sort(np.hstack([existing, new]), axis=1)


@dataclass(frozen=True, eq=False)
class Rigid:
    """An array whose `face` is given, and which can only move up or down, between `lowest` and `highest` v [m]."""

    face: FacePoints
    lowest: float
    highest: float

    @property
    def unknowns(self) -> int:
        return 1

    def faces(self, shares: Reals) -> FacePoints:
        slack = max(self.highest - self.lowest - float(np.ptp(self.face[:, 1])), 0.0)
        lifts = self.lowest - self.face[:, 1].min() + shares * slack
        return np.asarray(self.face + lifts[..., None] * (0, 1))


def faces_of(shapes: Mapping[str, Shape], shares: Reals) -> dict[str, FacePoints]:
    """Return each end's arrays, for the shares (B, unknowns) of all ends side by side."""
    borders = np.cumsum([shape.unknowns for shape in shapes.values()])[:-1]
    parts = np.split(shares, borders, axis=1)
    return {end: shape.faces(part) for (end, shape), part in zip(shapes.items(), parts, strict=True)}
