import math

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.studies.tolerance.monte_carlo import rank_errors
from tests.helpers import WAVELENGTH, link, plain_rank, planes, solved
from tests.support.plans import PAIRS, two_by_two_rank


@pytest.mark.parametrize("name", ["paper-ula", "e-band-8x8", "humid-140ghz"])
def test_no_error_gives_the_nominal_result(name, short_searches):
    plan = lm.load_plan(
        name,
        {
            "tolerance": {
                "position": "0 m",
                "surfaces": "0 m",
                "rotation": None,
                "tilt": None,
                "distance": None,
                "trials": 5,
            }
        },
    )
    nominal = solved(plan)
    spread = lm.tolerance(plan, nominal.layout)
    np.testing.assert_allclose(spread.samples["capacity_bps_hz"], nominal.capacity_bps_hz, rtol=1e-9)
    np.testing.assert_allclose(spread.samples["effective_rank"], nominal.effective_rank, rtol=1e-9)


def test_position_errors_match_a_plain_loop_and_repeat_with_the_seed():
    plan = planes(tolerance__position="5 mm", tolerance__trials=600)
    layout, random = lm.design(plan), np.random.default_rng(1)
    plain = [
        plain_rank(*(array.positions + random.normal(size=(16, 3)) * 0.005 for array in layout.arrays))
        for _ in range(600)
    ]
    first, again, other = (
        lm.tolerance(plan.with_values({"tolerance.seed": seed}), layout).samples["effective_rank"] for seed in (0, 0, 1)
    )
    assert first.mean() == pytest.approx(np.mean(plain), abs=4 * np.std(plain) / math.sqrt(300))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_distance_errors_follow_the_closed_form_and_failures_the_binomial():
    plan = link(**PAIRS, tolerance__distance="50 m", tolerance__trials=4000)
    layout = lm.design(plan)
    expected = two_by_two_rank(WAVELENGTH * 500, WAVELENGTH, np.random.default_rng(0).normal(1000, 50, 10**5))
    assert lm.tolerance(plan, layout).statistics("effective_rank")["mean"] == pytest.approx(expected.mean(), abs=1e-3)
    failing = lm.tolerance(plan.with_values({"tolerance.distance": None, "tolerance.failures": "20 %"}), layout)
    assert (failing.samples["effective_rank"] > 1.9).mean() == pytest.approx(0.8**4, abs=0.03)


def test_for_dishes_the_aim_matters_most():
    plan = lm.load_plan("e-band-8x8", {"tolerance.trials": 200})
    assert {row[0] for row in rank_errors(plan, lm.design(plan)).rows[:2]} == {"rotation", "tilt"}
