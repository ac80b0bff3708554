import math

import pytest

import losmimo_core as lm
from losmimo_core.studies.tolerance.allowance import allowance

LINK = {
    "link.frequency": "28 GHz",
    "link.distance": "10 m",
    "tx.elements": [3, 1],
    "rx.elements": [3, 1],
    "design.method": "paraxial",
    "tolerance.trials": 200,
}


def allowed_for(changes):
    plan = lm.make_plan(LINK | changes)
    layout = lm.design(plan)
    return plan, layout, allowance(plan, layout)


@pytest.mark.parametrize(("near", "far", "nearer_side"), [(8, 12, 2), (10, 13, 0)])
def test_the_distance_may_lie_anywhere_in_the_plans_range(near, far, nearer_side, short_searches):
    *_, allowed = allowed_for({"design.distance_range": [f"{near} m", f"{far} m"]})
    assert allowed.distance >= nearer_side
    assert allowed.distance_range[0] <= near < far <= allowed.distance_range[1]
    assert f"and {far} m" in str(allowed)
    assert allowed.is_buildable
    assert allowed.position > 1e-3


def test_with_an_echo_the_tolerances_keep_the_figure_as_built_and_allow_its_errors():
    plan, layout, allowed = allowed_for({"environment.left_wall": "1 m", "tolerance.tilt": "3 deg"})
    assert allowed.position >= 2e-3
    assert allowed.turns[1] == pytest.approx(math.radians(6))
    assert "as built" in str(allowed)
    assert "tilt ± 6°" in str(allowed)
    errors = {"position": f"{allowed.position / 2} m", "distance": f"{allowed.distance / 2} m", "seed": 5}
    errors |= {name: f"{turn / 2} rad" for name, turn in zip(("rotation", "tilt", "roll"), allowed.turns, strict=True)}
    assumed, widest = (lm.tolerance(each, layout) for each in (plan, plan.with_values({"tolerance": errors})))
    for name in assumed.nominal:
        assert widest.statistics(name)["p05"] >= 0.95 * assumed.statistics(name)["p05"]


def test_stated_errors_are_allowed_only_if_the_layout_holds_with_them():
    assert allowed_for({"tolerance.rotation": "2 deg"})[2].turns[0] == pytest.approx(math.radians(4))
    assert allowed_for({"tolerance.position": "50 mm"})[2].position < 0.05


def test_roll_counts_among_the_angles():
    """A steep row hardly minds its aim, but a roll changes how wide it stands against a level one."""
    steep = {"tx.spacing": "189 mm", "rx.positions_m": [[-0.189, -1], [0, 0], [0.189, 1]], "design.method": "fixed"}
    plan, layout, allowed = allowed_for(steep | {"tolerance.keep": "99 %"})

    def rank(roll):
        rolled = plan.with_values({"tolerance.roll": f"{roll} rad"})
        return lm.tolerance(rolled, layout).statistics("effective_rank")["p05"]

    assert rank(allowed.aim / 2) >= 0.99 * rank(0) > rank(math.radians(1))
