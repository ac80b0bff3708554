import math

import numpy as np
import pytest
from pytest import approx

from losmimo_core.channel.diffraction import _above_smooth_earth, _bullington, diffraction_loss, knife_edge_loss
from tests.support.hops import HOP_WAVELENGTH, RADIUS
from tests.support.paths import flat


def test_itus_published_loss_over_100_km_of_flat_land():
    assert diffraction_loss(*flat(100e3, 101), 10, 10, 8735.511968 / 6371, 2e9, True) == approx(99.60559847, abs=1e-3)


def test_an_obstacle_lowers_the_smooth_earth_most_at_its_own_end():
    # The line through the ground runs from 62.5 to 2.5 m. The hill's 20 m above the ray are shared three to one.
    ground = np.array([50, 80, 0, 0, 50])
    assert _above_smooth_earth(np.linspace(0, 40e3, 5), ground, 60, 60) == approx((60 - 47.5, 60 + 2.5))


def test_a_grazing_knife_edge_halves_the_field():
    assert knife_edge_loss([-5, 0]) == approx([0, 6.02], abs=0.02)


def test_cover_beside_a_tower_does_not_diffract():
    distances, ground = np.array([0, 40, 60, 2000.0]), np.zeros(4)
    losses = [diffraction_loss(distances, ground, 40 * np.eye(4)[i], 30, 30, 4 / 3, 18e9, True) for i in (1, 2)]
    assert losses[0] == 0 and losses[1] > 30


@pytest.mark.parametrize("height", [2.0, 30.0])
def test_two_edges_act_as_one_where_their_horizons_cross(height):
    distances = np.linspace(0, 20e3, 5)
    two, one = (-height * np.array(tops) for tops in ([0, 1, 0, 1, 0], [0, 0, 2, 0, 0]))
    assert _bullington(distances, two, HOP_WAVELENGTH) == approx(_bullington(distances, one, HOP_WAVELENGTH))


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
