"""The rain of a year's statistics, as an effect on the channel."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Levels
from losmimo_core.channel.effects.absorption import Absorption
from losmimo_core.channel.effects.rain import Rain, port_coefficients
from losmimo_core.evaluation.availability.rain import RainPath
from losmimo_core.world.rays import Setting


@dataclass(frozen=True)
class RainFade(Absorption):
    """The loss exceeded for `percent` of a year, where `rate_001` [mm/h] is exceeded for 0.01 % of it."""

    name = Rain.name
    rate_001: float
    percent: float
    revision: int

    def losses(self, setting: Setting) -> Levels:
        return np.array([path.loss_db(self.percent) for path in rain_paths(setting, self.rate_001, self.revision)])

    def caution(self, setting: Setting) -> str | None:
        cautions = rain_paths(setting, self.rate_001, self.revision)[0].cautions
        return cautions[0] if cautions else super().caution(setting)


def rain_paths(setting: Setting, rate_001: float, revision: int) -> list[RainPath]:
    """Return the path's rain statistics for each polarisation in use."""
    return [
        RainPath(setting.distance, setting.frequency, rate_001, k, alpha, revision)
        for k, alpha in port_coefficients(setting)
    ]
