"""The rain of a year's statistics (ITU-R P.530), whose cells are shorter than a long path."""

import math
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Levels
from losmimo_core.channel.effects.absorption import Absorption
from losmimo_core.channel.effects.rain import Rain, port_coefficients
from losmimo_core.world.rays import Setting

OUTAGE_PERCENT_RANGE = (0.001, 1.0)


@dataclass(frozen=True)
class RainFade(Absorption):
    """The loss exceeded for `percent` of a year, where `rate_001` [mm/h] is exceeded for 0.01 % of it."""

    name = Rain.name
    rate_001: float
    percent: float

    def losses(self, setting: Setting) -> Levels:
        km, ghz, rate = setting.distance / 1e3, setting.frequency / 1e9, self.rate_001
        losses = []
        for k, alpha in port_coefficients(setting):
            divisor = 0.477 * km**0.633 * rate ** (0.073 * alpha) * ghz**0.123 - 10.579 * (1 - math.exp(-0.024 * km))
            losses.append(k * rate**alpha * km / max(divisor, 0.4))
        return np.asarray(np.array(losses) * rain_scaling(setting.frequency, self.percent))

    def caution(self, setting: Setting) -> str | None:
        if setting.frequency > 100e9 or setting.distance > 60e3:
            return "ITU-R P.530's rain statistics hold up to 100 GHz and 60 km. Here the availability is rough."
        return super().caution(setting)


def rain_scaling(frequency: float, percent: float) -> float:
    """Return the rain loss exceeded for `percent` of a year, as a multiple of the loss at the 0.01 % rain rate."""
    c0 = 0.12 + 0.4 * math.log10(max(frequency / 1e10, 1.0)) ** 0.8
    c1, c2, c3 = 0.07**c0 * 0.12 ** (1 - c0), 0.855 * c0 + 0.546 * (1 - c0), 0.139 * c0 + 0.043 * (1 - c0)
    return float(c1 * percent ** -(c2 + c3 * math.log10(percent)))
