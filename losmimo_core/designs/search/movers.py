"""The antennas that freeform moves at one end, and how pinning and mirror symmetry give the rest."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.designs.search.problem import Problem
from losmimo_core.world.mounts.packing import legalise
from losmimo_core.world.mounts.rectangle import Mount


class Movers:
    """All antennas move, each on `mount`; subclasses move only some."""

    def __init__(self, mount: Mount) -> None:
        self.mount = mount

    def pick(self, face: Array) -> Array:
        """Return the movers' u and v, taken from a whole array."""
        return face

    def whole(self, movers: Array) -> Array:
        """Return the whole array (..., N, 2) for the movers' u and v."""
        return movers

    def fold(self, gradient: Array) -> Array:
        """Return the derivative by the movers, given that by the whole array."""
        return gradient

    def obstacles(self) -> Array:
        """Return the antennas, other than movers, that movers must keep clear of."""
        return np.empty((0, 2))

    def legal(self, movers: Array) -> Array | None:
        return legalise(self.mount, movers, self.obstacles())


class _Unpinned(Movers):
    def __init__(self, mount: Mount, face: Array, pinned: tuple[int, ...]) -> None:
        super().__init__(mount)
        self._face, self._moves = face, ~np.isin(np.arange(1, len(face) + 1), pinned)

    def pick(self, face: Array) -> Array:
        return np.asarray(face[self._moves])

    def whole(self, movers: Array) -> Array:
        face = np.broadcast_to(self._face, (*movers.shape[:-2], *self._face.shape)).copy()
        face[..., self._moves, :] = movers
        return face

    def fold(self, gradient: Array) -> Array:
        return self.pick(gradient)

    def obstacles(self) -> Array:
        return np.asarray(self._face[~self._moves])


class _OneHalf(Movers):
    """The antennas on the positive side. An odd one stands on the mirror line, as near the centre as it may."""

    def __init__(self, mount: Mount, count: int) -> None:
        self._axis = int(mount.size[0] == 0)
        self._flip = np.where(np.arange(2) == self._axis, -1.0, 1.0)
        on_axis = self._flip < 0
        mirrored = np.sort((mount.keep_outs * np.tile(self._flip, 2)).reshape(-1, 2, 2), axis=1).reshape(-1, 4)
        both = replace(mount, keep_outs=np.concatenate([mount.keep_outs, mirrored]))
        line = replace(both, lower=mount.lower * ~on_axis, upper=mount.upper * ~on_axis)
        middle = legalise(line, np.zeros((1, 2)), np.empty((0, 2))) if count % 2 else np.empty((0, 2))
        if middle is None:
            reason = "an odd count needs one antenna on the mirror line, and a keep-out covers it."
            raise InputError(reason, "design.symmetric", Fix("Allow any layout", {"design.symmetric": None}))
        self._middle = middle
        upper = np.where(on_axis, np.minimum(mount.upper, -mount.lower), mount.upper)
        nearest = max(mount.min_spacing / 2, 1e-7 * mount.size.max())
        super().__init__(replace(both, lower=np.where(on_axis, np.minimum(nearest, upper), mount.lower), upper=upper))

    def pick(self, face: Array) -> Array:
        return np.asarray(face[np.argsort(face[:, self._axis], kind="stable")[len(face) - len(face) // 2 :]])

    def whole(self, movers: Array) -> Array:
        middle = np.broadcast_to(self._middle, (*movers.shape[:-2], *self._middle.shape))
        return np.concatenate([movers[..., ::-1, :] * self._flip, middle, movers], axis=-2)

    def fold(self, gradient: Array) -> Array:
        half = len(gradient) // 2
        return np.asarray(gradient[-half:] + gradient[:half][::-1] * self._flip)

    def obstacles(self) -> Array:
        return self._middle


def movers_of(problem: Problem, end: str) -> Movers:
    given, mount = problem.plan.end(end), problem.mounts[end]
    if not problem.plan.design.symmetric:
        return Movers(mount) if given.pinned is None else _Unpinned(mount, problem.given.end(end).face, given.pinned)
    if given.pinned:
        fix = Fix("Allow any layout", {"design.symmetric": None})
        raise InputError("pinned antennas and mirror symmetry do not go together.", "design.symmetric", fix)
    return _OneHalf(mount, given.count)
