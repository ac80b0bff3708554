"""Gas (ITU-R P.676-13, annex 1) and rain (P.838-3, with the path and outage rules of P.530)."""

import math
import tomllib
from functools import cache, lru_cache
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.assets import bundled
from losmimo_core.plan.sections import Environment

MODEL_RANGE_HZ = (1e9, 1e12)
RAIN_PATH_MOST_HZ = 100e9
RAIN_PATH_MOST_METRES = 60e3
OUTAGE_PERCENT_RANGE = (0.001, 1.0)


@cache
def _lines(gas: str) -> Array:
    return np.loadtxt(bundled("resources", "data", f"p676_{gas}.csv"), delimiter=",", encoding="utf-8").T


@cache
def _rain_fits() -> dict[str, Any]:
    return tomllib.loads(bundled("resources", "data", "p838_rain.toml").read_text("utf-8"))


def _line_shape(f: float, centre: Array, width: Array, interference: Array | float) -> Array:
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


def water_vapour_density(air: Environment) -> float:
    """Return g/m³: as given, or from the relative humidity by ITU-R P.453's saturation pressure over water."""
    if air.humidity is None:
        return air.water_vapour
    celsius = air.temperature - 273.15
    enhancement = 1 + 1e-4 * (7.2 + air.pressure * (0.0320 + 5.9e-6 * celsius**2))
    saturation = enhancement * 6.1121 * math.exp((18.678 - celsius / 234.5) * celsius / (celsius + 257.14))
    return 216.7 * air.humidity * saturation / air.temperature


@lru_cache(maxsize=4096)
def rain_coefficients(frequency: float, elevation: float, polarisation_tilt: float) -> tuple[float, float]:
    """Return k and α of k·R^α [dB/km]. Angles are in radians; a tilt of 0 is horizontal polarisation."""
    x = math.log10(min(max(frequency, MODEL_RANGE_HZ[0]), MODEL_RANGE_HZ[1]) / 1e9)

    def fit(name: str) -> float:
        terms = _rain_fits()[name]
        bumps = sum(a * math.exp(-(((x - b) / c) ** 2)) for a, b, c in zip(*(terms[n] for n in "abc"), strict=True))
        return float(bumps + terms["slope"] * x + terms["offset"])

    horizontal_share = (1 + math.cos(elevation) ** 2 * math.cos(2 * polarisation_tilt)) / 2
    k_h, k_v = horizontal_share * 10 ** fit("k_horizontal"), (1 - horizontal_share) * 10 ** fit("k_vertical")
    return k_h + k_v, (k_h * fit("alpha_horizontal") + k_v * fit("alpha_vertical")) / (k_h + k_v)


def rain_loss(frequency: float, rate: float, distance: float, elevation: float, polarisation: str) -> float:
    """Return the loss [dB] over `distance` [m] at `rate` [mm/h], along P.530's effective path length."""
    if rate == 0:
        return 0.0
    k, alpha = rain_coefficients(frequency, elevation, math.pi / 2 if polarisation == "vertical" else 0.0)
    km, ghz = distance / 1e3, frequency / 1e9
    divisor = 0.477 * km**0.633 * rate ** (0.073 * alpha) * ghz**0.123 - 10.579 * (1 - math.exp(-0.024 * km))
    return float(k * rate**alpha * km / max(divisor, 0.4))


def rain_scaling(frequency: float, percent: float) -> float:
    """Return the rain loss exceeded for `percent` of a year, as a multiple of the loss at the 0.01 % rain rate."""
    c0 = 0.12 + 0.4 * math.log10(max(frequency / 1e10, 1.0)) ** 0.8
    c1, c2, c3 = 0.07**c0 * 0.12 ** (1 - c0), 0.855 * c0 + 0.546 * (1 - c0), 0.139 * c0 + 0.043 * (1 - c0)
    return float(c1 * percent ** -(c2 + c3 * math.log10(percent)))
