"""What gas and rain have in common: a loss in dB that grows with each path's length."""

from abc import abstractmethod

import numpy as np

from losmimo_core.basics.arrays import Levels
from losmimo_core.basics.units import format_frequency
from losmimo_core.world.rays import Effect, Factor, Rays, Setting

MODEL_RANGE_HZ = (1e9, 1e12)
_LARGEST_EXCESS_DB = 200.0  # keeps a link that is lost in the air within floating point


class Absorption(Effect):
    @abstractmethod
    def losses(self, setting: Setting) -> Levels:
        """Return the loss over the link's distance: one for all ports, or one for each."""

    def loss(self, setting: Setting) -> float:
        return float(self.losses(setting).max())

    def factor(self, rays: Rays) -> Factor:
        losses = self.losses(rays.setting)
        relative_lengths = (rays.lengths / rays.setting.distance)[..., None, None]
        below_budget = losses.max() - losses * relative_lengths
        return np.asarray(10 ** (np.clip(below_budget, -_LARGEST_EXCESS_DB, _LARGEST_EXCESS_DB) / 20))

    def caution(self, setting: Setting) -> str | None:
        if MODEL_RANGE_HZ[0] <= setting.frequency <= MODEL_RANGE_HZ[1]:
            return None
        return (
            "The gas and rain models hold from 1 to 1000 GHz. "
            f"At {format_frequency(setting.frequency)} their losses are rough."
        )
