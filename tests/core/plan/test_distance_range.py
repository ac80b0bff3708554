import pytest

import losmimo_core as lm
from losmimo_core.plan.distance_range import distance_into_range
from tests.helpers import solved

LINK = {"link.frequency": "140 GHz", "tx.elements": 4, "rx.elements": 4, "design.method": "paraxial"}
TYPED = LINK | {"link.distance": "12 m"}
PLACED = LINK | {"tx.position": "0; 0; 2 m", "rx.position": "0; 12; 2 m"}


@pytest.mark.parametrize(
    ("typed", "middle"),
    [("20 to 30 m", "25 m"), ("90-60 ft", "75 ft"), ("2; 4 m", "3 m"), ("12 to 30 m", None), ("20 to", None)],
)
def test_a_distance_moves_only_into_a_sound_range_that_leaves_it_out(typed, middle):
    moved = distance_into_range(lm.make_plan(TYPED), TYPED | {"design.distance_range": typed})
    assert moved.get("link.distance") == middle


@pytest.mark.parametrize(("link", "distance", "ends"), [(TYPED, 25, (20, 30)), (PLACED, 12, (12, 30))])
def test_a_plan_keeps_its_distance_and_is_warned_with_a_fix(link, distance, ends):
    plan = lm.make_plan(link | {"design.distance_range": "20 to 30 m"})
    (advice,) = (each for each in solved(plan).warnings if each.code == "outside-range")
    assert "12 m, lies outside the distance range, 20 m to 30 m" in advice.message
    mended = plan.with_values(advice.fix.changes)
    assert (mended.link.distance, mended.design.distance_range) == (pytest.approx(distance), ends)
    assert "outside-range" not in [each.code for each in solved(mended).warnings]


def test_a_low_rank_outside_the_range_is_not_blamed_on_the_limits():
    small = {"tx.max_size": "0.1 m", "rx.max_size": "0.1 m", "design.method": "uniform-search"}
    result = solved(lm.make_plan(TYPED | small | {"design.distance_range": "1 to 1.2 m"}))
    (advice,) = (each for each in result.warnings if each.code == "low-rank")
    assert "distance and its range" in advice.message
