import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.designs.search.problem import Problem
from losmimo_core.evaluation.requirements import reached
from tests.helpers import planes, solved
from tests.support.plans import MODEM, hop


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"design__objective": "capacity", "radio__snr": "0 dB"},
        {"tx__elements": [3, 3], "rx__elements": [2, 2]},
        {"design__distance_range": "2.5 m; 3 m", "design__band": "2 GHz"},
        {"tx__pattern": "3gpp", "rx__pattern": "cos", "rx__aim": "far-end", "design__objective": "capacity"},
        {"tx__pattern": "dish", "tx__gain": "12 dBi", "environment__rain_rate": "90 mm/h", "environment__gas": True},
        {
            "radio__polarisation": "dual",
            "radio__xpd": "9 dB",
            "tx__height": "1 m",
            "environment__ground": "wood",
            "environment__left_wall": "2 m",
        },
    ],
)
def test_gradients_agree_with_finite_differences(values):
    plan = planes(
        **{
            "tx__elements": [2, 2],
            "rx__elements": [3, 2],
            "tx__spacing": None,
            "link__azimuth": "15 deg",
            "rx__tilt": "10 deg",
        }
        | values
    )
    problem, random = Problem(plan.world), np.random.default_rng(0)
    faces = {end: random.uniform(-0.2, 0.2, (plan.end(end).count, 2)) for end in ("tx", "rx")}
    gradients = problem.with_gradients(faces)[1]
    for end, face in faces.items():
        step = 1e-7 * random.normal(size=face.shape)
        above, below = (problem.with_gradients(faces | {end: face + sign * step})[0] for sign in (1, -1))
        assert (gradients[end] * step).sum() == pytest.approx((above - below) / 2, rel=1e-4)


@pytest.mark.parametrize("changes", [{}, {"tx.spacing": None, "tx.tilt": "15 deg", "tx.max_size": "1 x 1 m"}])
def test_a_searchs_gradient_holds_on_its_faces_among_echoing_walls(changes):
    problem = Problem(lm.load_plan("hall", changes | {"room.material": "concrete"}).world)
    random, spreads = np.random.default_rng(1), {"tx": 0.05, "rx": 0.3}
    faces = {end: spreads[end] * random.normal(size=(8, 2)) for end in problem.free_ends}
    for end, gradient in problem.with_gradients(faces)[1].items():
        step = 1e-7 * random.normal(size=(8, 2))
        ahead, back = (problem.with_gradients(faces | {end: faces[end] + sign * step})[0] for sign in (1, -1))
        assert (gradient * step).sum() == pytest.approx((ahead - back) / 2, rel=2e-3)


@pytest.mark.parametrize("radio", [MODEM, {"radio.bandwidth": "1 GHz", "radio.max_bits": 6, "radio.modem_gap": "3 dB"}])
def test_a_search_judges_by_the_throughput_that_is_shown(radio):
    plan = hop(radio, tx__spacing="11 m", rx__spacing="12 m", tx__elements=3, design__min_throughput="1 bit/s")
    result = solved(plan)
    assert reached(plan.world, result.layout)["throughput"] == pytest.approx(result.throughput_bps, rel=1e-12)
