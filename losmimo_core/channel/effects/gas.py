"""Absorption by oxygen and water vapour: ITU-R P.676-13, annex 1."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from losmimo_core.basics.arrays import Levels, Reals
from losmimo_core.basics.assets import bundled
from losmimo_core.channel.effects.absorption import Absorption
from losmimo_core.world.rays import Setting


@dataclass(frozen=True)
class Gas(Absorption):
    """Air of dry `pressure` [hPa], `temperature` [K] and `water_vapour` [g/m³] along the whole path."""

    name = "Gas"
    pressure: float
    temperature: float
    water_vapour: float

    def losses(self, setting: Setting) -> Levels:
        per_km = gas_attenuation(setting.frequency, self.pressure, self.temperature, self.water_vapour)
        return np.array([per_km * setting.distance / 1e3])


@cache
def _lines(gas: str) -> Reals:
    return np.loadtxt(bundled("resources", "data", f"p676_{gas}.csv"), delimiter=",", encoding="utf-8").T


def _line_shape(f: float, centre: Reals, width: Reals, interference: Reals | float) -> Reals:
    sides = [(width - interference * offset) / (offset**2 + width**2) for offset in (centre - f, centre + f)]
    return np.asarray(f / centre * sum(sides))


@lru_cache(maxsize=4096)
def gas_attenuation(frequency: float, pressure: float, temperature: float, water_vapour: float) -> float:
    """Return dB/km at `frequency` [Hz], dry `pressure` [hPa], `temperature` [K] and `water_vapour` [g/m³]."""
    f, theta, vapour = frequency / 1e9, 300 / temperature, water_vapour * temperature / 216.7
    centre, a1, a2, a3, a4, a5, a6 = _lines("oxygen")
    strength = a1 * 1e-7 * pressure * theta**3 * np.exp(a2 * (1 - theta))
    width = np.sqrt((a3 * 1e-4 * (pressure * theta ** (0.8 - a4) + 1.1 * vapour * theta)) ** 2 + 2.25e-6)
    interference = (a5 + a6 * theta) * 1e-4 * (pressure + vapour) * theta**0.8
    oxygen = strength @ _line_shape(f, centre, width, interference)

    debye = 5.6e-4 * (pressure + vapour) * theta**0.8
    nitrogen = 1.4e-12 * pressure * theta**1.5 / (1 + 1.9e-5 * f**1.5)
    continuum = f * pressure * theta**2 * (6.14e-5 / (debye * (1 + (f / debye) ** 2)) + nitrogen)

    centre, b1, b2, b3, b4, b5, b6 = _lines("water_vapour")
    strength = b1 * 0.1 * vapour * theta**3.5 * np.exp(b2 * (1 - theta))
    width = b3 * 1e-4 * (pressure * theta**b4 + b5 * vapour * theta**b6)
    width = 0.535 * width + np.sqrt(0.217 * width**2 + 2.1316e-12 * centre**2 / theta)
    return float(0.1820 * f * (oxygen + continuum + strength @ _line_shape(f, centre, width, 0.0)))


def water_vapour_density(humidity: float, pressure: float, temperature: float) -> float:
    """Return g/m³ at a relative `humidity` (0 to 1), by ITU-R P.453's saturation pressure over water."""
    celsius = temperature - 273.15
    enhancement = 1 + 1e-4 * (7.2 + pressure * (0.0320 + 5.9e-6 * celsius**2))
    saturation = enhancement * 6.1121 * math.exp((18.678 - celsius / 234.5) * celsius / (celsius + 257.14))
    return 216.7 * humidity * saturation / temperature
