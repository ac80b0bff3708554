"""Cases that ordinary plans do not tell apart, against formulas written out here from the ITU's texts and optics."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from tests.helpers import WAVELENGTH, both, link, plain_channel, solved
from tests.hop.test_planned_hop import hop, over_profile

RAIN_AT_28_GHZ = {"horizontal": (0.2051, 0.9679), "vertical": (0.1964, 0.9277)}  # k and α: P.838-3, table 5
RADIO = {"radio__bandwidth": "56 MHz", "radio__snr": "45 dB"}


def modes_of(plan):
    lm.export(solved(plan), "result.json")
    return json.loads(Path("result.json").read_bytes())["modes"]


def rain_loss_db(percent, km, ghz, rate, k, alpha):
    """P.530, 2.4.1."""
    r = 1 / (0.477 * km**0.633 * rate ** (0.073 * alpha) * ghz**0.123 - 10.579 * (1 - math.exp(-0.024 * km)))
    c0 = 0.12 + 0.4 * math.log10(ghz / 10) ** 0.8
    c1, c2, c3 = 0.07**c0 * 0.12 ** (1 - c0), 0.855 * c0 + 0.546 * (1 - c0), 0.139 * c0 + 0.043 * (1 - c0)
    return k * rate**alpha * km * r * c1 * percent ** -(c2 + c3 * math.log10(percent))


@pytest.mark.parametrize(
    ("polarisation", "worse"), [("dual", "horizontal"), ("horizontal", "horizontal"), ("vertical", "vertical")]
)
def test_a_mode_is_lost_to_rain_when_its_worse_polarisation_is(polarisation, worse):
    plan = hop(5, (40, 40), 28, radio__polarisation=polarisation, environment__rain_rate_001="42 mm/h", **RADIO)
    modes = [mode for mode in modes_of(plan) if 0.001 < mode["rain_outage_percent"] < 1]
    assert len(modes) >= 3
    for mode in modes:
        loss = rain_loss_db(mode["rain_outage_percent"], 5, 28, 42, *RAIN_AT_28_GHZ[worse])
        assert loss == approx(mode["fade_margin_db"], rel=2e-3)


def test_the_budget_of_two_polarisations_holds_the_larger_rain_loss():
    result = solved(link(link__distance="1 km", radio__polarisation="dual", environment__rain_rate="25 mm/h"))
    assert result.rain_loss_db == approx(4.6236, abs=1e-3)  # the itur package's; vertical is 3.8911


@pytest.mark.parametrize("trees", [0, 25])
def test_multipath_counts_the_mean_height_of_the_bare_ground(trees):
    km, ghz, low, high, factor, dn75 = 20, 11, 290, 310, 1e-4, 30
    mean_ground = 150  # it falls evenly from 200 m to 100 m in the middle, and rises again
    # P.530-19, 2.3.1, and P.841 from the worst month to the year.
    clearance = (low + high) / 2 - km**2 / 102 - mean_ground
    v = min((dn75 / 50) ** 1.8 * math.exp(-clearance / (2.5 * km**0.5)), dn75 * km**1.5 * ghz**0.5 / 24730)
    power = -0.376 * math.tanh((clearance - 147) / 125) - 0.334 * ((high - low) / km) ** 0.39 - 0.00027 * low
    p0 = factor * km**3.51 * (ghz**2 + 13) ** 0.447 * 10 ** (power + 17.85 * v)

    climate = {"environment__geoclimatic_factor": factor, "environment__dn75": dn75}
    ground, cover = [200, 150, 100, 150, 200], [0, trees, trees, trees, 0]
    plan = over_profile([0, 5, 10, 15, 20], ground, (90, 110), ghz, cover, **RADIO | climate)
    deep = [mode for mode in modes_of(plan) if mode["fade_margin_db"] > 25 + 1.2 * math.log10(p0)]
    assert deep
    for mode in deep:
        month = p0 * 10 ** (-mode["fade_margin_db"] / 10)
        assert mode["multipath_outage_percent"] == approx(max(month / 12, (month / 2.85) ** (1 / 0.87)), rel=2e-3)


@pytest.mark.parametrize("x", [-2, 3])
@pytest.mark.parametrize("ys", [(-20, 30), (30, -20)])
def test_a_metal_wall_mirrors_the_transmitter_on_either_side_however_it_was_drawn(x, ys):
    wall = {"from": f"{x}; {ys[0]} m", "to": f"{x}; {ys[1]} m", "material": "metal"}
    ends = {"tx__position": "0; 0; 2 m", "rx__position": "0; 10; 2 m", "link__distance": None}
    plan = link(wall=[wall], **ends | both(elements=1))
    tx, image, rx = np.array([[[0, 0, 2]], [[2 * x, 0, 2]], [[0, 10, 2]]], float)
    # A conductor turns over a field that lies along it, as the vertical one does.
    expected = plain_channel(tx, rx, WAVELENGTH) - plain_channel(image, rx, WAVELENGTH)
    assert lm.channel_matrix(plan, lm.design(plan)) == approx(expected, abs=0.005 * WAVELENGTH / (40 * np.pi))
