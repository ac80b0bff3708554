"""The ceiling of a building that is turned in its drawing, or that has several rooms."""

import numpy as np
import pytest

from losmimo_core import design, evaluate
from losmimo_core.plan.building.room import boxes_of, site_walls
from losmimo_core.plan.building.zone import zone_areas
from losmimo_core.plan.plan import make_plan
from losmimo_core.showing.drilling.holes import drilling
from losmimo_core.showing.drilling.page import drill_pages
from losmimo_core.showing.site.spread import spread_of

HALL = np.array([(0, 0), (30, 0), (30, 8), (0, 8)])
PLACES = np.array([(4, 3), (21, 6)])


def turned(points, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return np.asarray(points) @ [[cos, sin], [-sin, cos]] + (5, -2)


def lengths(values):
    return [f"{value:.9f} m" for value in values]


def hall(degrees, inner=(), **tx):
    lines = [*zip(HALL, np.roll(HALL, -1, axis=0), strict=True), *inner]
    walls = [dict(zip(("start", "stop"), map(lengths, turned(line, degrees)), strict=True)) for line in lines]
    places = [[x, y, 2.9] for x, y in turned(PLACES, degrees).tolist()]
    return make_plan(
        {
            "link": {"frequency": "28 GHz"},
            "room": {"height": "3 m"},
            "wall": walls,
            "tx": {"surfaces": ["ceiling"], "positions_m": places, **tx},
            "rx": {"elements": 2, "spacing": "0.5 lambda", "position": lengths([*turned((9, 4), degrees), 1])},
        }
    )


def result_of(plan):
    return evaluate(plan, design(plan))


@pytest.mark.parametrize("degrees", [0, 35, -20])
def test_the_ceiling_is_measured_along_the_walls(degrees):
    holes = drilling(result_of(hall(degrees, [[(12, 1), (14, 4)]])), "tx")
    assert np.ptp(holes.outlines[0], axis=0) == pytest.approx([30e3, 8e3], abs=1)
    assert holes.holes_mm == pytest.approx(np.array([(26e3, 3e3), (9e3, 6e3)]), abs=1)


def test_a_keep_out_stays_where_it_was_drawn_in_a_turned_building():
    middle = turned((15, 4), 35)
    world = hall(35, keep_out=[lengths([*(middle - 1), *(middle + 1)])]).world
    (panel,) = world.tx.surfaces
    points = np.column_stack([middle + np.array([(0.9, 0.9), (1.1, 0)]), [2.9, 2.9]]) - world.origin
    assert panel.mount.off_area(panel.local(points)[:, :2]).tolist() == [True, False]


def test_a_ceilings_page_tapes_each_hole_from_its_own_rooms_walls():
    (page,) = drill_pages(result_of(hall(35, [[(10, 0), (10, 8)]])), "tx")
    assert not len(page.drilling.limit_corners)
    assert page.table.header[3:7] == ["Wall -X (mm)", "Wall +X (mm)", "Wall -Y (mm)", "Wall +Y (mm)"]
    # Seen from below, -X is towards the hall's far end.
    gaps = np.array([row[3:7] for row in page.table.rows], float)
    assert gaps == pytest.approx(np.array([(6e3, 4e3, 3e3, 5e3), (9e3, 11e3, 6e3, 2e3)]), abs=1)


def test_what_a_plan_states_is_drawn_without_building_its_world():
    plan = hall(0, keep_out=[lengths([6, 0, 7, 1])])
    assert len(spread_of(plan).keep_outs) == 1 and "world" not in vars(plan)
    assert spread_of(plan, plan.world).ceiling


def test_an_edit_elsewhere_keeps_the_zones_areas():
    radio = {"radio.tx_power": "10 dBm", "radio.bandwidth": "100 MHz"}
    plan = hall(0).with_values({"zone.height": "1.2 m", **radio})

    def region(changes):
        edited = plan.with_values(changes)
        walls = site_walls(edited.room, edited.lists["wall"], None)
        return zone_areas(edited.zone, edited.rx, walls, boxes_of((), np.zeros(3)))[1]

    assert region({}) is region({"radio.tx_power": "20 dBm"})
    assert region({"zone.outline": [lengths(corner) for corner in ((6, 0), (8, 0), (8, 2))]}).area == pytest.approx(2)
