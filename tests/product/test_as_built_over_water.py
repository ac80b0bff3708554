"""A hop as built, against a plain simulation of P.530's echo that shares only the sea's permittivity with the core."""

import numpy as np

import losmimo_core as lm
from losmimo_core.world.hop.water import water_permittivity
from tests.helpers import C


def simulated(tx, rx, km, ghz, trials=600, tide=1.5):
    """Return the capacity at 30 dB that 95 % of installations keep at their worst k, for stacked 39 dBi dishes."""
    random, wavelength, length = np.random.default_rng(99), C / (ghz * 1e9), km * 1e3
    tx, rx = (np.array(heights) + 0.05 * random.normal(size=(trials, 1, 2)) for heights in (tx, rx))
    tx, rx = tx[..., None, :], rx[..., :, None]
    h1, h2 = (heights + tide * random.normal(size=(trials, 1, 1, 1)) for heights in (tx, rx))
    radius = 6371e3 / np.linspace(0.1, 1.5, 400)[:, None, None]
    m, w = length**2 / (4 * radius * (h1 + h2)), (h1 - h2) / (h1 + h2)
    d1 = (
        length
        / 2
        * (1 + 2 * np.sqrt((m + 1) / (3 * m)) * np.sin(np.arcsin(1.5 * w * np.sqrt(3 * m / (m + 1) ** 3)) / 3))
    )
    u1, u2 = h1 - d1**2 / (2 * radius), h2 - (length - d1) ** 2 / (2 * radius)
    grazing, spreading = (u1 + u2) / length, 1 + 2 * d1 * (length - d1) / (radius * (u1 + u2))
    root = np.sqrt(water_permittivity(ghz * 1e9, 288.15, 35) - np.cos(grazing) ** 2)
    off_aim = np.degrees(2 * np.array([u2, u1]) / length) * 10 ** ((39 - 7.7) / 20)
    echo = (
        (np.sin(grazing) - root)
        / (np.sin(grazing) + root)
        / np.sqrt(spreading)
        * 10 ** (-0.0025 * (off_aim**2).sum(0) / 20)
    )
    direct = np.exp(-1j * np.pi * (tx - rx) ** 2 / (wavelength * length))
    channel = np.concatenate(
        [direct * (1 + echo * np.exp(-4j * np.pi * u1 * u2 / (length * wavelength))), direct], axis=1
    )
    power = (np.abs(channel) ** 2).sum(axis=(-1, -2))
    product = np.abs(channel[..., 0, 0] * channel[..., 1, 1] - channel[..., 0, 1] * channel[..., 1, 0]) ** 2
    strong = 1000 * (power + np.sqrt(power**2 - 4 * product)) / 2
    weak = 1e6 * product / strong
    level = (1 + 1 / strong + 1 / weak) / 2
    capacity = np.where(level > 1 / weak, np.log2(level**2 * strong * weak), np.log2(1 + strong))
    return np.quantile(capacity.min(axis=1), 0.05)


def heights(result):
    return [lm.profile(result.plan, result.layout).heights(end) for end in ("tx", "rx")]
