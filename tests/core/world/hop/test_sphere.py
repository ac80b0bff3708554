import numpy as np
import pytest
from pytest import approx

from losmimo_core.evaluation.radio.receivers import stream_snrs
from losmimo_core.world.hop.sphere import echo_on_sphere, roughness_factor
from losmimo_core.world.patterns.formulas import Dish
from tests.support.paths import WAVELENGTH, towards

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
