"""The antennas that freeform moves at one end, and how pinning and mirror symmetry give the rest."""

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.rules import Centring
from losmimo_core.world.mounts.mount import Mount, mirror
from losmimo_core.world.mounts.packing import SAFETY
from losmimo_core.world.mounts.placing import legalise, shifted_in_sum

ALLOW_ANY_LAYOUT = Fix("Allow any layout", {"design.symmetric": None})
_NOBODY = np.empty((0, 2))
_A_LONG_ROW = 256


class Movers:
    """All antennas move, each on `mount`; subclasses move only some, and keep them clear of the `fixed` ones."""

    fixed: FacePoints = _NOBODY
    copies = 1
    """How many antennas of the array follow each mover."""

    def __init__(self, mount: Mount, centring: Centring) -> None:
        self.mount, self._centring = mount, centring

    def pick(self, face: FacePoints) -> FacePoints:
        """Return the movers' u and v, taken from a whole array."""
        return face

    def whole(self, movers: FacePoints) -> FacePoints:
        """Return the whole array (..., N, 2) for the movers' u and v."""
        return movers

    def fold(self, gradient: FacePoints) -> FacePoints:
        """Return the derivative by the movers, given that by the whole array."""
        return gradient

    def centred(self, movers: FacePoints) -> FacePoints:
        """Return the movers (..., N, 2) slid together until the array's mean is in place, whatever the limits."""
        if not self._centring.axes.any():
            return movers
        return np.asarray(movers - self._excess(movers)[..., None, :] / movers.shape[-2])

    def legal(self, movers: FacePoints) -> FacePoints | None:
        """Return the nearest places that keep the limits and the array's mean exactly; None if none were found."""
        movers = self.centred(movers)
        if len(movers) > _A_LONG_ROW and self.mount.size.min() == 0:
            movers = _spread_along(self.mount, movers)
        placed = legalise(self.mount, movers, self.fixed)
        if placed is None or self._centring.is_kept(self.whole(placed)):
            return placed
        return shifted_in_sum(self.mount, placed, self.fixed, -self._excess(placed))

    def _excess(self, movers: FacePoints) -> Lengths:
        """Return by how much the sum of the movers' u and v is too large."""
        face = self.whole(movers)
        return np.asarray(self._centring.error(face) * face.shape[-2] / self.copies)


class _Unpinned(Movers):
    def __init__(self, mount: Mount, centring: Centring, face: FacePoints, pinned: tuple[int, ...]) -> None:
        super().__init__(mount, centring)
        self._face, self._moves = face, ~np.isin(np.arange(1, len(face) + 1), pinned)
        self.fixed = face[~self._moves]

    def pick(self, face: FacePoints) -> FacePoints:
        return np.asarray(face[self._moves])

    def whole(self, movers: FacePoints) -> FacePoints:
        face = np.broadcast_to(self._face, (*movers.shape[:-2], *self._face.shape)).copy()
        face[..., self._moves, :] = movers
        return face

    def fold(self, gradient: FacePoints) -> FacePoints:
        return self.pick(gradient)


class _OneHalf(Movers):
    """The antennas on the positive side. An odd one stands on the mirror line, as near the centre as it may."""

    copies = 2

    def __init__(self, mount: Mount, centring: Centring, count: int) -> None:
        self._axis = int(mount.size[0] == 0)
        self._flip = mirror(self._axis)
        both_sides, is_mirrored = mount.symmetric(self._axis), self._flip < 0
        if count % 2:
            self.fixed = _on_mirror_line(both_sides, self._axis)
        # Half a gap from the line keeps an antenna clear of its own image.
        nearest = max(mount.pitch[self._axis] / 2, 1e-7 * mount.size.max())
        super().__init__(both_sides.within(np.where(is_mirrored, nearest, -np.inf), both_sides.upper), centring)

    def pick(self, face: FacePoints) -> FacePoints:
        in_order = face[np.argsort(face[:, self._axis], kind="stable")]
        return np.asarray(in_order[len(face) - len(face) // 2 :])

    def whole(self, movers: FacePoints) -> FacePoints:
        middle = np.broadcast_to(self.fixed, (*movers.shape[:-2], *self.fixed.shape))
        return np.concatenate([movers[..., ::-1, :] * self._flip, middle, movers], axis=-2)

    def fold(self, gradient: FacePoints) -> FacePoints:
        half = len(gradient) // 2
        by_images = gradient[:half][::-1] * self._flip
        return np.asarray(gradient[-half:] + by_images)


def _spread_along(line: Mount, points: FacePoints) -> FacePoints:
    """Return the nearest points on a line that keep the least gap. Parting them one by one would take long."""
    from scipy.optimize import isotonic_regression

    axis = int(line.size.argmax())
    order = points[:, axis].argsort(kind="stable")
    gaps = np.arange(len(points)) * line.pitch[axis] * SAFETY
    # With the gaps taken out, all that is asked is that the places never fall.
    rising = isotonic_regression(points[order, axis] - gaps).x
    spread = points.copy()
    spread[order, axis] = np.clip(rising, line.lower[axis], line.upper[axis] - gaps[-1]) + gaps
    return spread


def _on_mirror_line(mount: Mount, axis: int) -> FacePoints:
    reach = np.where(np.arange(2) == axis, 0.0, np.inf)
    place = legalise(mount.within(-reach, reach), np.zeros((1, 2)), _NOBODY)
    if place is None:
        reason = "an odd count needs one antenna on the mirror line, and no place there is free."
        raise InputError(reason, "design.symmetric", ALLOW_ANY_LAYOUT)
    return place


def movers_of(problem: Problem, end: str) -> Movers:
    given, mount, centring = problem.world.end(end), problem.mounts[end], problem.rules.centring[end]
    if problem.world.design.symmetric:
        if given.pinned:
            reason = "pinned antennas and mirror symmetry do not go together."
            raise InputError(reason, "design.symmetric", ALLOW_ANY_LAYOUT)
        return _OneHalf(mount, centring, given.count)
    if given.pinned is None:
        return Movers(mount, centring)
    return _Unpinned(mount, centring, problem.given.end(end).face, given.pinned)
