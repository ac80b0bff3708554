import numpy as np
import pytest
from pytest import approx

from losmimo_core.world.hop.reflecting_surface import echo_is_hidden, reflecting_surface
from losmimo_core.world.hop.sphere import echo_on_sphere
from tests.support.hops import HOP_WAVELENGTH, RADIUS
from tests.support.paths import WAVELENGTH

DISTANCES = np.linspace(0, 30e3, 601)
BARE = np.zeros(601)


def terrain(*corners):
    km, heights = zip(*corners, strict=True)
    return np.interp(DISTANCES, 1e3 * np.array(km), heights)


LAKE = terrain((0, 480), (3, 412), (26, 412), (30, 450))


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


def test_the_reflecting_zone_is_where_a_bounce_adds_under_half_a_wavelength():
    distances = np.linspace(0, 30e3, 3001)
    surface = reflecting_surface(distances, np.zeros(3001), 80, 40, HOP_WAVELENGTH)
    ground = RADIUS * np.exp(1j * distances / RADIUS)
    tx, rx = RADIUS + 80, (RADIUS + 40) * np.exp(30e3j / RADIUS)
    lengths = np.abs(ground - tx) + np.abs(ground - rx)
    zone = distances[lengths <= lengths.min() + HOP_WAVELENGTH / 2]
    assert [surface.start, surface.stop] == approx([zone[0], zone[-1]], abs=100)
