"""Element patterns: the field towards a direction, relative to the peak."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Array, unit_vectors

_BACK_FIELD = 1e-3  # no real antenna is deaf behind, and a true zero would leave no channel to judge
_DISH_EFFICIENCY = 0.55


@dataclass(frozen=True, eq=False)
class Element:
    """The antennas of one end.

    `front` (..., 3, 3) holds the array's right, up and forward directions. With a `target` (..., 3) each
    element aims at that point; without, all face forward.
    """

    pattern: str
    exponent: float
    gain_db: float
    front: Array
    target: Array | None

    def boresights(self, positions: Array) -> Array:
        """Return the unit vector (..., N, 3) along which each element looks."""
        if self.target is None:
            return self.front[..., None, 2, :] + np.zeros_like(positions)
        return unit_vectors(self.target[..., None, :] - positions)

    def field(self, positions: Array, rays: Array) -> Array:
        """Return the field (..., N, K) of elements at `positions` (..., N, 3) along unit `rays` (..., N, K, 3)."""
        forward = self.boresights(positions)
        cosine = np.clip(_along(rays, forward), -1, 1)
        if self.pattern == "cos":
            return np.asarray(np.maximum(np.maximum(cosine, 0) ** (self.exponent / 2) * (cosine > 0), _BACK_FIELD))
        if self.pattern == "dish":
            return self._dish(cosine)
        right = unit_vectors(np.cross(self.front[..., None, 1, :], forward))
        up = np.clip(_along(rays, np.cross(forward, right)), -1, 1)
        angles = np.degrees([np.arctan2(_along(rays, right), cosine), np.arcsin(up)])
        # 3GPP TR 38.901, table 7.3-1: 65° beamwidths and a 30 dB floor.
        return np.asarray(10 ** (-np.minimum(12 * ((angles / 65) ** 2).sum(axis=0), 30) / 20))

    def _dish(self, cosine: Array) -> Array:
        """An evenly lit round aperture of the size that gives this gain."""
        from scipy.special import j1

        circumference = np.sqrt(10 ** (self.gain_db / 10) / _DISH_EFFICIENCY)  # in wavelengths
        x = np.maximum(circumference * np.sqrt(1 - cosine**2), 1e-9)
        return np.where(cosine > 0, 2 * j1(x) / x, min(_BACK_FIELD, circumference**-1.5))


def _along(rays: Array, directions: Array) -> Array:
    return np.asarray((rays @ directions[..., None])[..., 0])
