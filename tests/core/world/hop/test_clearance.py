import numpy as np
import pytest
from pytest import approx

from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.channel.diffraction import diffraction_loss
from losmimo_core.world.hop.clearance import (
    bulge,
    clearance_rules,
    fresnel_radius,
    k_exceeded,
    ray_elevations,
    tightest_point,
)
from tests.support.hops import HOP_WAVELENGTH, RADIUS
from tests.support.paths import flat

WAVELENGTH = SPEED_OF_LIGHT / 7.5e9
# ITU-R Study Group 3's reference implementation of P.452 gives the same losses.
TERRAINS = [
    (
        [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40],
        [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        0,
        [45, 45],
        7.5,
        True,
        1,
        [1.3333333333, 1, 0.6666666667, 0.5],
        [20, 20, 20, 20],
        [21.4558, 13.6078, -2.08837, -17.7845],
        [1.07316, 0.680623, -0.104455, -0.889532],
        [0, 0, 15.2498, 33.3511],
    ),
    (
        [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20],
        [5, 5, 5, 5, 5, 5, 5, 5, 5, 5, 5],
        0,
        [12, 9],
        2,
        False,
        0.5,
        [3, 1.3333333333, 1],
        [12, 10, 10],
        [7.68862, 4.61395, 2.65194],
        [0.286637, 0.168536, 0.0968686],
        [9.62876, 13.9108, 16.4839],
    ),
    (
        [0, 3, 6, 9, 12, 15, 18, 21, 24],
        [120, 105, 98, 118, 131, 112, 90, 96, 110],
        0,
        [30, 35],
        13,
        False,
        0,
        [1.3333333333, 1, 0.6666666667, 0.5],
        [12, 12, 12, 12],
        [8.02409, 5.19879, -0.451813, -6.10242],
        [0.682153, 0.441965, -0.03841, -0.518785],
        [0, 2.74217, 13.4382, 21.1724],
    ),
    (
        [0, 1, 2, 3.5, 5, 6.5, 8],
        [40, 42, 55, 48, 60, 52, 58],
        [0, 0, 12, 0, 15, 0, 0],
        [25, 20],
        23,
        True,
        0,
        [1.3333333333, 0.5],
        [5, 5],
        [-2.75791, -4.22942],
        [-0.557869, -0.855527],
        [21.383, 24.5673],
    ),
]


def with_ridges(*places):
    distances, _, cover = flat(20e3)
    return distances, sum(np.maximum(100 - 0.1 * np.abs(distances - place), 0) for place in places), cover


def test_bulge_fresnel_radius_elevations_and_k_e():
    assert bulge(20e3, 40e3, 4 / 3) == approx(23.5442, abs=1e-3)
    assert fresnel_radius(20e3, 40e3, WAVELENGTH) == approx(19.9931, abs=1e-3)
    assert np.degrees(ray_elevations(40e3, 50, 50, 4 / 3)) == approx([-0.134898] * 2, rel=1e-4)
    assert np.degrees(ray_elevations(12e3, 310, 95, 2 / 3)) == approx([-1.10735, 0.945525], rel=1e-4)
    assert [k_exceeded(8e3), k_exceeded(40e3)] == approx([0.328624, 0.744958], rel=1e-5)


@pytest.mark.parametrize("case", TERRAINS)
def test_the_tightest_point_and_the_loss_from_either_end(case):
    km, ground, cover, masts, ghz, vertical, sea, k, where, metres, radii, loss = case
    distances, ground, cover = 1e3 * np.array(km), np.array(ground), np.zeros(len(km)) + cover
    heights = ground[[0, -1]] + masts
    tightest = tightest_point(distances, ground, cover, *heights, k, SPEED_OF_LIGHT / ghz / 1e9)
    assert tightest.distance / 1e3 == approx(where)
    assert tightest.clearance == approx(metres, abs=1e-3)
    assert tightest.fresnel_radii == approx(radii, abs=1e-3)
    assert diffraction_loss(distances, ground, cover, *heights, k, ghz * 1e9, vertical, sea) == approx(loss, abs=1e-3)
    backwards = distances[-1] - distances[::-1], ground[::-1], cover[::-1], *heights[::-1]
    assert diffraction_loss(*backwards, k, ghz * 1e9, vertical, sea) == approx(loss, abs=1e-3)


def test_many_heights_at_once_equal_each_alone_and_stay_finite():
    profile, heights, ks = with_ridges(7e3), np.array([0, 30, 110, 200]), np.array([0.4, 4 / 3, np.inf])
    losses = diffraction_loss(*profile, heights[:, None, None], heights[:, None], ks, 7.5e9, False)
    shortfalls = clearance_rules(*profile, heights[:, None], heights, WAVELENGTH).shortfall
    assert np.isfinite(losses).all()
    for i, j, n in np.ndindex(losses.shape):
        assert losses[i, j, n] == approx(diffraction_loss(*profile, heights[i], heights[j], ks[n], 7.5e9, False))
        assert shortfalls[i, j] == approx(clearance_rules(*profile, heights[i], heights[j], WAVELENGTH).shortfall)


@pytest.mark.parametrize("points", [2, 3, 11, 401])
def test_over_a_smooth_earth_the_second_rule_fails_first(points):
    rules = clearance_rules(*flat(40e3, points), 45, 45, WAVELENGTH)
    assert rules.median.is_met and not rules.are_met
    assert rules.median.shortfall == approx(23.5442 + 19.9931 - 45, abs=1e-3)
    assert rules.substandard.distance == approx(20e3)
    assert rules.shortfall == approx(23.5442 * (4 / 3) / 0.744958 + 0.3 * 19.9931 - 45, abs=1e-3)


@pytest.mark.parametrize(
    ("profile", "latitude", "radii"),
    [
        (with_ridges(7e3), None, 0),
        (with_ridges(7e3, 13e3), None, 0.3),
        (with_ridges(7e3), 0.1, 0),
        (flat(31e3), -0.4, 0.6),
        (flat(31e3), -0.42, 0.3),
        (flat(29e3), 0.1, 0.3),
    ],
)
def test_the_obstacle_and_the_climate_set_the_second_rule_and_the_shortfall_meets_both(profile, latitude, radii):
    rules = clearance_rules(*profile, 20, 20, WAVELENGTH, latitude)
    assert rules.substandard.required_radii == radii
    raised = 20 + rules.shortfall + np.array([-0.01, 0.01])
    assert clearance_rules(*profile, raised, raised, WAVELENGTH, latitude).are_met.tolist() == [False, True]


@pytest.mark.parametrize(("under_the_top", "radii"), [(2.7, 0.3), (4.6, 0)])
def test_a_second_ridge_makes_the_obstacle_extended_only_within_three_tenths_of_the_zone(under_the_top, radii):
    # Both ridges have the same bulge, and 0.3 Fresnel radii there are 4.05 m.
    distances = np.linspace(0, 20e3, 401)
    ground = 100.0 * (distances == 7e3) + (100 - under_the_top) * (distances == 13e3)
    assert clearance_rules(distances, ground, 0 * ground, 120, 120, HOP_WAVELENGTH).substandard.required_radii == radii


def test_a_rule_gives_the_clearance_over_the_point_that_decides_it():
    distances = np.linspace(0, 20e3, 21)
    ground = 100.0 * (distances == 7e3)
    median = clearance_rules(distances, ground, 0 * ground, 120, 120, HOP_WAVELENGTH).median
    assert (median.distance, median.clearance) == approx((7e3, 20 - 7e3 * 13e3 / (2 * RADIUS)))
