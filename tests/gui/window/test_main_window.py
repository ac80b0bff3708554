import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMenuBar,
    QPlainTextEdit,
    QSlider,
    QTabBar,
    QTextEdit,
    QToolBar,
    QWidget,
)

import losmimo_core as lm
from losmimo_gui.dialogs.manual import ManualDialog
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.tabs.views import TABS
from losmimo_gui.widgets.veil import is_out_of_date
from tests.gui.driver import point

CONTROLS = (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QLineEdit,
    QPlainTextEdit,
    QSlider,
    QTabBar,
    QTextEdit,
)


def is_qts_own_part(widget):
    """Such as a list's header or a field's clear button. A toolbar's buttons repeat the menus."""
    parent = widget.parentWidget()
    owners = (QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit, QMenuBar, QTabBar)
    return (
        isinstance(widget, QHeaderView)
        or isinstance(parent, owners)
        or (isinstance(parent, QToolBar) and widget.focusPolicy() != Qt.FocusPolicy.StrongFocus)
    )


def faults_in(root):
    reached, widget = set(), root.window()
    while (widget := widget.nextInFocusChain()) is not root.window():
        if widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value:
            reached.add(widget)
    for widget in root.findChildren(QWidget):
        if widget.isVisible() and isinstance(widget, (*CONTROLS, Canvas)) and not is_qts_own_part(widget):
            label = f"{type(widget).__name__} {widget.objectName()!r} in {type(widget.parentWidget()).__name__}"
            if not (
                widget.accessibleName() or QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)
            ):
                yield f"no name: {label}"
            is_one_of_a_choice = isinstance(widget, QAbstractButton) and (widget.group() or widget.autoExclusive())
            if not isinstance(widget, Canvas) and widget not in reached and not is_one_of_a_choice:
                yield f"not reached by Tab: {label}"


def test_every_control_has_a_name_and_is_reached_by_the_tab_key(user, short_searches):
    user.load("e-band")
    faults = set(faults_in(user.window))
    for header in user.window.findChildren(QAbstractButton):
        if header.objectName().startswith("section."):
            header.click()
    for name in TABS:
        user.tab(name)
        user.settle()
        faults |= set(faults_in(user.window))
    user.menu("Manual")
    faults |= set(faults_in(user.window.findChild(ManualDialog)))
    user.window.findChild(ManualDialog).close()
    user.menu("Start page")
    QApplication.processEvents()
    assert sorted(faults | set(faults_in(user.window))) == []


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
def test_every_example_fits_a_small_screen(user, name, short_searches, few_placements):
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
