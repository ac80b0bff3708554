from dataclasses import replace

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics.tasks import silent
from losmimo_core.designs.methods import METHODS
from losmimo_core.designs.rounding.layout import rounded
from losmimo_core.designs.search.problem import Problem
from losmimo_core.showing.rigging.sheet import height_form

WALL = {
    "link.frequency": "28 GHz",
    "link.distance": "7.3 m",
    "tx.elements": [2, 2],
    "tx.spacing": "171.23 mm",
    "rx.elements": [2, 2],
    "design.method": "freeform",
}
TOWERS = {"link.frequency": "18 GHz", "link.distance": "6.1 km", "design.method": "freeform"} | {
    f"{end}.{key}": value
    for end in ("tx", "rx")
    for key, value in {"elements": [1, 2], "min_height": "21.013 m", "max_height": "38.5 m"}.items()
}


def is_on(step, values):
    marks = np.asarray(values) / step
    return np.abs(marks - marks.round()).max() < 1e-3


def heights_of(result):
    rigged = lm.rigging(result)
    return [dish.height_m for dish in (*rigged.tx, *rigged.rx)]


@pytest.mark.parametrize(
    ("changes", "step"),
    [
        ({}, 1e-3),
        ({"design.symmetric": True}, 1e-3),
        ({"design.method": "uniform-search"}, 5e-4),
        ({"link.frequency": "140 GHz", "link.distance": "0.9 m", "tx.spacing": "21.3 mm"}, 1e-4),
    ],
)
def test_a_search_gives_round_places_that_keep_the_rules_and_the_figure(changes, step):
    plan = lm.make_plan(WALL | changes)
    problem = Problem(plan.world)
    exact, layout = problem.solve(METHODS[plan.design.method], silent), lm.design(plan)
    assert is_on(step, layout.rx.face)
    assert problem.admits(layout)
    assert lm.evaluate(plan, layout).effective_rank >= 0.9998 * lm.evaluate(plan, exact).effective_rank
    assert layout.tx.spacing == plan.tx.spacing
    assert (layout.rx.spacing is None) == (exact.rx.spacing is None)


def test_antennas_on_an_edge_or_at_the_least_gap_are_rounded_to_the_allowed_side():
    problem = Problem(lm.make_plan(WALL | {"rx.max_size": "231.4 mm", "rx.min_spacing": "228.2 mm"}).world)
    face = np.array([[-0.1157, -0.1157], [0.1125, -0.1157], [-0.1125, 0.1125], [0.1157, 0.1125]])
    layout = rounded(problem, problem.layout({"rx": face}, "freeform"), silent)
    assert is_on(1e-3, layout.rx.face)
    assert problem.admits(layout)


def test_an_even_row_stays_even_under_any_name():
    plan = lm.make_plan(WALL | {"tx.elements": [5, 1], "rx.elements": [5, 1]})
    problem = Problem(plan.world)
    even = lm.design(plan.with_values({"design.method": "paraxial"}))
    assert not is_on(1e-5, even.rx.face)
    row = rounded(problem, replace(problem.layout({"rx": even.rx.face}, "fixed"), method="freeform"), silent).rx.face
    assert is_on(1e-4, row)
    assert np.ptp(np.diff(row[:, 0])) < 1e-9


def test_a_pinned_antenna_stays_exact():
    places = [[-0.123456, 0.1], [0.1, 0.1], [0.1, -0.1], [-0.1, -0.1]]
    plan = lm.make_plan(WALL | {"rx.elements": [2, 2], "rx.positions_m": places, "rx.pinned": [1]})
    face = lm.design(plan).rx.face
    assert face[0].tolist() == places[0]
    assert is_on(1e-3, face[1:])


def test_the_smallest_array_still_reaches_its_minimum():
    plan = lm.make_plan(WALL | {"design.objective": "size", "design.min_rank": 3.5})
    layout = lm.design(plan)
    assert is_on(5e-4, layout.rx.face)
    assert lm.evaluate(plan, layout).effective_rank >= 3.5


def test_a_rigger_reads_round_heights_above_the_ground():
    plan = lm.make_plan(TOWERS)
    result = lm.evaluate(plan, lm.design(plan))
    assert is_on(0.05, heights_of(result))
    assert min(heights_of(result)) >= 21.013
    dishes = list(lm.rigging(result).tx)
    assert height_form(dishes) == ".2f"
    assert height_form([*dishes, replace(dishes[0], height_m=21.627)]) == ".3f"


def test_the_lowest_towers_have_round_heights():
    result = lm.heights(lm.make_plan(TOWERS))
    assert is_on(0.05, heights_of(result))
    assert min(heights_of(result)) >= 21.013
    assert result.effective_rank >= 1.95
