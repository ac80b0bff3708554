import math

import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.channel.effects.rain import rain_coefficients
from tests.helpers import solved


def test_a_stated_rain_rate_falls_on_the_whole_path():
    assert solved(lm.load_plan("microwave-hop", {"environment.rain_rate": "25 mm/h"})).rain_loss_db == approx(
        19.43, abs=0.01
    )


@pytest.mark.parametrize(
    ("elevation", "ghz", "rate", "tilt", "db_per_km"),
    [
        (31.07699124, 14.25, 26.48052, 0, 1.58130839),  # ITU's validation values
        (22.27833468, 29, 50.639304, 0, 9.42430244),
        (20.14335809, 29, 42.91007183, 90, 6.83364556),
        (0, 28, 25, 90, 3.8911),  # from the itur package
        (0, 80, 25, 0, 11.5605),
    ],
)
def test_rain_matches_p838(elevation, ghz, rate, tilt, db_per_km):
    k, alpha = rain_coefficients(ghz * 1e9, math.radians(elevation), math.radians(tilt))
    assert k * rate**alpha == pytest.approx(db_per_km, rel=1e-4)
