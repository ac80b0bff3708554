"""The echo from ground and water, and the dish that picks it up."""

import numpy as np
import pytest
from pytest import approx

from losmimo_core.basics.units import SPEED_OF_LIGHT
from losmimo_core.evaluation.radio.receivers import stream_snrs
from losmimo_core.world.hop.reflecting_surface import echo_is_hidden, reflecting_surface
from losmimo_core.world.hop.sphere import echo_on_sphere, roughness_factor
from losmimo_core.world.hop.water import water_conductivity, water_permittivity
from losmimo_core.world.patterns.dish import Dish

WAVELENGTH = SPEED_OF_LIGHT / 7.5e9
DISTANCES = np.linspace(0, 30e3, 601)
BARE = np.zeros(601)
# The tables come from a separate program, whose echoes agree with exact rays on a sphere.
ECHOES = [
    (
        30,
        [80, 60],
        [1.3333333333, 1, 0.6666666667, 10],
        [16.8061, 16.7157, 16.5592, 17.0911],
        [0.210209, 0.178667, 0.123223, 0.304053],
        [3.77094, 3.47404, 2.88176, 4.54663],
        [0.190044, 0.176281, 0.14795, 0.224186],
        [0.242074, 0.221815, 0.182276, 0.296819],
        [0.827187, 0.77409, 0.672329, 0.975539],
    ),
    (
        10,
        [200, 15],
        [1.3333333333, 0.6666666667],
        [9.28678, 9.27071],
        [0.583492, 0.567166],
        [20.9863, 20.4791],
        [0.171479, 0.171108],
        [2.23337, 2.17563],
        [0.996306, 0.992318],
    ),
]
CHANNELS = [
    (
        24.4864,
        True,
        None,
        [1.3333333333, 1, 0.6666666667, 10],
        [[2.0494, 1.3407], [2.5284, 0.5684], [1.9641, 0.8877], [2.277, 0.2742]],
        [[5.624, 2.836], [3.396, -4.462], [3.13, -0.178], [-9.147, -7.225]],
    ),
    (
        24.4864,
        False,
        None,
        [1.3333333333, 1, 0.6666666667, 10],
        [[1.8848, 1.8848], [2.4978, 2.4978], [0.7548, 0.7548], [2.6387, 2.6386]],
        [[5.505, 5.505], [7.951, 7.951], [-2.443, -2.443], [8.428, 8.428]],
    ),
    (
        15,
        True,
        39,
        [1.3333333333, 1, 0.6666666667, 10],
        [[2.0092, 0.2022], [2.462, 0.5699], [1.5055, 0.6865], [2.4285, 0.6928]],
        [[-9.442, -12.016], [-0.359, -3.34], [-2.039, 0.159], [-2.234, 2.361]],
    ),
]
DISHES = [
    (39, 18, 1.88634, [39, 38.7892, 38.1569, 35.6276, 25.475, 18.8757, 3.82425, -5.65, -5.65]),
    (50, 38, 0.531644, [50, 47.3465, 39.386, 32, 22.0515, 14.5257, -0.52575, -10, -10]),
    (44, 80, 1.06077, [44, 43.3335, 41.3339, 33.3355, 23.9015, 16.3757, 1.32425, -10.6038, -18.15]),
]


def towards(angles):
    return np.stack([0.6 * np.sin(angles), -0.8 * np.sin(angles), np.cos(angles)], axis=-1)


def terrain(*corners):
    km, heights = zip(*corners, strict=True)
    return np.interp(DISTANCES, 1e3 * np.array(km), heights)


LAKE = terrain((0, 480), (3, 412), (26, 412), (30, 450))


@pytest.mark.parametrize("case", ECHOES)
def test_the_echo(case):
    km, heights, k, *expected = case
    echo = echo_on_sphere(km * 1e3, *heights, k)
    below = np.degrees([echo.below_tx, echo.below_rx])
    found = [echo.point / 1e3, echo.path_difference, echo.grazing * 1e3, *below, echo.divergence]
    assert np.array(found) == approx(np.array(expected), rel=1e-4)


def test_a_flat_earth_is_a_mirror_and_there_is_no_echo_beyond_the_horizon():
    flat = echo_on_sphere(100, 30, 10, np.inf)
    assert [flat.point, flat.path_difference, flat.divergence] == approx([75, np.hypot(100, 40) - np.hypot(100, 20), 1])
    # Two antennas of 10 m see each other up to 26.07 km.
    far = echo_on_sphere([26e3, 26.1e3, 1e3, 1e3], [10, 10, 0, -5], 10, 4 / 3)
    assert far.beyond_horizon.tolist() == [False, True, True, True]
    assert not far.divergence[1:].any() and not far.path_difference[1:].any()


def test_roughness():
    assert roughness_factor([0, 0.3, 1, 3], 4e-3, WAVELENGTH) == approx([1, 0.945171, 0.513691, 0.155445], rel=1e-4)


@pytest.mark.parametrize("case", CHANNELS)
def test_a_2x2_link_over_30_km_of_water(case):
    spacing, stacked, gain, k, singular_values, zero_forcing_db = case
    offsets = np.array([-0.5, 0.5]) * spacing
    tx, rx = 80 + offsets * stacked, 60 + offsets[:, None] * stacked
    length = np.hypot(30e3, (offsets - offsets[:, None]) * (not stacked))
    direct = np.hypot(length, tx - rx)
    echo = echo_on_sphere(length, tx, rx, np.array(k)[:, None, None])
    strength = -echo.divergence
    if gain:
        dish, permittivity = Dish(gain, 7.5e9), 65 - 35j
        near, root = permittivity * np.sin(echo.grazing), np.sqrt(permittivity - np.cos(echo.grazing) ** 2)
        strength = echo.divergence * (near - root) / (near + root) * roughness_factor(0.3, echo.grazing, WAVELENGTH)
        strength *= dish.field(towards(echo.below_tx)) * dish.field(towards(echo.below_rx))
    paths = [(1, direct), (strength, direct + echo.path_difference)]
    channel = sum(factor * np.exp(-2j * np.pi * r / WAVELENGTH) * 30e3 / r for factor, r in paths)
    assert np.linalg.svd(channel, compute_uv=False) == approx(np.array(singular_values), abs=0.003)
    snrs = stream_snrs(channel.conj().swapaxes(1, 2) @ channel, "zero-forcing")
    assert 10 * np.log10(snrs) == approx(np.array(zero_forcing_db), abs=0.05)


@pytest.mark.parametrize(
    ("ground", "levels"),
    [
        (BARE + 412, (412, 412)),
        (LAKE, (412, 412)),
        (terrain((0, 480), (13, 412), (19, 412), (30, 470)), (412, 412)),
        (terrain((0, 480), (3, 400), (27, 448), (30, 460)), (394, 454)),
    ],
    ids=["plain", "lake", "small lake", "sloping plain"],
)
def test_the_surface_between_two_hills_is_found(ground, levels):
    surface = reflecting_surface(DISTANCES, ground, 510, 490, WAVELENGTH)
    assert (surface.tx_level, surface.rx_level) == approx(levels, abs=1e-3)
    echo = surface.echo(510, 490, 4 / 3)
    assert surface.start < echo.point < surface.stop
    assert echo.point == approx(echo_on_sphere(30e3, 510 - levels[0], 490 - levels[1], 4 / 3).point, abs=1)
    assert not echo_is_hidden(DISTANCES, ground, BARE, surface, 510, 490, 4 / 3)


def test_noise_in_the_data_neither_moves_nor_hides_a_plain_but_mountains_do_not_reflect():
    noise = np.random.default_rng(1).uniform(-1, 1, 601)
    surface = reflecting_surface(DISTANCES, LAKE + noise, 510, 490, WAVELENGTH)
    assert surface.level(16e3) == approx(412, abs=0.3)
    assert not echo_is_hidden(DISTANCES, LAKE + noise, BARE, surface, 510, 490, 4 / 3)
    assert reflecting_surface(DISTANCES, 300 + 80 * noise, 510, 490, WAVELENGTH) is None


@pytest.mark.parametrize("as_cover", [False, True])
@pytest.mark.parametrize("place", [5e3, 25e3])
def test_a_ridge_or_trees_hide_the_point_from_the_lower_antenna_only(place, as_cover):
    # With both antennas h above the lake, the ray passes 5 km from its end at 2h/3 less 2.94 m of bulge.
    obstacle = 50.0 * (place == DISTANCES)
    ground, cover = (LAKE, obstacle) if as_cover else (LAKE + obstacle, BARE)
    heights = 412 + np.array([79.2, 79.6])
    surface = reflecting_surface(DISTANCES, ground, heights[0], heights[0], WAVELENGTH)
    assert echo_is_hidden(DISTANCES, ground, cover, surface, heights, heights, 4 / 3).tolist() == [True, False]


def test_an_island_or_a_wood_at_the_point_takes_the_echo():
    patch = 8.0 * (np.abs(DISTANCES - 15e3) < 300) * (1 + np.cos(DISTANCES / 40) ** 2)
    for ground, cover in [(LAKE + patch, BARE), (LAKE, patch), (LAKE - patch, BARE)]:
        surface = reflecting_surface(DISTANCES, ground, 500, 500, WAVELENGTH)
        assert surface.level(15e3) == approx(412)
        assert echo_is_hidden(DISTANCES, ground, cover, surface, 500, 500, 4 / 3)


def test_water_has_its_measured_properties():
    # Standard sea water conducts 4.2914 S/m at 15 °C, which defines the salinity scale.
    assert water_conductivity(15, 35) == approx(4.2914, abs=2e-4)
    # Pure water at 25 °C has 78.36 at rest, and relaxes towards 5.2 in 8.27 ps.
    for hertz in (1e9, 10e9, 30e9):
        measured = 5.2 + (78.36 - 5.2) / (1 + 2j * np.pi * hertz * 8.27e-12)
        assert water_permittivity(hertz, 298.15, 0) == approx(measured, rel=0.01)
    # The textbook value for the sea at 20 °C, in the radiometers' band.
    assert water_permittivity(1.413e9, 293.15, 35) == approx(72 - 66.4j, rel=0.02)
    assert water_permittivity(10e9, 220, 35) == approx(water_permittivity(10e9, 269.15, 35))


@pytest.mark.parametrize(("gain", "ghz", "beamwidth", "dbi"), DISHES)
def test_the_dish_follows_f699(gain, ghz, beamwidth, dbi):
    dish = Dish(gain, ghz * 1e9)
    field = dish.field(towards(np.radians([0, 0.25, 0.5, 1, 2.5, 5, 20, 60, 150])))
    assert gain + 20 * np.log10(field) == approx(dbi, abs=1e-3)
    assert np.degrees(dish.beamwidth) == approx(beamwidth, rel=1e-4)


@pytest.mark.parametrize("gain", [0, 8, 15, 20, 30, 47.7, 55])
def test_a_dish_of_any_gain_falls_steadily_and_has_its_beamwidth(gain):
    dish, angles = Dish(gain, 18e9), np.geomspace(1e-6, np.pi, 5000)
    levels = dish.relative_db(angles)
    assert levels[0] == approx(0, abs=1e-3) and levels[-1] < -8
    assert np.diff(levels).max() <= 0 and np.diff(levels).min() > -0.15
    assert dish.relative_db(dish.beamwidth / 2) == approx(-3)
    assert Dish(gain - 1e-4, 18e9).relative_db(angles) == approx(levels, abs=0.01)
