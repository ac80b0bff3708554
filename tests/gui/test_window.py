import time
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QAction, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QMessageBox, QToolTip

import losmimo_core as lm
from losmimo_gui import theme
from losmimo_gui.dialogs.crash import show_unexpected
from losmimo_gui.dialogs.export import ExportDialog
from losmimo_gui.dialogs.manual import ManualDialog
from losmimo_gui.models import result as result_module
from losmimo_gui.models.result import State
from losmimo_gui.widgets.veil import is_out_of_date
from tests.gui.driver import LEFT, PLAIN, point
from tests.helpers import plain_rank

Button = QMessageBox.StandardButton


def wheel(widget, place, notches):
    event = QWheelEvent(
        QPointF(place),
        QPointF(place),
        QPoint(),
        QPoint(0, 120 * notches),
        Qt.MouseButton.NoButton,
        PLAIN,
        Qt.ScrollPhase.NoScrollPhase,
        False,
    )
    QApplication.sendEvent(widget, event)


def test_an_edit_recomputes_and_undoes(user):
    assert user.window.headline.values[0].text() == "15.40 of 16"
    user.type("tx.spacing", "1,0 lambda")
    assert user.result.effective_rank == pytest.approx(15.9531, abs=1e-4)
    user.press(Qt.Key.Key_Z)
    assert (round(user.result.effective_rank, 3), user.find("tx.spacing").text()) == (15.397, "0.5 λ")
    user.press(Qt.Key.Key_Y)
    user.settle()
    assert (user.window.headline.values[0].text(), user.window.isWindowModified()) == ("15.95 of 16", True)


@pytest.mark.parametrize("name", lm.examples())
def test_every_example_fits_a_small_screen(user, name, short_searches):
    user.menu(name)
    assert user.result.plan.project.name == lm.examples()[name]
    assert (user.window.width(), user.window.height()) == (1366, 768)
    view = user.window.scene.view
    for end in ("tx", "rx"):
        face, place = user.on_face(end, 0)
        assert face.rect().contains(place)
        assert all(view.rect().contains(point(pixels)) for pixels in view.pixels(view.stage.antennas[end]))


def test_a_bad_value_is_marked_and_the_old_result_is_out_of_date(user):
    user.type("link.distance", "far")
    user.type("rx.elements", "0")
    assert "no length" in user.find("link.distance.fault").text()
    assert user.find("rx.elements.fault").isVisible()
    assert (round(user.result.effective_rank, 1), user.window.headline.state.text()) == (15.4, "Out of date")
    assert is_out_of_date(user.window.scene.view)
    assert not user.window.findChild(QAction, "Export").isEnabled()
    user.type("link.distance", "3 m")
    user.type("rx.elements", "32")
    assert (
        len(user.result.layout.rx),
        user.find("link.distance.fault").isVisible(),
        is_out_of_date(user.window.scene.view),
    ) == (32, False, False)


def test_only_the_fields_that_apply_are_shown(user):
    assert (user.find("design.subarrays").isVisible(), user.find("design.order").isVisible()) == (True, False)
    user.choose("design.method", "paraxial")
    user.click("more.design")
    assert (user.find("design.split").isVisible(), user.find("design.order").isVisible()) == (False, True)
    wheel(user.find("design.method"), QPoint(5, 5), -1)
    assert user.result.layout.method == "paraxial"


def test_a_warnings_button_applies_its_fix(user):
    user.type("rx.elements", "24")
    user.settle(with_fixes=True)
    user.click("Use 26 antennas")
    assert (len(user.result.layout.rx), user.window.headline.notices) == (26, [])


def test_the_newest_edit_wins(user, monkeypatch):
    def slow_at_first(plan, callback):
        time.sleep(0.3 if plan.rx.count == 32 else 0)
        return lm.design(plan)

    monkeypatch.setattr(result_module, "design", slow_at_first)
    shown = []
    user.session.result.evaluated.connect(lambda: shown.append(len(user.session.result.evaluation.layout.rx)))
    user.type("rx.elements", "32")
    user.type("rx.elements", "40")
    user.wait_until(lambda: not user.session.jobs.has_threads)
    assert shown == [40]


def test_cancelling_a_search_keeps_its_best_layout(user):
    user.type("rx.elements", "20")
    user.choose("design.method", "freeform")
    user.wait_until(lambda: user.session.result.state is State.SEARCHING and user.window.status.cancel.isVisible())
    so_far = user.session.result.evaluation.effective_rank
    user.click("Cancel", user.window.status)
    assert user.result.effective_rank >= so_far
    assert (user.session.result.state, user.session.result.current) == (State.STOPPED, user.result)


def test_closing_in_mid_run_leaves_no_thread(user):
    user.choose("design.method", "freeform")
    assert user.session.jobs.has_threads
    assert user.window.close()
    assert not user.session.jobs.has_threads


def test_orbit_pan_zoom_and_presets(user):
    view = user.window.scene.view
    camera, heading, scale = view.camera, view.camera.heading, view.camera.scale
    user.drag(view, QPoint(100, 100), QPoint(200, 100))
    assert camera.heading == pytest.approx(heading + 40)
    user.click("view.perspective")
    user.click("view.Top")
    (x0, y0), (x1, y1), (x2, y2) = view.pixels(np.array([[0.0, 0, 0], [1, 0, 0], [0, 1, 0]]))
    assert (x1 - x0, y1 - y0, x2 - x0, y2 - y0) == pytest.approx((camera.scale, 0, 0, -camera.scale), abs=1e-9)
    user.drag(view, QPoint(100, 100), QPoint(130, 120), Qt.MouseButton.RightButton)
    assert view.pixels(np.zeros(3)) == pytest.approx((x0 + 30, y0 + 20))
    scale, under = camera.scale, point(view.pixels(np.zeros(3)))
    wheel(view, under, 2)
    assert camera.scale == pytest.approx(scale * 1.25**2)
    assert (point(view.pixels(np.zeros(3))) - under).manhattanLength() <= 2


def test_picking_is_shared_by_the_views_and_the_table(user):
    user.load("paper-upa", {"rx.elements": [4, 2]})
    table, view = user.tab("Antennas").table, user.window.scene.view
    place = point(view.pixels(view.stage.antennas["rx"][2]))
    QTest.mouseMove(view, place + QPoint(30, 30))
    QTest.mouseMove(view, place)
    user.wait_until(lambda: QToolTip.text().startswith("RX3:"))
    QTest.mouseClick(view, LEFT, pos=place)
    (index,) = table.selectionModel().selectedRows()
    assert index.data() == "RX3"
    assert float(index.siblingAtColumn(4).data()) == pytest.approx(
        1e3 * user.result.layout.rx.positions[2, 0], abs=0.01
    )
    QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(index.siblingAtRow(index.row() - 1)).center())
    assert user.session.selection.antennas == {("rx", 1)}


def test_faces_are_drawn_as_seen_from_the_front(user):
    (_, tx_first), (_, tx_last), (_, rx_first), (_, rx_last) = (
        user.on_face(end, row) for end in ("tx", "rx") for row in (0, -1)
    )
    assert tx_first.x() > tx_last.x()
    assert rx_first.x() < rx_last.x()


def test_export_in_the_chosen_unit_and_dialect(user, answers):
    def fill_in():
        dialog = user.window.findChild(ExportDialog)
        user.choose("unit", "mm", dialog)
        user.choose("dialect", "Semicolons", dialog)
        QTest.mouseClick(dialog.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok), LEFT)

    answers.file = "out"
    QTimer.singleShot(100, fill_in)
    user.press(Qt.Key.Key_E)
    user.settle()
    assert Path("out.csv").read_text().startswith("array;index;subarray;x_mm")
    layout = lm.read_layout("out.csv")
    assert plain_rank(layout.tx.positions, layout.rx.positions) == pytest.approx(15.397, abs=5e-4)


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


def test_an_unexpected_error_shows_its_details_and_keeps_the_plan(user, monkeypatch):
    monkeypatch.setattr("sys.excepthook", lambda kind, error, trace: show_unexpected(user.window, error))
    monkeypatch.setattr(result_module, "design", lambda *_: 1 / 0)
    user.type("rx.elements", "32")
    user.settle()
    box = user.find("unexpected")
    QTest.mouseClick(next(button for button in box.buttons() if button.text() == "Copy details"), LEFT)
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert (user.session.document.plan.rx.count, user.session.result.state) == (32, State.STALE)


def test_the_manual_opens_from_the_help_menu(user):
    user.menu("Manual")
    assert "Plan a backhaul hop" in user.window.findChild(ManualDialog).browser.toPlainText()
