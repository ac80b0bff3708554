"""A hop as built, against a plain simulation of P.530's echo that shares only the sea's permittivity with the core."""

import numpy as np
import pytest

from losmimo_core.world.hop.water import water_permittivity
from tests.helpers import C, both, codes, over_water, solved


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
    return [result.world.hop.tower(array.end).heights(array.positions) for array in result.layout.arrays]


@pytest.mark.parametrize(
    ("km", "ghz", "lowest", "highest", "floor"),
    [(30, 7.5, 50, 100, 15.4), pytest.param(22, 11, 35, 80, 13.0, marks=pytest.mark.slow)],
)
def test_a_hop_over_water_holds_through_the_tide(km, ghz, lowest, highest, floor):
    towers = both(min_height=f"{lowest} m", max_height=f"{highest} m", min_spacing="1.5 m")
    result = solved(over_water(link__distance=f"{km} km", link__frequency=f"{ghz} GHz", **towers))
    outside = simulated(*heights(result), km, ghz)
    assert outside >= floor
    assert result.as_built.capacity_bps_hz == pytest.approx(outside, rel=0.03)
    assert "fragile" not in codes(result)


def test_the_formula_over_water_is_judged_as_the_simulation_judges_it():
    result = solved(over_water(design__method="paraxial"))
    assert result.as_built.capacity_bps_hz == pytest.approx(simulated(*heights(result), 30, 7.5), rel=0.04)


def test_a_modem_aims_at_the_promised_rate_and_not_at_the_rank():
    radio = {
        "radio__snr": None,
        "radio__tx_power": "5 dBm",
        "radio__bandwidth": "56 MHz",
        "radio__noise_figure": "5 dB",
    }
    short = both(min_height="5 m", max_height="42 m", gain="36 dBi")
    dry = {"environment__ground": None, "radio__modulations": "generic", "design__objective": None}
    plan = over_water(**radio | short | dry, site__k_range=["2/3", "4/3"])
    by_default, for_rank = solved(plan), solved(plan.with_values({"design.method": "paraxial"}))
    assert plan.objective == "promised"
    assert for_rank.effective_rank > by_default.effective_rank
    # Dishes 4 m lower would carry 504 Mbit/s, but break the rules of clearance, which no rate outweighs.
    assert (by_default.worst_case.throughput_bps, for_rank.worst_case.throughput_bps) == (448e6, 112e6)
    assert by_default.path.rules.are_met
