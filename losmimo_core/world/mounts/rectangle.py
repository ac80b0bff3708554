"""Where one end's antennas may stand. Points are u and v [m] on the array's face."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.geometry import closest_pair

_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Mount:
    """A rectangle from `lower` to `upper`, less the insides of `keep_outs` (K, 4: lower and upper corner)."""

    lower: Array
    upper: Array
    keep_outs: Array
    min_spacing: float
    grid: float | None

    @property
    def size(self) -> Array:
        return np.asarray(self.upper - self.lower)

    def outside(self, face: Array) -> Array:
        slack = _ROUNDING * np.where(np.isfinite(self.size), self.size, 0).max()
        return np.asarray(((face < self.lower - slack) | (face > self.upper + slack)).any(axis=-1))

    def kept_out(self, face: Array) -> Array:
        inside = np.zeros(face.shape[:-1], bool)
        for corners in self.keep_outs:
            slack = _ROUNDING * np.abs(corners).reshape(2, 2).max(axis=0)
            inside |= ((face > corners[:2] + slack) & (face < corners[2:] - slack)).all(axis=-1)
        return inside

    def off_grid(self, face: Array) -> Array:
        return np.asarray((np.abs(face - self.snapped(face)) > 1e-7 * (self.grid or 0)).any(axis=-1))

    def blocked(self, face: Array) -> Array:
        """Return, for each point (..., 2), whether no antenna may stand there."""
        blocked = self.outside(face) | self.kept_out(face)
        return np.asarray(blocked | self.off_grid(face) if self.grid else blocked)

    def too_close(self, distance: Array | float) -> Array:
        return np.asarray(distance < max(self.min_spacing * (1 - 100 * _ROUNDING), 1e-300))

    def allows(self, face: Array) -> bool:
        """Whether a whole array (N, 2) keeps every limit."""
        return not self.blocked(face).any() and not self.too_close(closest_pair(face)[0])

    def clipped(self, face: Array) -> Array:
        return np.asarray(np.clip(face, self.lower, self.upper))

    def snapped(self, face: Array) -> Array:
        return np.asarray(np.rint(face / self.grid) * self.grid) if self.grid else face

    def penalty(self, face: Array, reach: float) -> tuple[float, Array]:
        """Return the sum of squared intrusions [m²] and its gradient, wanting `reach` [m] between antennas.

        It only steers a search. What the search returns is checked by `allows`.
        """
        from scipy.spatial import cKDTree

        margin = reach - self.min_spacing
        inset = np.minimum(margin, self.size / 2)
        excess = face - np.clip(face, self.lower + inset, self.upper - inset)
        for corners in self.keep_outs:
            # An edge beyond the mounting area is no way out.
            depths = np.concatenate([face - corners[:2], corners[2:] - face], axis=1) + margin
            rows = np.flatnonzero((depths > 0).all(axis=1))
            closed = np.concatenate([corners[:2] < self.lower, corners[2:] > self.upper])
            if len(rows) and not closed.all():
                side = np.where(closed, np.inf, depths[rows]).argmin(axis=1)
                excess[rows, side % 2] += depths[rows, side] * np.where(side < 2, 1, -1)
        value, gradient = float((excess**2).sum()), 2 * excess
        first, second = cKDTree(face).query_pairs(reach, output_type="ndarray").T
        if len(first):
            apart = face[first] - face[second]
            apart[~apart.any(axis=1), self.size.argmax()] = 1e-9 * reach
            distance = np.hypot(*apart.T)
            push = apart * (2 * (1 - reach / distance))[:, None]
            np.add.at(gradient, first, push)
            np.subtract.at(gradient, second, push)
            value += float(((reach - distance) ** 2).sum())
        return value, gradient
