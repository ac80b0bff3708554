"""The holes by which antennas are fixed to their mount."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Mask
from losmimo_core.world.mounts.body import ROUNDING, Body
from losmimo_core.world.mounts.mount import Mount

_NEIGHBOURS_CHECKED = 8


@dataclass(frozen=True, eq=False)
class Fixings:
    """`places` (N, K, 2) are u and v [m] of the K holes of each of N antennas, and `diameters` (K) their sizes."""

    places: FacePoints
    diameters: Lengths

    def off_area(self, mount: Mount) -> Mask:
        """Whether any part of each hole (N, K) is off the area. A rail has no width: only its ends count."""
        lower, upper = mount.area_box()
        places = np.where(upper > lower, self.places, lower)
        return np.column_stack([drilled.off_area(places[:, k]) for k, drilled in enumerate(self._as_bodies(mount))])

    def kept_out(self, mount: Mount) -> Mask:
        """Whether any part of each hole (N, K) is in a keep-out."""
        mounts = self._as_bodies(mount)
        return np.column_stack([drilled.kept_out(self.places[:, k]) for k, drilled in enumerate(mounts)])

    def run_together(self) -> Mask:
        """Whether each hole (N, K) cuts into another."""
        from scipy.spatial import cKDTree

        places = self.places.reshape(-1, 2)
        if len(places) < 2:
            return np.zeros(self.places.shape[:2], bool)
        radii = np.tile(self.diameters / 2, len(self.places))
        gaps, rows = cKDTree(places).query(places, min(len(places), _NEIGHBOURS_CHECKED))
        is_other = rows != np.arange(len(places))[:, None]
        cuts = is_other & (gaps < radii[:, None] + radii[rows] - ROUNDING)
        return np.asarray(cuts.any(axis=1).reshape(self.places.shape[:2]))

    def _as_bodies(self, mount: Mount) -> list[Mount]:
        """Return the mount as each hole meets it: as a round body."""
        return [replace(mount, body=Body((size, size), is_round=True)) for size in self.diameters.tolist()]


def fixings_of(face: FacePoints, holes: Sequence[Sequence[float]]) -> Fixings:
    """Return the holes of antennas at `face` (N, 2). `holes` are one antenna's, each u, v and diameter [m]."""
    pattern = np.array(holes, float)
    return Fixings(face[:, None] + pattern[:, :2], pattern[:, 2])
