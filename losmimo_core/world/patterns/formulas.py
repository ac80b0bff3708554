"""Patterns that a short formula gives."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Directions, Reals

_BACK_FIELD = 1e-3  # no real antenna is deaf behind, and a true zero would leave no channel to judge
_DISH_EFFICIENCY = 0.55


@dataclass(frozen=True)
class Cosine:
    """The power falls with cos^exponent of the angle off boresight."""

    exponent: float

    def field(self, directions: Directions) -> Reals:
        cosine = np.clip(directions[..., 2], 0, 1)
        in_front = np.where(cosine > 0, cosine ** (self.exponent / 2), 0.0)
        return np.maximum(in_front, _BACK_FIELD)


@dataclass(frozen=True)
class Sector:
    """3GPP TR 38.901, table 7.3-1: 65° beamwidths and a 30 dB floor."""

    def field(self, directions: Directions) -> Reals:
        azimuth = np.degrees(np.arctan2(directions[..., 0], directions[..., 2]))
        elevation = np.degrees(np.arcsin(np.clip(directions[..., 1], -1, 1)))
        loss_db = np.minimum(12 * (azimuth**2 + elevation**2) / 65**2, 30)
        return np.asarray(10 ** (-loss_db / 20))


@dataclass(frozen=True)
class Aperture:
    """An evenly lit round aperture of the size that gives this gain."""

    gain_db: float

    def field(self, directions: Directions) -> Reals:
        from scipy.special import j1

        circumference = np.sqrt(10 ** (self.gain_db / 10) / _DISH_EFFICIENCY)  # in wavelengths
        x = np.maximum(circumference * np.hypot(directions[..., 0], directions[..., 1]), 1e-9)
        return np.where(directions[..., 2] > 0, 2 * j1(x) / x, min(_BACK_FIELD, circumference**-1.5))
