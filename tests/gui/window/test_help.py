"""The start page, the manual, the log, and use without a mouse or a screen."""

import logging
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QLineEdit

from losmimo_core.basics import log
from losmimo_core.cli.main import main
from losmimo_gui.dialogs.crash import show_unexpected
from losmimo_gui.dialogs.manual import ManualDialog, sections
from losmimo_gui.tabs.views import TABS
from tests.gui.driver import PLAIN


def test_f1_opens_the_page_for_what_has_the_focus(user):
    for widget, page, line in (
        (user.find("rx.spacing"), "keys.md", "spacing"),
        (user.window.scene.view, "window.md", "Views"),
        (user.tab("Sweep").findChild(QLineEdit), "check.md", "3 Check: will it hold?"),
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
