import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from tests.helpers import WAVELENGTH, both, link, plain_channel
from tests.support.plans import echo, fresnel, relative_channel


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


@pytest.mark.parametrize(
    ("values", "length", "sine", "in_plane"),
    [
        ({"environment__far_wall": "1.5 m"}, 13, 1, False),
        ({"environment__back_wall": "0.5 m"}, 11, 1, False),
        ({"environment__left_wall": "3 m"}, math.hypot(10, 6), 6 / math.hypot(10, 6), False),
        ({"environment__ceiling": "3 m", "tx__height": "2 m"}, math.hypot(10, 2), 2 / math.hypot(10, 2), True),
    ],
)
def test_each_surface_stands_where_the_plan_says(values, length, sine, in_plane):
    expected = 1 + fresnel(sine, in_plane) * echo(10, length)
    assert relative_channel(link(link__distance="10 m", **values))[0, 0] == approx(expected, abs=1e-8)


def test_the_left_wall_is_towards_minus_x():
    plan = link(link__distance="10 m", link__azimuth="30 deg", environment__left_wall="3 m")
    length = math.hypot(11, 10 * math.cos(math.radians(30)))
    assert relative_channel(plan)[0, 0] == approx(1 + fresnel(11 / length, False) * echo(10, length), abs=1e-8)
