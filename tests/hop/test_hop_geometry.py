"""Where a hop stands and what it passes, against plain geometry."""

import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.channel.hop.diffraction import _above_smooth_earth, _bullington, diffraction_loss
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation.ensemble.ranges import Ranges
from losmimo_core.evaluation.profile import reflection_of
from losmimo_core.world.hop.clearance import clearance_rules, tightest_point
from losmimo_core.world.hop.reflecting_surface import reflecting_surface
from losmimo_core.world.hop.water import water_permittivity
from tests.helpers import C, both, keys, link, solved

WAVELENGTH = C / 7.5e9
RADIUS = 4 / 3 * 6371e3


def hop(**values):
    return link(**{"link__frequency": "7.5 GHz", "link__distance": "30 km"} | both(height="60 m") | values)


def test_a_towers_ground_is_its_altitude_less_the_geoid_and_the_mast():
    # NGA's test point of EGM96 has the geoid 43.575 m under the ellipsoid.
    place = {"site__tx_latitude": "46.874319 deg", "site__tx_longitude": "102.448729 deg"}
    plan = hop(**place, site__tx_altitude="2000 m", site__bearing="0 deg")
    assert plan.world.hop.tx.ground == approx(2000 + 43.575 - 60, abs=0.1)
    assert math.degrees(plan.world.hop.latitude) == approx(46.874319 + 15 / 111.2, abs=1e-3)


@pytest.mark.parametrize("azimuth", [0, 50, -120])
def test_the_frames_azimuth_does_not_move_the_far_end_off_its_mast(azimuth):
    place = {"site__tx_latitude": "48 deg", "site__tx_longitude": "11 deg", "site__tx_altitude": "600 m"}
    plan = hop(**place, site__bearing=f"{130 - azimuth} deg", link__azimuth=f"{azimuth} deg", rx__height="200 m")
    towers, frame = plan.world.hop, plan.map_frame
    assert towers.rx.ground == approx(towers.tx.ground, abs=1e-3)
    # The frame dips along the path only: across it, it stays level.
    across = np.array([[math.cos(math.radians(azimuth)), -math.sin(math.radians(azimuth)), 0]])
    assert frame.east_north_up(across)[0, 2] == approx(0, abs=1e-9)


def test_the_reflecting_zone_is_where_a_bounce_adds_under_half_a_wavelength():
    distances = np.linspace(0, 30e3, 3001)
    surface = reflecting_surface(distances, np.zeros(3001), 80, 40, WAVELENGTH)
    ground = RADIUS * np.exp(1j * distances / RADIUS)
    tx, rx = RADIUS + 80, (RADIUS + 40) * np.exp(30e3j / RADIUS)
    lengths = np.abs(ground - tx) + np.abs(ground - rx)
    zone = distances[lengths <= lengths.min() + WAVELENGTH / 2]
    assert [surface.start, surface.stop] == approx([zone[0], zone[-1]], abs=100)


def test_a_profile_of_three_points_is_taken_as_given():
    distances, ground, cover = np.array([0, 3.333e3, 10e3]), np.array([0, 40.0, 0]), np.zeros(3)
    tightest = tightest_point(distances, ground, cover, 50, 50, 4 / 3, WAVELENGTH)
    assert (tightest.distance, tightest.clearance) == approx((3.333e3, 10 - 3.333e3 * 6.667e3 / (2 * RADIUS)))


@pytest.mark.parametrize(("under_the_top", "radii"), [(2.7, 0.3), (4.6, 0)])
def test_a_second_ridge_makes_the_obstacle_extended_only_within_three_tenths_of_the_zone(under_the_top, radii):
    # Both ridges have the same bulge, and 0.3 Fresnel radii there are 4.05 m.
    distances = np.linspace(0, 20e3, 401)
    ground = 100.0 * (distances == 7e3) + (100 - under_the_top) * (distances == 13e3)
    assert clearance_rules(distances, ground, 0 * ground, 120, 120, WAVELENGTH).substandard.required_radii == radii


def test_layouts_judged_together_keep_their_own_diffraction():
    plan = hop()
    propagation, lifts = propagation_of(plan.world), np.array([[[0, 0, -50.0]], [[0, 0, 30.0]]])
    tx, rx = plan.centre("tx") + lifts, plan.centre("rx") + lifts
    low, high = np.abs(propagation.matrix(tx, rx)).ravel()
    assert (low, high) == approx((abs(propagation.matrix(tx[0], rx[0]).item()), 1), rel=1e-6)
    assert low < 0.2


def test_the_range_of_k_runs_between_its_ends_evenly_in_the_bulge():
    ranges = Ranges(hop(site__k_range=[0.5, 4]).world)
    assert [ranges.case(np.array([share])).propagation.setting.k for share in (0, 0.5, 1)] == approx([0.5, 8 / 9, 4])


@pytest.mark.parametrize(
    ("climate", "revision"),
    [
        (keys(environment__dn1=-350, environment__terrain_roughness="20 m"), 17),
        (keys(environment__geoclimatic_factor=1e-4, environment__dn75=30), 19),
    ],
)
def test_multipath_names_the_revision_whose_climate_is_given(climate, revision):
    plan = hop(radio__bandwidth="56 MHz")
    assert solved(plan.with_values(climate)).modes.sources == f"multipath: ITU-R P.530-{revision}"


@pytest.mark.parametrize(("celsius", "static", "relaxation_hertz"), [(0, 88.045, 9.002e9), (10, 83.972, 12.614e9)])
def test_cold_water_agrees_with_ulaby_and_longs_single_relaxation(celsius, static, relaxation_hertz):
    for hertz in (3e9, 10e9, 20e9):
        expected = 4.9 + (static - 4.9) / (1 + 1j * hertz / relaxation_hertz)
        assert water_permittivity(hertz, 273.15 + celsius, 0) == approx(expected, rel=0.04)


def test_over_an_even_slope_the_echo_between_equal_masts_falls_half_way():
    plan = hop(site__tx_ground="100 m", site__rx_ground="400 m", environment__ground="metal")
    reflection = reflection_of(plan.world, lm.design(plan))
    assert (reflection.distance, reflection.level) == approx((15e3, 250), rel=1e-3)


def test_a_rule_gives_the_clearance_over_the_point_that_decides_it():
    distances = np.linspace(0, 20e3, 21)
    ground = 100.0 * (distances == 7e3)
    median = clearance_rules(distances, ground, 0 * ground, 120, 120, WAVELENGTH).median
    assert (median.distance, median.clearance) == approx((7e3, 20 - 7e3 * 13e3 / (2 * RADIUS)))


@pytest.mark.parametrize("height", [2.0, 30.0])
def test_two_edges_act_as_one_where_their_horizons_cross(height):
    distances = np.linspace(0, 20e3, 5)
    two, one = (-height * np.array(tops) for tops in ([0, 1, 0, 1, 0], [0, 0, 2, 0, 0]))
    assert _bullington(distances, two, WAVELENGTH) == approx(_bullington(distances, one, WAVELENGTH))


def test_the_smooth_earth_never_lies_above_the_ground_at_a_tower():
    plateau = np.array([5.0, 50, 50, 50, 10])
    assert _above_smooth_earth(np.linspace(0, 40e3, 5), plateau, 200, 200) == approx((195, 190))


def test_antennas_on_the_ground_have_the_least_height_gain():
    # ITU-R P.526, 3.1.1, in its units of MHz and km, for vertical polarisation over land.
    mhz, km, radius = 30, 100, RADIUS / 1e3
    conduction = 18000 * 0.003 / mhz
    admittance = 0.36 * (radius * mhz) ** (-1 / 3) * math.hypot(22, conduction) / math.hypot(21, conduction) ** 0.5
    x = 2.188 * mhz ** (1 / 3) * radius ** (-2 / 3) * km
    expected = -(11 + 10 * math.log10(x) - 17.6 * x) - 2 * (2 + 20 * math.log10(admittance))
    distances = np.linspace(0, km * 1e3, 101)
    loss = diffraction_loss(distances, 0 * distances, 0 * distances, 0.1, 0.1, 4 / 3, mhz * 1e6, True)
    assert loss == approx(expected, abs=0.1)


@pytest.mark.parametrize(
    ("latitude", "longitude", "cause"), [("33.8", "18.6", "latitude's sign"), ("18.6", "-33.8", "are swapped")]
)
def test_a_slip_in_a_place_is_named(latitude, longitude, cause):
    near = keys(site__tx_latitude="-33.9", site__tx_longitude="18.4", site__tx_altitude="90 m")
    far = keys(site__rx_latitude=latitude, site__rx_longitude=longitude, site__rx_altitude="90 m")
    with pytest.raises(lm.InputError, match=cause):
        lm.make_plan(keys(link__frequency="7.5 GHz", tx__elements=1, rx__elements=1) | near | far)


@pytest.mark.parametrize(("limit", "side", "edge"), [("min_height", 0, -10 + 0.6), ("max_height", 1, 10 - 0.6)])
def test_either_limit_of_a_tower_alone_keeps_the_whole_dish_inside(limit, side, edge):
    plan = hop(tx__elements=[1, 2], tx__element_size="1.2 m", **{f"tx__{limit}": ("50 m", "70 m")[side]})
    inside, outside = (np.array([[0, edge * factor]]) for factor in (0.999, 1.001))
    mount = plan.world.tx.mount
    assert mount.allows(inside) and not mount.allows(outside)
