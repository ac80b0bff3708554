import math

import numpy as np
import pytest
from pytest import approx

from losmimo_core.evaluation.availability.multipath import FadingPath, multipath_17, multipath_19
from tests.helpers import keys, solved
from tests.support.hops import level_hop, over_profile
from tests.support.paths import DEPTHS
from tests.support.plans import RADIO, modes_of

# Revision 17's occurrence and rain loss are the itur package's; the rest comes from a separate program.
FADING = [
    (
        30,
        [80, 60],
        7.5,
        52,
        -350,
        20,
        0.0001,
        30,
        0,
        20.5912,
        [4.46898, 0.451937, 0.0627823, 0.0065115, 0.00065115],
        [1.94211, 0.0929528, 0.0107789, 0.00111724, 0.000111724],
        102.729,
        [3.78438, 0.617572, 0.0774537, 0.00584104, 0.000414061],
    ),
    (
        40,
        [300, 350],
        6,
        45,
        -400,
        50,
        0.0001,
        20,
        150,
        21.9193,
        [4.60043, 0.477668, 0.0667822, 0.0069315, 0.00069315],
        [2.25909, 0.12369, 0.0148165, 0.00153707, 0.000153707],
        78.814,
        [3.35485, 0.471875, 0.0572845, 0.0043073, 0.000305337],
    ),
    (
        60,
        [900, 420],
        4,
        -23,
        -550,
        180,
        0.0003,
        45,
        300,
        18.2838,
        [4.22913, 0.406769, 0.0558265, 0.00578184, 0.000578184],
        [2.25188, 0.122944, 0.014717, 0.00152339, 0.000152339],
        148.788,
        [4.47356, 0.899017, 0.118108, 0.0089414, 0.000633841],
    ),
    (
        15,
        [140, 120],
        18,
        38,
        -250,
        60,
        4e-05,
        10,
        85,
        0.909844,
        [1.03512, 0.0284095, 0.00287718, 0.000287718, 2.87718e-05],
        [0.477975, 0.00665994, 0.000572408, 5.72408e-05, 5.72408e-06],
        5.27699,
        [0.808219, 0.030087, 0.00265547, 0.000192544, 1.39061e-05],
    ),
    (
        8,
        [650, 250],
        23,
        65,
        -200,
        300,
        2e-05,
        0,
        220,
        0.00160348,
        [0.0487809, 9.28211e-05, 5.07066e-06, 5.07066e-07, 5.07066e-08],
        [0.0145554, 9.66053e-06, 4.21759e-07, 4.21759e-08, 4.21759e-09],
        0.00745467,
        [0.0221637, 3.51811e-05, 1.96448e-06, 1.96448e-07, 1.96448e-08],
    ),
]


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


@pytest.mark.parametrize("case", FADING)
def test_multipath(case):
    km, heights, ghz, latitude, dn1, roughness, factor, dn75, ground, p0_17, month_17, year_17, p0_19, year_19 = case
    path = FadingPath(km * 1e3, ghz * 1e9, *heights, ground, np.radians(latitude))
    old, new = multipath_17(path, dn1, roughness), multipath_19(path, factor, dn75)
    assert [old.occurrence, new.occurrence] == approx([p0_17, p0_19], rel=1e-4)
    assert old.worst_month_percent(DEPTHS) == approx(month_17, rel=1e-4)
    assert old.year_percent(DEPTHS) == approx(year_17, rel=1e-4)
    assert new.year_percent(DEPTHS) == approx(year_19, rel=1e-4)
    assert new.depth_db(year_19) == approx(DEPTHS, abs=1e-3)
    assert old.depth_db(month_17, worst_month=True) == approx(DEPTHS, abs=1e-3)
    assert old.worst_month_percent([-1, 0]) == approx([100, 63.212], abs=1e-3)
    assert old.cautions == new.cautions == ()


def test_multipath_outside_its_range():
    short = multipath_19(FadingPath(4e3, 18e9, 30, 30), 1e-4, 30)
    assert short.year_percent([-1, 0, 10]).tolist() == [100, 0, 0] and short.depth_db(0.001) == 0
    absurd = multipath_19(FadingPath(900e3, 80e9, 30, 30), 1e-3, 50)
    assert "2000 %" in absurd.cautions[0] and "185 km" in absurd.cautions[1]
    assert absurd.year_percent(np.arange(60)).max() <= 100


@pytest.mark.parametrize(
    ("climate", "revision"),
    [
        (keys(environment__dn1=-350, environment__terrain_roughness="20 m"), 17),
        (keys(environment__geoclimatic_factor=1e-4, environment__dn75=30), 19),
    ],
)
def test_multipath_names_the_revision_whose_climate_is_given(climate, revision):
    plan = level_hop(radio__bandwidth="56 MHz")
    assert solved(plan.with_values(climate)).modes.sources == f"multipath: ITU-R P.530-{revision}"
