"""Leads a climb along the edge of the minimums, by an augmented Lagrangian. Each result is then judged exactly."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import FacePoints
from losmimo_core.designs.search.goal import Goal
from losmimo_core.designs.search.rules import Faces

_USUAL_UNIT = 0.03
_FINEST_UNIT = 1e-3
_SPARE = 0.004
_MOST_LEAD = 12.0
_SOFT_EDGE = 0.004  # of the size: antennas this near an array's edge share in its extent


@dataclass
class _Minimum:
    """A shortfall counts in `unit`s of the figure. A climb aims `lead` units high, and so comes to rest on `least`."""

    least: float
    unit: float
    lead: float = 0.05
    _stride: float = 1.0
    _last_miss: float = 0.0

    def penalty(self, figure: float) -> tuple[float, float]:
        """Return it and its slope. It is a square near the minimum, and grows only linearly far from it."""
        short = max((self.least - figure) / self.unit + self.lead, 0.0)
        root = math.hypot(1, short)
        return 2 * (root - 1), -2 * short / root / self.unit

    def learn(self, figure: float) -> None:
        """The real figure may be a staircase, which a fixed stride would leap over to and fro."""
        miss = (self.least - figure) / self.unit + _SPARE
        self._stride = max(self._stride / 2, 0.05) if miss * self._last_miss < 0 else min(1.5 * self._stride, 1.0)
        self._last_miss = miss
        self.lead = float(np.clip(self.lead + np.clip(miss, -self._stride, self._stride), 0.0, _MOST_LEAD))


class Steering:
    """Unless it `follows_aim`, a climb only tries to reach the minimums. `room` is how far, as a share, a figure can
    rise above its minimum, where that is known."""

    def __init__(self, goal: Goal, room: float | None = None) -> None:
        room = room or _USUAL_UNIT
        self._goal, self.follows_aim = goal, True
        self._weight = 1.0 if goal.aim == "size" else 0.15
        self._minimums = {}
        for name, least in goal.minimums.items():
            headroom = goal.merits[name].ceiling / least - 1 if name == "rank" else room
            self._minimums[name] = _Minimum(least, least * max(min(headroom, room), _FINEST_UNIT))

    @property
    def shrinks(self) -> bool:
        return self._goal.aim == "size" and self.follows_aim

    def loss(self, scale: float, figures: Mapping[str, float]) -> tuple[float, dict[str, float]]:
        """Return the figures' part of what a climb makes least, with the aim in units of `scale`, and its slopes."""
        total, slopes = 0.0, dict.fromkeys(figures, 0.0)
        if self.follows_aim and self._goal.aim in figures:
            total, slopes[self._goal.aim] = -figures[self._goal.aim] / scale, -1 / scale
        for name, minimum in self._minimums.items():
            penalty, slope = minimum.penalty(figures[name])
            total += self._weight * penalty
            slopes[name] += self._weight * slope
        return total, slopes

    def learn(self, figures: Mapping[str, float]) -> None:
        """Take in the real figures of where a climb has ended."""
        if self.follows_aim:
            for name, minimum in self._minimums.items():
                minimum.learn(figures[name])


def soft_size(faces: Faces, usual: float) -> tuple[float, dict[str, FacePoints]]:
    """Return a smooth stand-in for the arrays' size, in units of the `usual` one [m], and its gradient."""
    softness = _SOFT_EDGE * usual
    squares, gradients = 1e-12 * usual**2, {}
    for end, face in faces.items():
        both_ways = np.stack([face, -face]) / softness
        furthest = both_ways.max(axis=1, keepdims=True)
        weights = np.exp(both_ways - furthest)
        sums = weights.sum(axis=1, keepdims=True)
        extents = softness * (furthest + np.log(sums / len(face))).sum(axis=(0, 1))
        shares = weights / sums
        squares += float(extents @ extents)
        gradients[end] = extents * (shares[0] - shares[1])
    size = math.sqrt(squares)
    return size / usual, {end: gradient / (size * usual) for end, gradient in gradients.items()}
