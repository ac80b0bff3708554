from types import SimpleNamespace

import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from losmimo_gui.plots.figure_view import FigureView
from losmimo_gui.theme import apply_theme
from losmimo_gui.window.main_window import MainWindow
from tests.gui.driver import Driver


@pytest.fixture
def answers(monkeypatch):
    """What the user says to the system's file dialogs and to questions."""
    given = SimpleNamespace(file="", button=QMessageBox.StandardButton.Discard, questions=[])

    def ask(box):
        given.questions.append(box.text())
        box.deleteLater()
        return given.button

    for name in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, name, lambda *_: (str(given.file), ""))
    monkeypatch.setattr(QMessageBox, "exec", ask)
    return given


@pytest.fixture
def open_window(qtbot, tmp_path, answers):
    windows = []

    def make():
        apply_theme("light")
        window = MainWindow(
            QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat), tmp_path / "recovery"
        )
        window.transfers.failed.connect(window.transfers.show_failure)
        windows.append(window)
        window.show()
        qtbot.waitExposed(window)
        driver = Driver(window, lambda condition: qtbot.waitUntil(condition, timeout=30_000))
        driver.load("paper-ula")
        return driver

    yield make
    answers.button = QMessageBox.StandardButton.Discard
    for window in windows:
        assert window.close()
        assert not window.session.jobs.has_threads
        window.deleteLater()


@pytest.fixture
def user(open_window):
    return open_window()


@pytest.fixture
def figure_shown(qtbot):
    apply_theme("light")
    view = FigureView()
    qtbot.addWidget(view)
    view.resize(600, 400)

    def show(figure):
        view.show_figure(figure)
        view.show()
        QApplication.processEvents()
        return view

    return show
