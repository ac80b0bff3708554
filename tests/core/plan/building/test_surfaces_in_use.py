from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.world.zone.places import allowed_places
from tests.helpers import codes, solved, zone

PARTITION = {"name": "Partition", "start": ["5 m", "0 m"], "stop": ["5 m", "6 m"]}
L_SHAPE = [(0, 0), (12, 0), (12, 4), (6, 4), (6, 8), (0, 8), (0, 2)]  # with a gap of 2 m, for a gate


def names(plan):
    return [panel.name for panel in plan.world.tx.panels]


def places(plan):
    return allowed_places(plan.world.tx, 3000)[0] + plan.origin


def test_surfaces_are_named_by_side_by_wall_or_by_a_point():
    assert names(zone()) == ["north wall", "east wall", "south wall", "west wall", "ceiling"]
    assert names(zone(tx__surfaces="West; wall at 3 7.8")) == ["west wall", "north wall"]
    assert names(zone(wall=[PARTITION], tx__surfaces=["partition"])) == ["Partition, west side", "Partition, east side"]
    assert names(zone(wall=[PARTITION], tx__surfaces=["wall at 5.2 3"])) == ["Partition, east side"]


def test_each_antenna_stands_before_its_surface_and_faces_the_room():
    plan = zone(tx__pattern="cos")
    points = np.array([[3, 7.9, 2.5], [11.9, 3, 2.5], [3, 0.1, 2.5], [0.1, 3, 2.5], [3, 3, 2.9]]) - plan.origin
    facings = [[0, -1, 0], [-1, 0, 0], [0, 1, 0], [1, 0, 0], [0, 0, -1]]
    assert plan.world.tx.element.boresights(points) == approx(np.array(facings))
    assert [local[0, 2] for _, _, local in plan.world.tx.by_panel(points)] == approx([0] * 5)


def test_heights_keep_outs_bodies_and_obstacles_hold_on_each_surface():
    beam = {"centre": ["8 m", "4 m", "2.7 m"], "size": ["0.4 m", "8 m", "0.6 m"]}
    limits = {"tx.keep_out": [["0 m", "0 m", "2 m", "3 m"]], "tx.element_size": ["0.2 m"], "tx.min_height": "2.2 m"}
    x, y, z = places(zone(**limits, obstacle=[beam], wall=[PARTITION])).T
    assert z.min() >= 2.3 - 1e-9 and {2.9, 2.3} <= set(z.round(6))
    assert not ((x < 2.07) & (y < 3.07)).any()
    assert not ((np.abs(x - 8) < 0.3) & (z > 2.3)).any()
    assert not ((np.abs(x - 5) < 0.3 - 1e-9) & (y < 6) & (z > 2.8)).any()


def test_the_ceiling_and_the_zone_follow_a_building_that_is_no_box():
    corners = [[f"{x} m", f"{y} m"] for x, y in L_SHAPE]
    plan = zone(room__size=None, wall=[{"start": one, "stop": other} for one, other in pairwise(corners)])
    x, y, _ = places(plan).T
    assert not ((x > 6) & (y > 4)).any() and x.max() > 11
    assert plan.world.zone.outline.area == approx(10 * 2 + 4 * 4, rel=0.01)


def test_a_thick_wall_carries_antennas_on_its_faces_and_not_inside():
    plan = zone(room__size=None, room__drawing="example:hall.dxf", room__height="4 m", tx__surfaces=["walls"])
    lowest, highest = places(plan)[:, :2].min(axis=0), places(plan)[:, :2].max(axis=0)
    assert (lowest, highest) == (approx([0.1, 0.1]), approx([11.9, 7.9]))
    lines = [{"start": [f"{x} m", "0 m"], "stop": [f"{x} m", "8 m"]} for x in (5, 5.8)]
    x = places(zone(wall=lines))[:, 0]
    assert {4.9, 5.9} <= set(x.round(6)) and not ((x > 4.91) & (x < 5.89)).any()


@pytest.mark.parametrize(
    ("changes", "key", "words"),
    [
        ({"zone.terminals": 3}, "zone.terminals", "too many"),
        ({"zone.outline": "20; 20 m | 22; 20 m | 22; 22 m"}, "zone.outline", "empty"),
        ({"room.size": ["1.8 m", "8 m"]}, "zone.outline", "empty"),
        ({"obstacle": [{"centre": "6; 4; 1 m", "size": "11; 7; 2 m"}]}, "zone.height", "empty"),
        ({"zone.height": "3 m"}, "zone.height", "ceiling"),
        ({"tx.min_height": "3.5 m"}, "tx.surfaces", "no room"),
        ({"tx.surfaces": ["floor"]}, "tx.surfaces", "north wall"),
        ({"tx.position": "1; 1; 1 m"}, "tx.position", "no meaning"),
        ({"radio.tx_power": None, "radio.noise_figure": None}, "radio.tx_power", "power"),
        ({"tx.elements": 257}, "tx.elements", "limit"),
        ({"tx.min_spacing": "9 m"}, "tx.elements", "no room"),
        ({"design.method": "paraxial"}, "design.method", "flat"),
    ],
)
def test_what_cannot_be_is_refused_with_its_cause(changes, key, words):
    with pytest.raises(lm.PlannerError, match=words) as refusal:
        lm.design(zone(**changes))
    assert refusal.value.key == key


def test_one_surface_with_no_room_and_antennas_off_their_limits_are_warned_of():
    assert codes(solved(zone(tx__max_height="2.5 m", rx__elements=1))) == {"no-room"}
    typed = solved(
        zone(tx__elements=None, tx__positions_m=[[3, 3, 2.9], [6, 4, 2], [0.1, 3, 1]], design__method="fixed")
    )
    assert typed.layout.tx.positions[0] + typed.plan.origin == approx([3, 3, 2.9])
    assert codes(typed) == {"off-surface", "exceeds_mounting_area"}
    assert typed.breaks_limits["tx"].tolist() == [False, True, True]


def test_the_even_grid_fills_an_l_and_reaches_the_edges_for_a_wide_gap():
    corners = [[f"{x} m", f"{y} m"] for x, y in L_SHAPE]
    walls = [{"start": one, "stop": other} for one, other in pairwise(corners)]
    assert lm.design(zone(room__size=None, wall=walls)).tx.closest[0] > 2.3
    assert lm.design(zone(tx__elements=12, tx__surfaces=["ceiling"], tx__min_spacing="3.5 m")).tx.closest[0] >= 3.5


def test_an_upright_panel_stays_under_the_ceiling():
    plan = zone(tx__surfaces=None, tx__position="6; 4; 2.9 m", tx__max_size="1 m")
    assert 2.4 <= places(plan)[:, 2].min() < places(plan)[:, 2].max() <= 2.95
