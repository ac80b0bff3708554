import csv
from pathlib import Path

from PySide6.QtTest import QTest

import losmimo_core as lm
from tests.gui.driver import LEFT


def test_a_survey(user, answers):
    result = user.load("paper-upa")
    lm.export(result, "built.csv")
    rows = list(csv.reader(Path("built.csv").read_text().splitlines()))
    rows[20][3] = float(rows[20][3]) + 0.05
    Path("built.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    tab, answers.file = user.tab("Survey"), "built.csv"
    user.click("Open a survey…")
    user.settle()
    QTest.mouseClick(tab.dialog.ok, LEFT)
    user.settle()
    assert "50 mm at RX4" in tab.status.text()
    assert "Most worth moving: RX4" in tab.status.text()
