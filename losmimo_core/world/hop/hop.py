"""An outdoor hop: the ground between two towers, and how the air bends the rays over it."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from losmimo_core.basics.arrays import Lengths, Points, Vector
from losmimo_core.world.hop.clearance import ClearanceRules, clearance_rules
from losmimo_core.world.hop.terrain import Profile

_OUTLINE_POINTS = 401
_OUTLINE_MARGIN = 0.3  # m


@dataclass(frozen=True, eq=False)
class Tower:
    """One end's array `centre` in the link frame, its `height` above the `ground`, and that above sea level [m].

    `place` is the latitude and longitude [deg], and `bearing` [rad] that of the far end, from true north.
    """

    centre: Vector
    height: float
    ground: float
    place: tuple[float, float] | None
    bearing: float | None

    @property
    def altitude(self) -> float:
        """Of the centre, above sea level."""
        return self.ground + self.height

    def heights(self, points: Points) -> Lengths:
        """Return how high link-frame points on this tower stand above its ground."""
        return np.asarray(self.height + points[..., 2] - self.centre[2])

    def altitudes(self, points: Points) -> Lengths:
        """Return how high they stand above sea level."""
        return self.ground + self.heights(points)


@dataclass(frozen=True, eq=False)
class Hop:
    """`k` multiplies the Earth's radius; `k_range` is the range that a worst case covers, the lower first.

    `sea_share` of the path, from 0 to 1, lies over the sea. Unless `is_surveyed`, the ground is an assumed smooth one.
    """

    profile: Profile
    tx: Tower
    rx: Tower
    k: float
    k_range: tuple[float, float] | None
    sea_share: float
    is_surveyed: bool

    def tower(self, end: str) -> Tower:
        return self.tx if end == "tx" else self.rx

    @property
    def latitude(self) -> float | None:
        """Of the path's middle [rad]."""
        if self.tx.place is None or self.rx.place is None:
            return None
        return float(np.radians(self.tx.place[0] + self.rx.place[0]) / 2)

    @property
    def terrain(self) -> tuple[Lengths, Lengths, Lengths]:
        """The profile's distances, ground and cover."""
        return self.profile.distances, self.profile.ground, self.profile.cover

    @cached_property
    def outline(self) -> tuple[Lengths, Lengths, Lengths]:
        """The same with only the highest point of each short stretch, for what is worked out many times."""
        distances, ground, cover = self.terrain
        if len(distances) <= _OUTLINE_POINTS:
            return self.terrain
        tops = ground + cover
        borders = np.linspace(1, len(distances) - 1, _OUTLINE_POINTS - 1).astype(int)
        kept = [0, *(start + tops[start:stop].argmax() for start, stop in pairwise(borders)), len(distances) - 1]
        return distances[kept], ground[kept], cover[kept]

    def lowest(self, tx: Points, rx: Points) -> tuple[Lengths, Lengths]:
        """Return the lowest antenna's height above sea level at each end, for positions (..., N, 3)."""
        return self.tx.altitudes(tx).min(axis=-1), self.rx.altitudes(rx).min(axis=-1)

    def middles(self, tx: Points, rx: Points) -> tuple[float, float]:
        """Return the mean height above sea level of each end's antennas (N, 3)."""
        return float(self.tx.altitudes(tx).mean()), float(self.rx.altitudes(rx).mean())

    def rules(self, tx: Points, rx: Points, wavelength: float) -> ClearanceRules:
        """Return how the lowest pair meets ITU-R P.530's rules of clearance."""
        return clearance_rules(*self.terrain, *self.lowest(tx, rx), wavelength, self.latitude)

    def quick_shortfall(self, tx: Points, rx: Points, wavelength: float) -> Lengths:
        """Return the rules' shortfall [m] on the outline, with a margin for the points that it leaves out."""
        margin = _OUTLINE_MARGIN if len(self.profile.distances) > _OUTLINE_POINTS else 1e-6
        return clearance_rules(*self.outline, *self.lowest(tx, rx), wavelength, self.latitude).shortfall + margin
