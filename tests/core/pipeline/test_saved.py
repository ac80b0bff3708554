from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.cli.commands import layout_commands
from losmimo_core.pipeline import designing
from tests.helpers import link, paper, solved
from tests.support.plans import TABLES


def test_an_edit_during_a_search_and_the_search_both_survive(cli, monkeypatch):
    Path("plan.toml").write_text(TABLES)
    edited = TABLES.replace("100 m", "120 m")

    def design_while_edited(plan):
        Path("plan.toml").write_text(edited)
        return solved(plan)

    monkeypatch.setattr(layout_commands, "designed", design_while_edited)
    outcome = cli("design", "plan.toml", "--save", "plan.toml")
    assert (outcome.code, Path("plan.toml").read_text()) == (1, edited)
    assert "plan-2.toml" in outcome.err
    assert lm.load_plan("plan-2.toml").saved


@pytest.mark.parametrize(
    "changes", [{}, {"link.distance": "7 m", "link.azimuth": "20 deg"}, {"rx.elements": 20}, {"rx.tilt": "30 deg"}]
)
def test_a_layout_read_from_a_file_is_saved(changes):
    lm.export(solved(paper(design__method="subarrays", rx__rotation="10 deg")), "layout.csv")
    layout = lm.read_layout("layout.csv")
    lm.save_plan(paper(design__method="paraxial", rx__rotation="10 deg").with_values(changes), "plan.toml", layout)
    reopened = lm.design(lm.load_plan("plan.toml"))
    for before, after in zip(layout.arrays, reopened.arrays, strict=True):
        np.testing.assert_allclose(after.positions, before.positions, atol=1e-9)


def test_a_plans_own_fixed_layout_is_left_as_typed():
    plan = link(tx__elements=2, tx__spacing="1 m", rx__elements=2, rx__spacing="2 ft")
    lm.save_plan(plan, "plan.toml", lm.design(plan))
    assert lm.load_plan("plan.toml").entries == plan.entries


@pytest.mark.parametrize("method", ["freeform", "subarrays-search", "uniform-search"])
def test_a_saved_plan_reopens_with_the_same_coordinates_and_no_search(method, short_searches, monkeypatch):
    plan = paper(design__method=method, link__elevation="3 deg")
    layout = lm.design(plan)
    lm.save_plan(plan, "plan.toml", layout)
    monkeypatch.setattr(designing, "solve", lambda *_: "searched")
    site = {"tx_latitude": "1 deg", "tx_longitude": "2 deg", "tx_altitude": "3 m", "bearing": "4 deg"}
    again = lm.design(lm.load_plan("plan.toml", {"project.name": "renamed", "site": site}))
    assert np.array_equal(again.rx.positions, layout.rx.positions)
    assert (again.method, again.rx.subarrays, again.rx.spacing) == (method, layout.rx.subarrays, layout.rx.spacing)
    assert lm.design(lm.load_plan("plan.toml", {"link.distance": "3 m"})) == "searched"


def test_a_damaged_saved_result_is_named():
    lm.save_plan(paper(), "plan.toml", lm.design(paper()))
    Path("plan.toml").write_text(Path("plan.toml").read_text("utf-8").replace("[12, 1,", "[13, 1,", 1), "utf-8")
    with pytest.raises(lm.InputError, match=r"\[result\] is damaged"):
        lm.design(lm.load_plan("plan.toml"))
