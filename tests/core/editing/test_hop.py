import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.editing import hop as hop_editing
from tests.support.hops import dishes, hop, over_tile, write_tile


@pytest.mark.parametrize("end", ["tx", "rx"])
@pytest.mark.parametrize(
    "make",
    [
        lambda: hop(**dishes(10)),
        lambda: hop(**dishes(10, tilt="20 deg"), rx__height=None, link__elevation="0.01 deg"),
        lambda: lm.load_plan("microwave-hop"),
        lambda: over_tile(),
        lambda: over_tile(tx__height=None, site__tx_altitude="590 m"),
    ],
)
def test_a_lift_moves_what_is_held_and_nothing_else(make, end):
    write_tile()
    plan = make()
    before, other = lm.profile(plan), "rx" if end == "tx" else "tx"
    for changes, rises in (
        (hop_editing.array_raised(plan, before.layout, end, 2.5), [2.5, 2.5]),
        (hop_editing.antennas_raised(plan, before.layout, end, [1], 2.5), [0, 2.5]),
    ):
        after = lm.profile(plan.with_values(changes))
        assert after.heights(end) - before.heights(end) == approx(rises, abs=2e-3)
        assert after.heights(other) == approx(before.heights(other), abs=2e-3)
        assert after.ground_m[0] == approx(before.ground_m[0], abs=2e-3)


def test_a_lift_stops_at_the_tower_s_top_and_at_the_ground():
    plan = hop(**dishes(10), tx__max_height="90 m")
    layout = lm.design(plan)
    assert lm.profile(plan.with_values(hop_editing.array_raised(plan, layout, "tx", 50))).heights("tx").max() == 90
    lowered = plan.with_values(hop_editing.antennas_raised(plan, layout, "rx", [0], -500))
    assert lm.profile(lowered).heights("rx").min() == approx(0.01)


def test_a_site_placed_by_a_bearing_can_be_moved():
    write_tile()
    plan = over_tile(site__rx_latitude=None, site__rx_longitude=None, site__bearing="30 deg", link__distance="9 km")
    moved = plan.with_values(hop_editing.site_moved(plan, "rx", (48.3, 11.25)))
    assert np.array(moved.grounds.places) == approx(np.array([(48.1, 11.2), (48.3, 11.25)]))
