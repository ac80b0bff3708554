import cmath
import math

import pytest
from pytest import approx

from tests.helpers import WAVELENGTH, link
from tests.support.plans import echo, field, fresnel, relative_channel


def test_each_path_is_absorbed_over_its_own_length():
    wall = {"environment__right_wall": "40 m", "environment__rain_rate": "25 mm/h"}
    length, per_metre = math.hypot(100, 80), 3.8911e-3
    direct, bounced = (10 ** (-per_metre * metres / 20) for metres in (100, length))
    expected = direct + bounced * fresnel(80 / length, False) * echo(100, length)
    assert relative_channel(link(**wall))[0, 0] == approx(expected, abs=1e-5)


@pytest.mark.parametrize("polarisation", ["vertical", "horizontal"])
@pytest.mark.parametrize("surface", ["ground", "wall"])
def test_one_pair_follows_the_two_ray_formula(polarisation, surface):
    room = (
        {"tx__height": "2 m", "environment__ground": "concrete"}
        if surface == "ground"
        else {"environment__right_wall": "2 m"}
    )
    echo = math.hypot(10, 4)
    sine, epsilon = 4 / echo, 5.24 - 17.98j * 0.0462 * 28**0.7822 / 28
    z = cmath.sqrt(epsilon - (1 - sine**2)) / (
        epsilon if (surface, polarisation) in (("ground", "vertical"), ("wall", "horizontal")) else 1
    )
    expected = 1 + (sine - z) / (sine + z) * 10 / echo * cmath.exp(-2j * math.pi * (echo - 10) / WAVELENGTH)
    assert field(link(link__distance="10 m", radio__polarisation=polarisation, **room)) == pytest.approx(
        expected, abs=1e-8
    )
