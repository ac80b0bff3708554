from unittest.mock import Mock

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox

from losmimo_core.studies.hop.heights import TowersTooLowError
from losmimo_gui.tabs.terrain import lowest


def test_the_lowest_towers_are_adopted_and_undone_and_taller_ones_offered(user, monkeypatch):
    user.load("microwave-hop")
    user.click("Lowest towers", user.tab("Profile"))
    found = user.result
    assert found.plan.tx.max_height < 17
    assert found.effective_rank >= 1.95
    user.press(Qt.Key.Key_Z)
    assert user.result.plan.tx.height == 35

    refusal = TowersTooLowError("It takes taller towers.")
    refusal.taller = found
    monkeypatch.setattr(lowest, "heights", Mock(side_effect=refusal))
    user.click("Lowest towers")
    user.settle()
    buttons = user.window.findChild(QMessageBox).buttons()
    next(button for button in buttons if button.text() == "Use those towers").click()
    assert user.result.plan.tx.max_height == found.plan.tx.max_height
