"""The panel shows what the job needs, finds the rest, and takes values as people type them."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QAbstractButton, QFileDialog, QScrollArea, QWidget

from losmimo_core.plan.entries import caption
from losmimo_core.plan.sections import FIELDS, ITEM_FIELDS
from losmimo_gui.models import result
from losmimo_gui.models.steps import Step
from losmimo_gui.panels.order import TITLES, item_labels, labels_in
from losmimo_gui.panels.parameters import ParameterPanel
from losmimo_gui.widgets.fields.diagrams import DIAGRAMS
from losmimo_gui.widgets.fields.help import help_html
from tests.support.window import wheel


def sections(user):
    headers = [each for each in user.window.findChildren(QAbstractButton) if each.objectName().startswith("section.")]
    shown = sorted((each for each in headers if each.isVisible()), key=lambda each: each.parentWidget().y())
    return [each.objectName().removeprefix("section.") for each in shown]


def test_every_field_has_one_place_and_help():
    placed = [key for section in TITLES for key in labels_in(section)]
    assert sorted(placed) == sorted(
        key
        for key in FIELDS
        if not key.endswith(("positions_m", "climate_source", "rx.surfaces")) and not key.startswith("measurement.")
    )
    fields = [*FIELDS.values(), *(field for table in ITEM_FIELDS.values() for field in table.values())]
    assert all(field.help for field in fields)
    assert {field.diagram for field in fields} == {"", *DIAGRAMS}


def test_the_sections_follow_the_job(user):
    user.click("Site")
    user.settle()
    assert sections(user) == ["link", "ends", "design", "radio", "project"]
    assert "<img" in help_html("tx.tilt")
    assert not user.find("tx.height").isVisible()
    user.click("all fields")
    assert user.find("tx.height").isVisible()
    user.click("all fields")
    user.load("microwave-hop")
    user.click("Site")
    user.settle()
    assert sections(user)[:4] == ["link", "ends", "terrain", "cover"]
    assert all(user.find(key).isVisible() for key in ("site.rx_latitude", "rx.height", "rx.gain", "site.terrain"))
    assert not user.find("tx.tilt").isVisible()


def test_a_search_finds_hidden_fields_and_says_why_they_are_idle(user):
    user.type("find a field", "rain", enter=False)
    assert "terrain" not in sections(user)
    user.type("find a field", "noise figure", enter=False)
    assert sections(user) == ["radio"]
    assert (user.find("radio.noise_figure").isVisible(), user.find("radio.snr").isVisible()) == (True, False)
    assert user.find("radio.noise_figure.fault").text() == "No effect here. It needs a total power."
    user.type("radio.noise_figure", "7")
    user.type("find a field", "", enter=False)
    assert user.find("radio.noise_figure.fault").isVisible()


def test_a_bare_number_takes_the_unit_shown(user):
    typed = [
        ("link.distance", "300", "300 lambda"),
        ("link.distance", "2,5 m", "2,5 m"),
        ("link.distance", "3 furlongs", "3 furlongs"),
        ("link.distance", "3", "3 m"),
        ("link.frequency", "60", "60 GHz"),
        ("link.elevation", "-5", "-5 deg"),
        ("radio.bandwidth", "100", "100 MHz"),
        ("rx.max_size", "9 x 2.5", ["9 m", "2.5 m"]),
        ("rx.elements", "24", 24),
    ]
    for key, text, stored in typed:
        user.type(key, text)
        assert user.session.document.entries[key] == stored
    assert user.result.plan.link.distance == 3


def test_browsing_names_a_file_from_the_plans_folder(user, answers, tmp_path, monkeypatch):
    user.session.document.save(tmp_path / "link.toml")
    answers.file = tmp_path / "own.csv"
    answers.file.write_text("u_m,v_m\n0,0\n0.3,0\n")
    user.click("tx.layout.browse")
    assert (user.session.document.entries["tx.layout"], user.session.document.plan.tx.count) == ("own.csv", 2)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: ("", ""))
    user.click("tx.layout.browse")
    assert user.session.document.entries["tx.layout"] == "own.csv"


def test_only_a_change_that_can_affect_a_study_outdates_it(user, short_searches):
    user.load("paper-ula", {"tx.elements": 2, "rx.elements": 4, "design.method": "paraxial", "tolerance.trials": 5})
    sizing, edit = user.tab("Layouts"), user.session.document.edit
    edit({"tolerance.position": "1 mm"}, "")
    user.type("target", "1.5")
    user.settle()
    edit({"tolerance.keep": "90 %"}, "")
    assert not user.session.jobs.is_busy
    spread = user.tab("Tolerance")
    user.click("Simulate")
    user.settle()
    edit({"project.name": "Ours"}, "")
    assert (sizing.is_current, spread.is_current, user.session.jobs.is_busy) == (True, True, False)
    assert user.session.result.current.plan.project.name == "Ours"
    edit({"tolerance.keep": "80 %"}, "")
    assert (sizing.is_current, spread.is_current) == (True, False)
    user.click("Adopt")
    assert (user.result.plan.project.name, user.result.plan.tolerance.keep) == ("Ours", 0.8)
    edit({"radio.snr": "3 dB"}, "")
    assert not sizing.is_current


def test_a_name_typed_during_a_search_does_not_restart_it(user, monkeypatch):
    designs, design = [], result.design
    monkeypatch.setattr(result, "design", lambda *given: designs.append(1) or design(*given))
    user.session.document.edit({"link.distance": "3 m"}, "")
    user.session.document.edit({"project.name": "Ours"}, "")
    assert (user.result.plan.project.name, user.result.layout.distance, len(designs)) == ("Ours", 3, 1)
    user.session.document.edit({"design.method": "skewed"}, "")
    user.settle()
    user.session.document.edit({"project.name": "Theirs"}, "")
    user.settle()
    assert (len(designs), user.session.result.problem.key) == (2, "design.method")


def test_a_new_plan_states_its_kind_and_the_panel_changes_it(user):
    user.session.document.undo_stack.setClean()
    user.menu("New")
    user.settle()
    assert user.session.document.entries["project.kind"] == "study"
    user.choose("project.kind", "Hop between towers")
    user.settle()
    assert "A hop needs its height" in user.find("tx.height.fault").text()
    user.type("tx.height", "20 m")
    user.settle()
    assert user.result.path is not None


def test_a_pasted_place_fills_both_fields(user):
    user.load("microwave-hop")
    user.type("site.tx_latitude", "47.5, -3.25")
    user.settle()
    assert [user.find(f"site.tx_{part}").text() for part in ("latitude", "longitude")] == ["47.5", "-3.25"]


def test_only_the_fields_that_apply_are_shown(user):
    assert (user.find("design.subarrays").isVisible(), user.find("design.order").isVisible()) == (True, False)
    user.choose("design.method", "paraxial")
    user.click("all fields")
    assert (user.find("design.split").isVisible(), user.find("design.order").isVisible()) == (False, True)
    wheel(user.find("design.method"), QPoint(5, 5), -1)
    assert user.result.layout.method == "paraxial"


def test_no_two_fields_share_a_name():
    labels = [label for name in TITLES for key, label in labels_in(name).items() if "rx" not in key]
    labels += [label for table in ITEM_FIELDS for label in item_labels(table).values()]
    for names in (labels, [caption(key) for key in FIELDS]):
        assert [name for name in names if names.count(name) > 1] == []


def test_the_panel_follows_the_step_but_not_under_the_users_hands(user):
    user.load("microwave-hop")
    for step, first in (("Check", "radio"), ("Install", "ends"), ("Site", "link")):
        user.click(step)
        user.settle()
        assert sections(user)[0] == first
    user.press(Qt.Key.Key_F)
    user.find("link.frequency").setFocus()
    user.session.go_to(Step.CHECK)
    user.settle()
    assert sections(user)[0] == "link"
    user.press(Qt.Key.Key_F)
    user.wait_until(lambda: sections(user)[0] == "radio")


def test_a_studys_essentials_are_in_sight_and_its_kind_is_named(user):
    user.window.resize(1366, 768)
    user.click("Site")
    user.settle()
    names = ("elements", "spacing", "max_size", "grid", "min_spacing", "element_size", "pattern")
    for key in ("design.distance_range", *(f"{end}.{name}" for end in ("tx", "rx") for name in names)):
        assert user.find(key).visibleRegion().boundingRect() == user.find(key).rect(), key
    assert user.find("project.kind").itemText(0) == "Worked out: study"
    user.type("design.distance_range", "2 to 3")
    assert user.find("design.distance_range").text() == "2 m to 3 m"


@pytest.mark.parametrize("step", ["Site", "Check"])
def test_an_unfinished_plan_is_not_red_and_the_edited_field_stays_put(user, step):
    user.load("paper-ula", {"tx.elements": 2, "rx.elements": 2, "design.method": "paraxial"})
    user.click(step)
    user.click("all fields")
    user.press(Qt.Key.Key_F)
    panel = user.window.findChild(ParameterPanel)
    typed = [
        ("radio.tx_power", "10", "radio.bandwidth"),
        ("radio.bandwidth", "50", None),
        ("site.tx_latitude", "48", "site.tx_longitude"),
        ("site.tx_longitude", "11", "site.tx_altitude"),
        ("site.tx_altitude", "500", "site.bearing"),
        ("site.bearing", "90", None),
    ]

    def above(field):
        editors = [each for each in panel.findChildren(QWidget) if each.objectName() in FIELDS and each.isVisible()]
        top = field.mapTo(panel, QPoint()).y()
        return top, {each.objectName() for each in editors if each.mapTo(panel, QPoint()).y() < top}

    for key, text, needed in typed:
        user.type(key, text, enter=False)
        user.settle()
        panel.findChild(QScrollArea).ensureWidgetVisible(user.find(key))
        before = above(user.find(key))
        user.press(Qt.Key.Key_Return, Qt.KeyboardModifier.NoModifier)
        user.settle()
        assert above(user.find(key)) == before, key
        assert [tone for _, tone, _ in user.window.headline.notices if tone == "error"] == []
        assert needed is None or user.find(f"{needed}.fault").text().startswith("Still needed")
    user.type("site.bearing", "north-ish")
    assert user.window.headline.notices[0][1] == "error"


def test_a_range_takes_the_distance_along_and_a_budget_shows_its_snr(user):
    user.load("paper-ula", {"tx.elements": 2, "rx.elements": 2, "design.method": "paraxial", "link.distance": "12 m"})
    document, before = user.session.document, user.session.document.entries
    assert user.find("tx.keep_out.add").isVisible()
    user.type("design.distance_range", "20 to 30")
    assert user.find("link.distance").text() == "25 m"
    document.undo_stack.undo()
    assert document.entries == before
    document.edit({"radio.tx_power": "10 dBm", "radio.bandwidth": "1 GHz"}, "a budget")
    worked_out = f"from the budget: {user.result.reference_snr_db:.2f} dB"
    assert user.find("radio.snr").placeholderText() == worked_out
    document.edit({"radio.tx_power": None}, "no budget")
    user.settle()
    assert user.find("radio.snr").placeholderText() == "20 dB"
