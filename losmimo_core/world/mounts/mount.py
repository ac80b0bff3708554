"""What every kind of mount answers. Points are u and v [m] of antennas' centres on the array's face."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Indices, Lengths, Mask, Reals
from losmimo_core.basics.geometry import closest_pair, nearest_neighbours
from losmimo_core.world.mounts.body import ROUNDING, Body, box_border

Shape = tuple[Literal["area", "keep-out"], FacePoints]
"""A closed line to draw, and what it bounds."""

_DIAGONALS = np.array([[-1, -1], [-1, 1], [1, -1], [1, 1]])
_FAR = 1e9
_SAME_PLACE = 1e-6  # m


def _whole_plane() -> Lengths:
    return np.array([[-np.inf, -np.inf], [np.inf, np.inf]])


@dataclass(frozen=True, eq=False, kw_only=True)
class Mount(ABC):
    """An area, less `keep_outs` (K, 4: lower and upper corner), on which each antenna's whole `body` must lie.

    Centres stay `min_spacing` apart, on multiples of `grid`, and in `window` (2, 2), a box that `within` sets.
    No two are more than `max_separation` apart. An antenna that stands at the `existing` place breaks no limit.
    A kind of mount supplies the area: the abstract methods.
    """

    keep_outs: Lengths = field(default_factory=lambda: np.empty((0, 4)))
    min_spacing: float = 0.0
    max_separation: float = np.inf
    existing: FacePoints | None = None
    grid: float | None = None
    body: Body = field(default_factory=Body)
    window: Lengths = field(default_factory=_whole_plane)

    @abstractmethod
    def area_box(self) -> Lengths:
        """Return the lower and upper corner (2, 2) of the box round the area; infinite on an open side."""

    @abstractmethod
    def off_area(self, face: FacePoints) -> Mask:
        """Whether an antenna at each point sticks out of the area."""

    @abstractmethod
    def nearest(self, face: FacePoints, margin: float = 0.0) -> FacePoints:
        """Return the nearest allowed places (N, 2), `margin` [m] from all edges if possible. The grid is left aside."""

    @abstractmethod
    def stretches(self, axis: int, level: float) -> Lengths:
        """Return the allowed stretches (K, 2: from, to; in order) of the line along `axis`, at `level` across it."""

    @abstractmethod
    def borders(self) -> list[FacePoints]:
        """Return the area's edge as closed lines; none for an endless area."""

    @abstractmethod
    def cut_to(self, box: Lengths) -> Self:
        """Return the mount with the part of its area that lies in a box (2, 2)."""

    def resized(self, size: Lengths) -> Self | None:
        """Return the mount with an area of another `size`, or None for a kind that a size does not describe."""
        return None

    @cached_property
    def centres_box(self) -> Lengths:
        """The area's box less half a body. An area with no width is a rail, which carries the centres."""
        lower, upper = self.area_box()
        inset = np.where(upper > lower, self.body.half, 0.0)
        return np.array([lower + inset, upper - inset])

    @cached_property
    def box(self) -> Lengths:
        """The lower and upper corner (2, 2) of the box that holds every allowed centre."""
        lower, upper = np.maximum(self.centres_box[0], self.window[0]), np.minimum(self.centres_box[1], self.window[1])
        return np.array([lower, np.maximum(lower, upper)])

    @cached_property
    def lower(self) -> Lengths:
        return np.asarray(self.box[0])

    @cached_property
    def upper(self) -> Lengths:
        return np.asarray(self.box[1])

    @cached_property
    def size(self) -> Lengths:
        return self.upper - self.lower

    @cached_property
    def pitch(self) -> Lengths:
        """The least step between neighbours in a row along each axis."""
        return np.maximum(self.min_spacing, self.body.size)

    @property
    def is_plain(self) -> bool:
        """Whether every place in the box is allowed."""
        return False

    @cached_property
    def barriers(self) -> Lengths:
        """The keep-outs as they act (K, 2, 2). A flat one, as drawn for a line, blocks that stretch whole."""
        corners = self.keep_outs.reshape(-1, 2, 2)
        is_flat = corners[:, :1] == corners[:, 1:]
        return np.where(is_flat, [[-_FAR], [_FAR]], corners)

    def shapes(self) -> list[Shape]:
        """Return what to draw."""
        areas: list[Shape] = [("area", border) for border in self.borders()]
        keep_outs: list[Shape] = [("keep-out", box_border(row[:2], row[2:])) for row in self.keep_outs]
        return areas + keep_outs

    def within(self, lower: Lengths, upper: Lengths) -> Self:
        """Return the part of this mount whose centres lie in a box."""
        return replace(self, window=np.array([np.maximum(self.window[0], lower), np.minimum(self.window[1], upper)]))

    def symmetric(self, axis: int) -> Self:
        """Return the part whose mirror image, with the coordinate along `axis` reversed, is allowed too."""
        flip = mirror(axis)
        images = np.sort(self.keep_outs.reshape(-1, 2, 2) * flip, axis=1).reshape(-1, 4)
        lower, upper = np.sort(self.box * flip, axis=0)
        return replace(self, keep_outs=np.concatenate([self.keep_outs, images])).within(lower, upper)

    def outside(self, face: FacePoints) -> Mask:
        return self.off_area(face) | beyond(face, self.window)

    def kept_out(self, face: FacePoints) -> Mask:
        """Whether each antenna is in a keep-out. A point may stand on an edge only if free area borders it there."""
        if not len(self.keep_outs):
            return np.zeros(face.shape[:-1], bool)
        touches = self._covered(face, self.body.boxed(4 * ROUNDING) if self.body.is_point else self.body)
        if not self.body.is_point or not touches.any():
            return touches
        # On a seam, or where a keep-out meets the area's edge, every small step ends in a keep-out or off the area.
        points = face[touches]
        steps = points[:, None] + 30 * ROUNDING * _DIAGONALS * (self.size > 0)
        leaves_area = self.outside(steps) & ~self.outside(points)[:, None]
        is_shut = leaves_area | self._covered(steps, self.body.boxed(2 * ROUNDING))
        kept_out = touches.copy()
        kept_out[touches] = is_shut.all(axis=1)
        return kept_out

    def _covered(self, face: FacePoints, body: Body) -> Mask:
        covered = np.zeros(face.shape[:-1], bool)
        for lower, upper in self.barriers:
            covered |= body.reaches_into(face, lower, upper)
        return covered

    def off_grid(self, face: FacePoints) -> Mask:
        return np.asarray((np.abs(face - self.snapped(face)) > 1e-7 * (self.grid or 0)).any(axis=-1))

    def blocked(self, face: FacePoints) -> Mask:
        """Return, for each point (..., 2), whether no antenna may stand there."""
        blocked = self.outside(face) | self.kept_out(face)
        blocked = blocked | self.off_grid(face) if self.grid else blocked
        return blocked if self.existing is None else blocked & ~self.is_existing(face)

    def is_existing(self, face: FacePoints) -> Mask:
        """Return, for each point (..., 2), whether it is the existing antenna's place."""
        if self.existing is None:
            return np.zeros(face.shape[:-1], bool)
        return np.asarray((np.abs(face - self.existing) <= _SAME_PLACE).all(axis=-1))

    def beyond_cable(self, face: FacePoints) -> Lengths:
        """Return by how much [m] each antenna (..., N, 2) is too far from another of its array; 0 if it is not."""
        if np.isinf(self.max_separation):
            return np.zeros(face.shape[:-1])
        distances = np.linalg.norm(face[..., :, None, :] - face[..., None, :, :], axis=-1)
        return np.asarray(np.maximum(distances.max(axis=-1) - self.max_separation - ROUNDING, 0))

    def too_close(self, distance: Lengths | float) -> Mask:
        """Whether two antennas this far apart are too close, whichever way they lie."""
        return np.asarray(distance < max(self.pitch.min() * (1 - 1e-10), 1e-300))

    def clashes(self, offsets: FacePoints) -> Mask:
        """Whether two antennas that lie `offsets` (..., 2) apart are too close."""
        too_close = self.too_close(np.sqrt((offsets**2).sum(axis=-1)))
        return too_close | self.body.overlaps(offsets) if self.body.is_rectangle else too_close

    def crowded(self, face: FacePoints) -> Mask:
        """Return, for each antenna of an array (N, 2), whether it is too close to another."""
        if len(face) < 2:
            return np.zeros(len(face), bool)
        crowded = self.too_close(nearest_neighbours(face)[0])
        if self.body.is_rectangle:
            crowded[self.overlapping(face)] = True
        return crowded

    def overlapping(self, face: FacePoints) -> Indices:
        """Return the rows (K, 2) of the pairs whose rectangular bodies overlap."""
        return overlapping_pairs(face, np.array(self.body.size) - ROUNDING)

    def allows(self, face: FacePoints) -> bool:
        """Whether a whole array (N, 2) keeps every limit."""
        if self.blocked(face).any() or self.too_close(closest_pair(face)[0]) or self.beyond_cable(face).any():
            return False
        return not (self.body.is_rectangle and len(self.overlapping(face)))

    def clipped(self, face: FacePoints) -> FacePoints:
        return np.minimum(np.maximum(face, self.lower), self.upper)

    def snapped(self, face: FacePoints) -> FacePoints:
        return np.asarray(np.rint(face / self.grid) * self.grid) if self.grid else face


def mirror(axis: int) -> Reals:
    """Return the factors on u and v that reverse the coordinate along `axis`."""
    return np.where(np.arange(2) == axis, -1.0, 1.0)


def beyond(face: FacePoints, box: Lengths) -> Mask:
    """Whether each point lies outside a box (2, 2)."""
    return np.asarray(((face < box[0] - ROUNDING) | (face > box[1] + ROUNDING)).any(axis=-1))


def overlapping_pairs(face: FacePoints, size: Lengths) -> Indices:
    """Return the rows (K, 2) of the points that lie within `size` of each other along both axes."""
    from scipy.spatial import cKDTree

    return np.asarray(cKDTree(face / size).query_pairs(1.0, p=np.inf, output_type="ndarray"))
