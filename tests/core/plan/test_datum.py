import math

import pytest
from pytest import approx

import losmimo_core as lm
from tests.helpers import both, keys, link, solved
from tests.support.hops import BOTH_DISHES, RADIO, heights, over_a_wood


def pinned(**values):
    towers = both(min_height="20 m", max_height="38 m", elements=None, pinned=[2], positions_m=[[0, -4.0], [0, 7.0]])
    return link(**keys(link__frequency="18 GHz", link__distance="9 km") | BOTH_DISHES | towers | values)


@pytest.mark.parametrize(
    "edit", [{"tx.min_height": "10 m"}, {"tx.max_height": "150 ft"}, {"tx.min_height": "31 m"}, {"tx.max_height": None}]
)
def test_a_pinned_dish_keeps_its_height_whatever_the_towers_limits(edit):
    assert heights(pinned().with_values(edit), "tx")[1] == approx(36)


def test_a_keep_out_stays_where_it_is_on_the_tower():
    plan = pinned(
        tx__pinned=None, tx__positions_m=None, tx__elements=[1, 2], tx__keep_out=["-1 m", "0 m", "1 m", "9 m"]
    )
    assert max(heights(plan.with_values({"tx.min_height": "12 m"}), "tx")) <= 29 + 1e-9
    assert "tx.height" not in plan.with_values({"tx.keep_out": None, "tx.min_height": "12 m"}).entries


def test_no_figure_depends_on_the_middle_of_the_tower():
    climate = keys(environment__geoclimatic_factor=5e-5, environment__dn75=25, design__method="fixed")
    one = pinned(**RADIO | climate | both(pinned=None))
    other = one.with_values({"tx.height": "22 m", "tx.positions_m": [[0, 3.0], [0, 14.0]]})
    first, second = solved(one), solved(other)
    assert second.multipath.occurrence == approx(first.multipath.occurrence, rel=1e-4)
    for before, after in zip(lm.rigging(first).rx, lm.rigging(second).rx, strict=True):
        assert (after.elevation_deg, after.level_dbm) == approx((before.elevation_deg, before.level_dbm), abs=1e-4)


def test_a_dish_aims_at_the_middle_of_the_far_dishes():
    rigged = lm.rigging(solved(pinned(design__method="fixed", rx__positions_m=[[0, 5.0], [0, 9.0]], rx__pinned=None)))
    dip = 9e3 / (2 * 6371e3 * 4 / 3)
    assert [dish.elevation_deg for dish in rigged.tx] == approx(
        [math.degrees((36 - height) / 9e3 - dip) for height in (25, 36)], abs=1e-4
    )


def test_an_area_follows_its_tower_and_a_placed_dish_gets_its_height_written():
    raised = over_a_wood(tx__max_size=["3 m", "30 m"]).with_values({"tx.min_height": "50 m", "tx.max_height": "70 m"})
    assert 50 <= min(heights(raised, "tx")) <= max(heights(raised, "tx")) <= 70
    assert over_a_wood().with_values({"tx.positions_m": [[0, 0], [0, 9]]}).entries["tx.height"] == "23.0 m"
