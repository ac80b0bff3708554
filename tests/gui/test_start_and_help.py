"""The start page, the manual, the log, and use without a mouse or a screen."""

import logging
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QAction, QDesktopServices
from PySide6.QtTest import QTest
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
from losmimo_core.basics import log
from losmimo_core.cli.main import main
from losmimo_gui.dialogs.crash import show_unexpected
from losmimo_gui.dialogs.manual import ManualDialog
from losmimo_gui.dialogs.manual_index import sections
from losmimo_gui.dialogs.starts import GUIDED_STARTS, Start
from losmimo_gui.drawing.canvas import Canvas
from losmimo_gui.tabs.bar import TABS
from tests.gui.driver import PLAIN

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


def test_the_start_page_opens_examples_recent_plans_and_guided_starts(user, answers, monkeypatch):
    answers.file = "R&D.toml"
    user.menu("Save")
    guided = Start("Guided", "", "radio-tower", lambda session, window: window.files.load("paper-upa"))
    monkeypatch.setattr("losmimo_gui.window.welcome.GUIDED_STARTS", [*GUIDED_STARTS, guided])
    for card, title in (
        ("example e-band", lm.examples()["e-band"]),
        ("R&D", "R&D.toml"),
        ("Guided", lm.examples()["paper-upa"]),
    ):
        user.menu("Start page")
        assert not user.window.scene.isVisible()
        assert not user.window.findChild(QAction, "Export").isEnabled()
        assert all(user.find(f"example {name}").isVisible() for name in lm.examples())
        QTest.keyClick(user.find(card), Qt.Key.Key_Return)
        user.settle()
        assert user.window.scene.isVisible()
        assert user.window.windowTitle().startswith(title[:30])
        assert user.window.findChild(QAction, "Export").isEnabled()


def test_f1_opens_the_page_for_what_has_the_focus(user):
    for widget, page, line in (
        (user.find("rx.spacing"), "keys.md", "spacing"),
        (user.window.scene.view, "window.md", "Views"),
        (user.tab("Sweep").findChild(QLineEdit), "window.md", "Studies"),
    ):
        widget.setFocus()
        user.press(Qt.Key.Key_F1, PLAIN)
        manual = user.window.findChild(ManualDialog)
        assert (manual.browser.source().fileName(), manual.browser.textCursor().block().text()) == (page, line)
        assert manual.browser.viewport().rect().intersects(manual.browser.cursorRect())
        manual.close()


def test_every_tabs_help_exists():
    addresses = {section.page for section in sections()} | {section.address for section in sections()}
    assert [tab.help for tab in TABS.values() if tab.help not in addresses] == []


def test_the_manual_is_searched(user):
    user.menu("Search the manual")
    manual = user.window.findChild(ManualDialog)
    QTest.keyClicks(manual.query, "CLUSTERS")
    assert manual.results.item(0).text().endswith("Clusters")
    assert manual.browser.extraSelections()[0].cursor.selectedText() == "Clusters"
    QTest.keyClicks(manual.query, " (zebra")
    assert manual.results.count() == 0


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


@pytest.fixture
def log_file(monkeypatch, tmp_path):
    path = tmp_path / "logs" / "losmimo.log"
    for module in ("losmimo_core.basics.log", "losmimo_gui.window.help"):
        monkeypatch.setattr(f"{module}.log_path", lambda: path)
    return path


def test_the_log_holds_commands_errors_and_crashes_and_the_menu_opens_it(user, log_file, monkeypatch):
    assert main(["design", "nowhere.toml"]) == 2
    show_unexpected(user.window, ZeroDivisionError("in a slot"))
    text = log_file.read_text("utf-8")
    assert [words for words in ("losmimo design nowhere.toml", "ERROR", "ZeroDivisionError") if words not in text] == []
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda address: not opened.append(Path(address.toLocalFile())))
    user.menu("Open the log")
    assert opened == [log_file]


def test_the_log_stays_small(log_file):
    log.start_log("losmimo", "1", [])
    for _ in range(40):
        logging.getLogger("losmimo_core.test").info("x" * 100_000)
    assert sum(path.stat().st_size for path in log_file.parent.iterdir()) <= 1_500_000


def test_a_program_works_with_no_console_and_no_place_for_a_log(log_file, monkeypatch):
    log_file.parent.write_text("a file is in the way")
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert (main(["design", "e-band", "-o", "a.csv"]), main(["design", "nowhere.toml"])) == (0, 2)
    assert Path("a.csv").is_file()
