"""The rain of a year's statistics (ITU-R P.530, 2.4.1), whose cells are shorter than a long path."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from losmimo_core.basics.arrays import Levels
from losmimo_core.basics.messages import Length, say
from losmimo_core.channel.effects.rain import port_coefficients
from losmimo_core.world.rays import Setting

RAIN_REVISIONS = (17, 19)
"""Revision 18 is left out: its effective path length can grow without bound, or turn negative."""
PERCENT_RANGE = (0.001, 1.0)


@dataclass(frozen=True)
class Exceedance:
    """A share of the year. Outside the method's range, `percent` is the range's edge, and only a bound."""

    percent: float
    bound: Literal["at most", "at least"] | None = None


@dataclass(frozen=True)
class RainPath:
    """A path of `length` [m] at `frequency` [Hz], where `rate_001` [mm/h] is exceeded for 0.01 % of a year.

    Rain of R mm/h takes `k` · R^`alpha` dB/km (ITU-R P.838).
    """

    length: float
    frequency: float
    rate_001: float
    k: float
    alpha: float
    revision: int = 19

    def __post_init__(self) -> None:
        if self.revision not in RAIN_REVISIONS:
            raise ValueError(f"The rain method's revision is one of {RAIN_REVISIONS}, not {self.revision}.")

    @property
    def cautions(self) -> tuple[str, ...]:
        if self.frequency <= 100e9 and self.length <= 60e3:
            return ()
        source = f"ITU-R P.530-{self.revision}"
        return (
            say(
                "The rain statistics of {} hold up to 100 GHz and {}. Here the availability is rough.",
                source,
                Length(60, unit="km"),
            ),
        )

    @property
    def effective_length(self) -> float:
        """The length [m] over which even rain would take as much."""
        km, ghz, rate = self.length / 1e3, self.frequency / 1e9, self.rate_001
        if self.revision == 19:
            km, ghz, rate = min(km, 30), max(ghz, 6), max(rate, 3)
        divisor = 0.477 * km**0.633 * rate ** (0.073 * self.alpha) * ghz**0.123 - 10.579 * (1 - math.exp(-0.024 * km))
        return float(self.length / (max(divisor, 0.4) if self.revision == 17 else divisor))

    def loss_db(self, percent: ArrayLike) -> Levels:
        """Return the loss exceeded for `percent` of a year. Outside `PERCENT_RANGE`, its nearest edge counts."""
        c1, c2, c3 = _time_coefficients(self.frequency)
        held = np.clip(percent, *PERCENT_RANGE)
        db_per_km = self.k * self.rate_001**self.alpha
        return np.asarray(db_per_km * self.effective_length / 1e3 * c1 * held ** -(c2 + c3 * np.log10(held)))

    def exceedance(self, loss_db: float) -> Exceedance:
        """Return for how much of a year the rain takes more than this. A negative loss is always passed."""
        if loss_db < 0:
            return Exceedance(100.0)
        rarest, commonest = PERCENT_RANGE
        most, least = self.loss_db(PERCENT_RANGE)
        if most == 0:
            return Exceedance(0.0)
        if loss_db > most:
            return Exceedance(rarest, "at most")
        if loss_db < least:
            return Exceedance(commonest, "at least")
        # The loss's logarithm is a parabola in that of the percentage, which is 0 at 1 %.
        _, c2, c3 = _time_coefficients(self.frequency)
        root = math.sqrt(c2**2 - 4 * c3 * math.log10(loss_db / least))
        return Exceedance(10 ** ((root - c2) / (2 * c3)))


def _time_coefficients(frequency: float) -> tuple[float, float, float]:
    c0 = 0.12 + 0.4 * math.log10(max(frequency / 1e10, 1.0)) ** 0.8
    return 0.07**c0 * 0.12 ** (1 - c0), 0.855 * c0 + 0.546 * (1 - c0), 0.139 * c0 + 0.043 * (1 - c0)


def rain_paths(setting: Setting, rate_001: float, revision: int) -> list[RainPath]:
    """Return the path's rain statistics for each polarisation in use."""
    return [
        RainPath(setting.distance, setting.frequency, rate_001, k, alpha, revision)
        for k, alpha in port_coefficients(setting)
    ]
