"""The ceiling of a building that is turned in its drawing, or that has several rooms."""

import numpy as np
import pytest

from losmimo_core import design
from losmimo_core.plan.plan import make_plan
from losmimo_core.showing.drilling.holes import drilling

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


@pytest.mark.parametrize("degrees", [0, 35, -20])
def test_the_ceiling_is_measured_along_the_walls(degrees):
    holes = drilling(design(hall(degrees, [[(12, 1), (14, 4)]])), "tx")
    assert np.ptp(holes.outlines[0], axis=0) == pytest.approx([30e3, 8e3], abs=1)
    assert holes.holes_mm == pytest.approx(np.array([(26e3, 3e3), (9e3, 6e3)]), abs=1)


def test_a_keep_out_stays_where_it_was_drawn_in_a_turned_building():
    middle = turned((15, 4), 35)
    world = hall(35, keep_out=[lengths([*(middle - 1), *(middle + 1)])]).world
    (panel,) = world.tx.surfaces
    points = np.column_stack([middle + np.array([(0.9, 0.9), (1.1, 0)]), [2.9, 2.9]]) - world.origin
    assert panel.mount.off_area(panel.local(points)[:, :2]).tolist() == [True, False]
