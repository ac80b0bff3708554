"""The ground along a hop, and around it."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Lengths, Reals, frozen


@dataclass(frozen=True, eq=False)
class Profile:
    """Read-only metres: `distances` rise from 0, `ground` is above sea level, and `cover` stands on the ground.

    The Earth's bulge is not in it.
    """

    distances: Lengths
    ground: Lengths
    cover: Lengths

    def __post_init__(self) -> None:
        for name in ("distances", "ground", "cover"):
            object.__setattr__(self, name, frozen(getattr(self, name)))

    @property
    def length(self) -> float:
        return float(self.distances[-1])

    def flooded(self) -> "Profile":
        """Return the profile with water up to sea level, for terrain that holds the depths of the sea."""
        return Profile(self.distances, np.maximum(self.ground, 0.0), self.cover)


@dataclass(frozen=True, eq=False)
class Relief:
    """Heights above sea level [m], NaN where unknown, with a row for each of `norths` and a column for each of `easts`.

    Both rise, in metres from the hop's first place on its azimuthal equidistant map, where the hop is a straight
    line of its true length and bearing to `far_end` (east, north). `latitudes` and `longitudes` [deg] are each node's.
    """

    easts: Lengths
    norths: Lengths
    heights: Lengths
    latitudes: Reals
    longitudes: Reals
    far_end: tuple[float, float]
