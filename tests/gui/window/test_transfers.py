from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox

import losmimo_core as lm
from losmimo_gui.dialogs.export import ExportDialog
from tests.gui.driver import LEFT
from tests.helpers import plain_rank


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
