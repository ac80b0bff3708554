"""The panel of a plan with a zone or several surfaces, and the ways into and out of one."""

import pytest

import losmimo_core as lm
from losmimo_core.editing.leaving_a_zone import in_place_of
from losmimo_core.plan.entries import changed
from losmimo_core.plan.plan import make_plan

QUICK = {"design.method": "even-grid", "tx.elements": [2, 2]}
pytestmark = pytest.mark.usefixtures("few_placements")


def offered_methods(user):
    methods = user.find("design.method")
    return {methods.itemData(row) for row in range(methods.count()) if not methods.view().isRowHidden(row)}


def test_the_panel_offers_only_what_acts_in_a_zone(user):
    user.load("warehouse", QUICK)
    assert (user.find("title of tx").text(), user.find("title of rx").text()) == ("Access point", "Terminal")
    assert user.find("tx.elements").text() == "4"
    assert offered_methods(user) == {"auto", "fixed", "freeform", "even-grid"}
    for name in ("same at both ends", "link.distance", "radio.snr", "design.objective", "tx.max_size", "tx.rotation"):
        assert not user.find(name).isVisible(), name
    choices = {action.text(): action for action in user.find("tx.surfaces").menu.actions()}
    choices["East wall"].trigger()
    assert set(user.session.document.plan.tx.surfaces) == {"ceiling", "north wall", "south wall", "west wall"}
    choices["All walls"].trigger()
    choices["Ceiling"].trigger()
    assert user.session.document.plan.tx.surfaces == ("walls",)
    user.load("paper-ula", {"design.method": "paraxial"})
    assert {"paraxial", "even-grid"} & offered_methods(user) == {"paraxial"}


def test_the_pattern_follows_a_diameter_while_the_plan_has_a_mistake(user):
    user.load("paper-ula", {"tx.elements": 2, "rx.elements": 2, "design.method": "paraxial"})
    user.type("link.distance", "far")
    user.type("tx.diameter", "0.1 m")
    assert (user.find("tx.pattern").currentText(), user.find("tx.gain").placeholderText()) == ("Dish", "by diameter")
    user.type("tx.diameter", "")
    assert (user.find("tx.pattern").currentText(), user.find("tx.gain").placeholderText()) == ("Isotropic", "0 dBi")


def after_fixes(entries):
    for _ in range(6):
        try:
            plan = make_plan(entries)
            lm.design(plan)
            return plan
        except lm.PlannerError as error:
            assert error.fix, f"a dead end: {error}"
            entries = changed(entries, error.fix.changes)
    pytest.fail("the fixes go round in a circle")


@pytest.mark.slow
@pytest.mark.parametrize("step", [1, -1])
def test_setting_and_clearing_a_zone_and_surfaces_has_no_dead_end(step, short_searches):
    plan = lm.load_plan("hall")
    for key, value in [("zone.height", "1.2 m"), ("tx.surfaces", ["ceiling"])][::step]:
        plan = after_fixes(changed(plan.entries, {key: value}))
    assert (plan.has_zone, plan.tx.surfaces) == (True, ("ceiling",))
    for key in ["zone.height", "tx.surfaces"][::step]:
        plan = after_fixes(changed(plan.entries, {key: None} | in_place_of(plan, key)))
    assert not plan.is_spread
