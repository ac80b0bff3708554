"""Absorption by rain: ITU-R P.838-3."""

import math
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Levels
from losmimo_core.basics.assets import bundled
from losmimo_core.channel.effects.absorption import MODEL_RANGE_HZ, Absorption
from losmimo_core.world.rays import Setting

_TILTS = {"horizontal": 0.0, "vertical": math.pi / 2}


@dataclass(frozen=True)
class Rain(Absorption):
    """Rain of `rate` [mm/h] on the whole path."""

    name = "Rain"
    rate: float

    def losses(self, setting: Setting) -> Levels:
        per_km = [k * self.rate**alpha for k, alpha in port_coefficients(setting)]
        return np.asarray(np.array(per_km) * setting.distance / 1e3)


def port_coefficients(setting: Setting) -> list[tuple[float, float]]:
    """Return k and α for each polarisation in use."""
    return [rain_coefficients(setting.frequency, setting.elevation, _TILTS[port]) for port in setting.polarisations]


@cache
def _rain_fits() -> dict[str, Any]:
    return tomllib.loads(bundled("resources", "data", "p838_rain.toml").read_text("utf-8"))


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
