"""The room that one antenna takes up on its mount."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Mask

ROUNDING = 1e-10
"""Metres by which a limit may seem broken before it counts."""


@dataclass(frozen=True)
class Body:
    """A rectangle of `size` [m] along axes 1 and 2 or, if `is_round`, the disc in that square. Size 0 is a point."""

    size: tuple[float, float] = (0.0, 0.0)
    is_round: bool = False

    @property
    def is_point(self) -> bool:
        return not any(self.size)

    @property
    def is_rectangle(self) -> bool:
        return not self.is_point and not self.is_round

    @property
    def half(self) -> Lengths:
        return np.array([self.size[0] / 2, self.size[1] / 2])

    @property
    def diameter(self) -> float:
        """Of the smallest circle round it."""
        return self.size[0] if self.is_round else float(np.hypot(*self.size))

    def boxed(self, margin: float) -> "Body":
        """Return the rectangle that holds this body with `margin` [m] to spare on each side."""
        return Body((self.size[0] + 2 * margin, self.size[1] + 2 * margin))

    def overlaps(self, offsets: FacePoints) -> Mask:
        """Whether two such bodies overlap when their centres are `offsets` (..., 2) apart. They may touch."""
        if self.is_round:
            return np.asarray(np.linalg.norm(offsets, axis=-1) < self.size[0] - ROUNDING)
        return np.asarray((np.abs(offsets) < np.array(self.size) - ROUNDING).all(axis=-1))

    def reaches_into(self, centres: FacePoints, lower: Lengths, upper: Lengths) -> Mask:
        """Whether the body at each of `centres` overlaps the rectangle from `lower` to `upper`."""
        beyond = np.maximum(lower - centres, centres - upper)
        if self.is_round:
            return np.asarray(np.linalg.norm(np.maximum(beyond, 0), axis=-1) < self.half[0] - ROUNDING)
        return np.asarray((beyond < self.half - ROUNDING).all(axis=-1))

    def border(self) -> FacePoints:
        """Return a closed line round the body, about its centre."""
        if not self.is_round:
            return box_border(-self.half, self.half)
        turn = np.linspace(0, 2 * np.pi, 33)
        return np.asarray(self.half * np.column_stack([np.cos(turn), np.sin(turn)]))


def box_border(lower: Lengths, upper: Lengths) -> FacePoints:
    """Return a rectangle's corners (5, 2), the first one twice."""
    (left, bottom), (right, top) = lower, upper
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]])
