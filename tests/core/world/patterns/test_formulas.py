import math

import numpy as np
import pytest
from pytest import approx

from losmimo_core.world.patterns.formulas import Dish
from tests.helpers import link
from tests.support.paths import towards
from tests.support.plans import field

DISHES = [
    (39, 18, 1.88634, [39, 38.7892, 38.1569, 35.6276, 25.475, 18.8757, 3.82425, -5.65, -5.65]),
    (50, 38, 0.531644, [50, 47.3465, 39.386, 32, 22.0515, 14.5257, -0.52575, -10, -10]),
    (44, 80, 1.06077, [44, 43.3335, 41.3339, 33.3355, 23.9015, 16.3757, 1.32425, -10.6038, -18.15]),
]


@pytest.mark.parametrize(
    ("values", "decibels"),
    [
        ({"tx__pattern": "cos", "link__azimuth": "60 deg"}, -6.0206),
        ({"rx__pattern": "cos", "rx__pattern_exponent": 1, "link__elevation": "60 deg"}, -3.0103),
        ({"tx__pattern": "3gpp", "link__azimuth": "32.5 deg"}, -3),
        ({"rx__pattern": "3gpp", "link__elevation": "65 deg"}, -12),
        ({"tx__pattern": "3gpp", "link__azimuth": "180 deg"}, -30),
        ({"tx__pattern": "3gpp", "link__azimuth": "50 deg", "tx__aim": "far-end"}, 0),
        ({"tx__pattern": "dish", "tx__gain": "40 dBi", "link__azimuth": "50 deg"}, 0),
        # ITU-R F.699: 39 dBi has a beam of 1.88634°.
        (
            {
                "tx__pattern": "dish",
                "tx__gain": "39 dBi",
                "tx__aim": "normal",
                "link__azimuth": "0.94317 deg",
            },
            -3,
        ),
    ],
)
def test_element_patterns(values, decibels):
    assert 20 * math.log10(abs(field(link(**values)))) == pytest.approx(decibels, abs=0.01)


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
