"""The permittivity of fresh and sea water (ITU-R P.527-4): two Debye relaxations, and the salt's conduction."""

import math
from dataclasses import dataclass

from losmimo_core.world.surfaces.materials import Material

SALINITIES = {"fresh-water": 0.0, "sea-water": 35.0}
"""Grams of salt in a kilogram."""

_LIQUID_CELSIUS = (-4.0, 40.0)


@dataclass(frozen=True)
class Water(Material):
    """One of `SALINITIES`, at `temperature` [K]."""

    temperature: float = 288.15

    def permittivity(self, frequency: float) -> complex:
        return water_permittivity(frequency, self.temperature, SALINITIES[self.name])

    def caution(self, frequency: float) -> str | None:
        return "ITU-R P.527 gives water up to 1000 GHz. Here its echo is rough." if frequency > 1e12 else None


def water_permittivity(frequency: float, temperature: float, salinity: float) -> complex:
    """Return ε′ − jε″ at `frequency` [Hz], `temperature` [K] and `salinity` [g/kg].

    The air may be colder or hotter than open water gets, so the temperature is held between −4 and 40 °C.
    """
    ghz = frequency / 1e9
    celsius = min(max(temperature - 273.15, _LIQUID_CELSIUS[0]), _LIQUID_CELSIUS[1])
    theta = 300 / (celsius + 273.15) - 1

    static = 77.66 + 103.3 * theta
    middle = 0.0671 * static
    optical = 3.52 - 7.52 * theta
    slow_ghz = 20.20 - 146.4 * theta + 316 * theta**2
    fast_ghz = 39.8 * slow_ghz

    static *= math.exp(salinity * (-3.56417e-3 + 4.74868e-6 * salinity + 1.15574e-5 * celsius))
    middle *= math.exp(salinity * (-6.28908e-3 + 1.76032e-4 * salinity - 9.22144e-5 * celsius))
    optical *= 1 + salinity * (-2.04265e-3 + 1.57883e-4 * celsius)
    slow_ghz *= 1 + salinity * (2.39357e-3 - 3.13530e-5 * celsius + 2.52477e-7 * celsius**2)
    fast_ghz *= 1 + salinity * (-1.99723e-2 + 1.81176e-4 * celsius)

    slow = (static - middle) / (1 + 1j * ghz / slow_ghz)
    fast = (middle - optical) / (1 + 1j * ghz / fast_ghz)
    return slow + fast + optical - 18j * water_conductivity(celsius, salinity) / ghz


def water_conductivity(celsius: float, salinity: float) -> float:
    """Return S/m: that of standard sea water, scaled to this salinity [g/kg]."""
    t, s = celsius, salinity
    standard = 2.903602 + 8.607e-2 * t + 4.738817e-4 * t**2 - 2.991e-6 * t**3 + 4.3047e-9 * t**4
    ratio_at_15 = s * (37.5109 + 5.45216 * s + 1.4409e-2 * s**2) / (1004.75 + 182.283 * s + s**2)
    drift = (6.9431 + 3.2841 * s - 9.9486e-2 * s**2) / (84.850 + 69.024 * s + s**2)
    offset = 49.843 - 0.2276 * s + 0.198e-2 * s**2
    return standard * ratio_at_15 * (1 + drift * (t - 15) / (offset + t))
