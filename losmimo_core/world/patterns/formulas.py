"""Patterns that a short formula gives."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Directions, Reals

_BACK_FIELD = 1e-3  # no real antenna is deaf behind, and a true zero would leave no channel to judge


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
