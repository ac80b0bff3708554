from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QMessageBox

import losmimo_core as lm
from losmimo_gui import theme
from losmimo_gui.dialogs.export import ExportDialog
from losmimo_gui.models.recovery import Recovery
from losmimo_gui.models.result import State

Button = QMessageBox.StandardButton
PLAN = '# Site 7\n[link]\nfrequency = "28 GHz"\ndistance = "100 m"\n[tx]\nelements = 2\n[rx]\nelements = 2\n'
EDITED = PLAN.replace("28 GHz", "26 GHz") + "# new licence\n"


@pytest.fixture
def editing(user):
    Path("plan.toml").write_text(PLAN)
    user.load("plan.toml")
    user.type("link.distance", "80 m")
    return user


def test_saving_twice_asks_nothing(editing, answers):
    for _ in range(2):
        editing.settle()
        editing.press(Qt.Key.Key_S)
    assert not answers.questions
    assert lm.load_plan("plan.toml").link.distance == 80


def test_an_edit_made_elsewhere_is_asked_about(editing, answers):
    document = editing.session.document
    Path("plan.toml").write_text(EDITED)
    answers.button = Button.Cancel
    editing.press(Qt.Key.Key_S)
    assert "changed by another program" in answers.questions[0]
    assert (Path("plan.toml").read_text(), document.is_modified) == (EDITED, True)

    answers.button = Button.Reset
    editing.press(Qt.Key.Key_S)
    assert (document.plan.link.frequency, document.plan.link.distance, document.is_modified) == (26e9, 100, False)
    editing.press(Qt.Key.Key_Z)
    assert (document.plan.link.frequency, document.plan.link.distance) == (28e9, 80)

    Path("plan.toml").write_text(EDITED + "# and more\n")
    answers.button = Button.Save
    editing.press(Qt.Key.Key_S)
    assert lm.load_plan("plan.toml").link.distance == 80
    assert "# and more" in Path("plan.toml").read_text()


def test_comments_survive_a_recovery(editing, answers, tmp_path):
    document = editing.session.document
    recovery = Recovery(document, tmp_path / "crash")
    recovery.write()
    left = next((tmp_path / "crash").glob("*.json")).rename(tmp_path / "left.json")
    editing.load("paper-ula")
    recovery.restore(left)
    recovery.close()
    editing.press(Qt.Key.Key_S)
    assert not answers.questions
    assert PLAN.replace("100 m", "80 m") in Path("plan.toml").read_text()


def test_a_stopped_search_is_saved_only_if_it_is_kept(user, answers):
    answers.file = Path("plan.toml").absolute()
    user.choose("design.method", "freeform")
    user.wait_until(lambda: user.session.result.state is State.SEARCHING)
    user.session.jobs.cancel()
    stopped = user.result
    assert stopped.warnings[0].code == "stopped"
    user.press(Qt.Key.Key_S)
    assert lm.load_plan("plan.toml").saved is None

    user.settle(with_fixes=True)
    user.click("Keep this layout")
    user.settle()
    user.press(Qt.Key.Key_S)
    np.testing.assert_allclose(lm.design(lm.load_plan("plan.toml")).rx.positions, stopped.layout.rx.positions)


@pytest.mark.parametrize(("key", "mistake"), [("link.distance", "80 mx"), ("link.frequency", "")])
def test_a_save_with_a_mistake_keeps_the_layout(editing, key, mistake):
    document = editing.session.document
    editing.settle()
    record, right = document.plan.saved, document.entries[key]
    document.edit({key: mistake}, "type")
    for _ in range(2):
        document.save(Path("plan.toml"))
        editing.load("plan.toml")
    assert document.plan is None
    assert lm.load_plan("plan.toml", {key: right}).result == record


def test_a_stale_layout_is_designed_again_by_its_button(user):
    Path("path.csv").write_text("distance (km),height (m)\n0,100\n1,100\n2,100\n")
    values = {"link.frequency": "18 GHz", "site.profile": "path.csv", "design.method": "paraxial"}
    plan = lm.make_plan(values | {end: {"elements": [1, 2], "height": "30 m"} for end in ("tx", "rx")})
    lm.save_plan(plan, "plan.toml", lm.design(plan))
    Path("path.csv").write_text("distance (km),height (m)\n0,100\n1,100\n8,100\n")
    user.load("plan.toml")
    user.press(Qt.Key.Key_S)
    user.load("plan.toml")
    before = user.result.layout.rx.size[1]
    user.settle(with_fixes=True)
    next(each for each in user.window.findChildren(QAbstractButton) if each.text() == "Design again").click()
    user.settle()
    assert user.result.layout.rx.size[1] == pytest.approx(2 * before)
    assert "stale-layout" not in {advice.code for advice in user.result.warnings}
    assert (user.session.document.entries, user.session.document.is_modified) == (plan.entries, True)


def test_text_typed_but_not_entered_is_saved_and_never_exported_stale(user, answers, monkeypatch):
    user.type("rx.elements", "many", enter=False)
    user.menu("Export")
    assert "not that of the present plan" in user.messages()[0]
    user.type("rx.elements", "40")
    user.settle()
    user.type("rx.elements", "32", enter=False)
    answers.file = "a.csv"
    monkeypatch.setattr(ExportDialog, "exec", lambda _: True)
    user.menu("Export")
    user.wait_until(Path("a.csv").exists)
    assert len(lm.read_layout("a.csv").rx) == 32
    user.type("link.distance", "4 m", enter=False)
    answers.file = "a.toml"
    user.press(Qt.Key.Key_S)
    assert (lm.load_plan("a.toml").link.distance, user.window.isWindowModified()) == (4, False)


def test_unsaved_work_is_asked_about(user, answers):
    user.type("rx.elements", "32")
    answers.button = Button.Cancel
    user.menu("New")
    assert not user.window.close()
    answers.button, answers.file = Button.Save, "nowhere/a.toml"
    user.menu("New")
    assert "could not be written" in user.messages()[0]
    assert len(user.result.layout.rx) == 32
    answers.file = "a.toml"
    user.menu("New")
    assert (len(user.result.layout.rx), lm.load_plan("a.toml").rx.count, len(answers.questions)) == (4, 32, 4)


def test_recent_files_and_the_windows_layout_are_remembered(open_window, answers):
    first = open_window()
    answers.file = "a.toml"
    first.menu("Save")
    first.find("columns").setSizes([400, 966])
    first.window.resize(700, 600)
    first.menu("Dark theme")
    first.settle()
    assert theme.colours() is theme.DARK
    assert first.window.headline.values[0].palette().windowText().color().name() == theme.DARK.ink
    geometry = first.window.saveGeometry()
    first.window.close()
    second = open_window()
    assert second.session.settings.value("window/geometry") == geometry
    assert (second.window.height(), second.session.settings.value("theme")) == (600, "dark")
    recent = second.find("recent")
    recent.aboutToShow.emit()
    recent.actions()[0].trigger()
    assert second.session.document.path == Path("a.toml").absolute()


def test_a_bad_file_leaves_the_plan_alone(user, answers):
    Path("bad.toml").write_text("format = 7")
    answers.file = "bad.toml"
    user.menu("Open")
    assert "format 7" in user.messages()[0]
    assert user.session.result.current is not None
