"""The antenna that one end uses."""

import math
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from losmimo_core.basics.arrays import Axes, Directions, Points, Reals, Vector, cross, unit_vectors
from losmimo_core.world.mounts.panel import Panel, seats
from losmimo_core.world.patterns.formulas import Dish


class Pattern(Protocol):
    def field(self, directions: Directions) -> Reals:
        """Return the field over its peak, towards unit vectors (..., 3) given as right, up and forward."""
        ...


@dataclass(frozen=True, eq=False)
class Element:
    """`frame` (..., 3, 3) holds the array's right, up and forward, for someone who looks along its boresight.

    With a `target` (..., 3) each antenna aims at that point; without, all look forward. No `pattern` is isotropic.
    """

    pattern: Pattern | None
    gain_db: float
    feeder_loss_db: float
    frame: Axes
    target: Vector | None
    diameter: float = 0.0
    """Of a dish's or a horn's aperture [m]; 0 for other antennas."""
    has_gain_by_diameter: bool = False
    surfaces: tuple[Panel, ...] = ()
    """With these, each antenna has the frame of the one that carries it."""

    def at_frequency(self, old_hz: float, new_hz: float) -> "Element":
        """Return the element at another frequency. A gain from the diameter follows it, and a stated one stays."""
        gain = self.gain_db + 20 * math.log10(new_hz / old_hz) if self.has_gain_by_diameter else self.gain_db
        pattern = Dish(gain, new_hz) if isinstance(self.pattern, Dish) else self.pattern
        return replace(self, gain_db=gain, pattern=pattern)

    def aimed_at(self, far: Points) -> "Element":
        """Return the element aimed at the middle of the `far` antennas (..., N, 3), if it is one that is aimed."""
        return self if self.target is None else replace(self, target=far.mean(axis=-2))

    def frames(self, positions: Points) -> Axes:
        """Return each antenna's own right, up and forward, shape (..., N or 1, 3, 3)."""
        frame = self.frame[..., None, :, :]
        if self.surfaces:
            frame = np.array([panel.axes for panel in self.surfaces])[seats(self.surfaces, positions)]
        if self.target is None:
            return frame
        forward = unit_vectors(self.target[..., None, :] - positions)
        # The small term decides where an antenna looks along its array's own up.
        right = unit_vectors(cross(forward, frame[..., 1, :]) + 1e-12 * frame[..., 0, :])
        return np.stack([right, cross(right, forward), forward], axis=-2)

    def boresights(self, positions: Points) -> Directions:
        """Return the unit vector (..., N, 3) along which each antenna looks."""
        return self.frames(positions)[..., 2, :] + np.zeros_like(positions)


def in_own_frames(frames: Axes, outwards: Directions) -> Directions:
    """Return K directions from each antenna (..., N, K, 3) as right, up and forward of that antenna."""
    return outwards @ frames.swapaxes(-1, -2)
