import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.showing.hop import path_document
from losmimo_core.world.hop.clearance import tightest_point
from tests.helpers import codes, keys, solved
from tests.support.hops import HOP_WAVELENGTH, RADIUS, hop, level_hop, over_profile


def test_a_towers_ground_is_its_altitude_less_the_geoid_and_the_mast():
    # NGA's test point of EGM96 has the geoid 43.575 m under the ellipsoid.
    place = {"site__tx_latitude": "46.874319 deg", "site__tx_longitude": "102.448729 deg"}
    plan = level_hop(**place, site__tx_altitude="2000 m", site__bearing="0 deg")
    assert plan.world.hop.tx.ground == approx(2000 + 43.575 - 60, abs=0.1)
    assert math.degrees(plan.world.hop.latitude) == approx(46.874319 + 15 / 111.2, abs=1e-3)


@pytest.mark.parametrize("azimuth", [0, 50, -120])
def test_the_frames_azimuth_does_not_move_the_far_end_off_its_mast(azimuth):
    place = {"site__tx_latitude": "48 deg", "site__tx_longitude": "11 deg", "site__tx_altitude": "600 m"}
    plan = level_hop(**place, site__bearing=f"{130 - azimuth} deg", link__azimuth=f"{azimuth} deg", rx__height="200 m")
    towers, frame = plan.world.hop, plan.map_frame
    assert towers.rx.ground == approx(towers.tx.ground, abs=1e-3)
    # The frame dips along the path only: across it, it stays level.
    across = np.array([[math.cos(math.radians(azimuth)), -math.sin(math.radians(azimuth)), 0]])
    assert frame.east_north_up(across)[0, 2] == approx(0, abs=1e-9)


def test_a_profile_of_three_points_is_taken_as_given():
    distances, ground, cover = np.array([0, 3.333e3, 10e3]), np.array([0, 40.0, 0]), np.zeros(3)
    tightest = tightest_point(distances, ground, cover, 50, 50, 4 / 3, HOP_WAVELENGTH)
    assert (tightest.distance, tightest.clearance) == approx((3.333e3, 10 - 3.333e3 * 6.667e3 / (2 * RADIUS)))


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
    plan = level_hop(tx__elements=[1, 2], tx__element_size="1.2 m", **{f"tx__{limit}": ("50 m", "70 m")[side]})
    inside, outside = (np.array([[0, edge * factor]]) for factor in (0.999, 1.001))
    mount = plan.world.tx.mount
    assert mount.allows(inside) and not mount.allows(outside)


@pytest.mark.parametrize(
    ("k", "clearance", "radii", "loss"), [("4/3", 8.02409, 0.682153, 0), (0.5, -6.10242, -0.518785, 21.1724)]
)
def test_a_profile_gives_the_distance_the_clearance_and_the_loss(k, clearance, radii, loss):
    ground = [120, 105, 98, 118, 131, 112, 90, 96, 110]
    plan = over_profile(range(0, 25, 3), ground, (30, 35), 13, site__k_factor=k, radio__polarisation="horizontal")
    result = solved(plan)
    found = path_document(result.path)
    assert (found["length_m"], found["clearance_at_m"], found["rx"]["ground_m"]) == (24e3, 12e3, 110)
    assert [found["clearance_m"], found["clearance_f1"], found["diffraction_loss_db"]] == approx(
        [clearance, radii, loss], abs=1e-3
    )
    assert result.reference_snr_db == approx(20 - loss, abs=1e-3)
    assert "obstructed" in codes(result)


def test_at_40_km_with_equal_heights_both_dishes_point_down():
    found = path_document(solved(hop(40, (50, 50))).path)
    assert [found[end]["elevation_deg"] for end in ("tx", "rx")] == approx([-0.134898] * 2, abs=1e-5)
