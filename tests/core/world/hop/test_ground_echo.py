import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation.profile import reflection_of
from tests.helpers import solved
from tests.support.hops import dishes, hop, level_hop, over_profile


def test_over_an_even_slope_the_echo_between_equal_masts_falls_half_way():
    plan = level_hop(site__tx_ground="100 m", site__rx_ground="400 m", environment__ground="metal")
    reflection = reflection_of(plan.world, lm.design(plan))
    assert (reflection.distance, reflection.level) == approx((15e3, 250), rel=1e-3)


@pytest.mark.parametrize(
    ("elements", "k", "singular_values"),
    [
        ((1, 2), "4/3", [2.0494, 1.3407]),
        ((1, 2), 1, [2.5284, 0.5684]),
        ((1, 2), 10, [2.277, 0.2742]),
        ((2, 1), "2/3", [0.7548, 0.7548]),
    ],
)
def test_the_echo_of_a_round_mirror(elements, k, singular_values):
    values = dishes(24.4864, elements) | {"radio__polarisation": "horizontal"}
    plan = hop(site__k_factor=k, environment__ground="metal", **values)
    channel = lm.channel_matrix(plan, lm.design(plan)) * 4 * np.pi * 30e3 / plan.wavelength
    assert np.linalg.svd(channel, compute_uv=False) == approx(singular_values, abs=0.003)


@pytest.mark.parametrize(("k", "singular_values"), [("4/3", [2.0092, 0.2022]), (10, [2.4285, 0.6928])])
def test_the_echo_of_a_rough_sea_between_dishes(k, singular_values, monkeypatch):
    monkeypatch.setattr("losmimo_core.world.hop.water.water_permittivity", lambda *_: 65 - 35j)
    # These values aim each dish along every pair's own ray. A real one has one aim, at the far centre.
    values = dishes(15, pattern="dish", gain="39 dBi")
    plan = hop(site__k_factor=k, environment__ground="sea-water", environment__roughness="0.3 m", **values)
    channel = lm.channel_matrix(plan, lm.design(plan)) * 4 * np.pi * 30e3 / plan.wavelength
    assert np.linalg.svd(channel, compute_uv=False) == approx(singular_values, abs=0.004)


def test_the_microwave_example_over_reflecting_ground_loses_its_second_stream():
    layout = lm.design(lm.load_plan("microwave-hop"))
    plan = lm.load_plan("microwave-hop", {"environment.ground": "medium-dry-ground"})
    assert lm.evaluate(plan, layout).effective_rank < 1.9


def test_a_ridge_that_hides_the_water_takes_the_echo_away():
    km = np.arange(0, 30.1, 0.25)
    ridge = np.where(km == 5, 62, 0)
    open_water, shielded = (
        solved(over_profile(km, ground, (80, 60), 7.5, environment__ground="sea-water")) for ground in (0 * km, ridge)
    )
    assert abs(open_water.received_power_db) > 0.5
    assert shielded.received_power_db == approx(0, abs=1e-9)
