from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from losmimo_gui.dialogs.crash import show_unexpected
from losmimo_gui.models import result as result_module
from losmimo_gui.models.result import State
from tests.gui.driver import LEFT


def test_an_unexpected_error_shows_its_details_and_keeps_the_plan(user, monkeypatch):
    monkeypatch.setattr("sys.excepthook", lambda kind, error, trace: show_unexpected(user.window, error))
    monkeypatch.setattr(result_module, "design", lambda *_: 1 / 0)
    user.type("rx.elements", "32")
    user.settle()
    box = user.find("unexpected")
    QTest.mouseClick(next(button for button in box.buttons() if button.text() == "Copy details"), LEFT)
    assert "ZeroDivisionError" in QApplication.clipboard().text()
    assert (user.session.document.plan.rx.count, user.session.result.state) == (32, State.STALE)
