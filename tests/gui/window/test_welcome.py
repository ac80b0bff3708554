from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest

import losmimo_core as lm
from losmimo_gui.dialogs.guides.starts import GUIDED_STARTS, Start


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
