import csv
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

import losmimo_core as lm
from losmimo_gui.tabs.views import pages_of, tab_named
from losmimo_gui.theme import colours
from tests.gui.driver import LEFT


def settle(user):
    """Reading, asking and judging each start the next."""
    for _ in range(3):
        user.settle()


def confirm(user, dialog):
    settle(user)
    assert dialog.ok.isEnabled(), dialog.status.text()
    QTest.mouseClick(dialog.ok, LEFT)
    settle(user)


def choose_files(user, monkeypatch, *names):
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (list(names), ""))
    user.click("Open a measurement…")
    settle(user)


def write_survey(result, row, along_x):
    lm.export(result, "built.csv")
    rows = list(csv.reader(Path("built.csv").read_text().splitlines()))
    rows[row][3] = float(rows[row][3]) + along_x
    Path("built.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))


def write_touchstone(name, block, carrier):
    """The transmit ports come first."""
    hearers, senders = block.shape
    whole = np.zeros((hearers + senders,) * 2, complex)
    whole[senders:, :senders] = block
    numbers = " ".join(f"{value.real} {value.imag}" for value in whole.ravel())
    Path(name).write_text(f"# Hz S RI R 50\n{carrier} {numbers}\n")


def test_the_released_name_opens_it():
    assert pages_of(tab_named("survey")) == ["Acceptance"]


@pytest.mark.parametrize(
    ("line", "end", "along_x"), [(4, "tx", 0.05), (4, "tx", -0.05), (20, "rx", 0.05), (20, "rx", -0.05)]
)
def test_a_surveyed_move_has_an_arrow_the_way_of_its_words(user, monkeypatch, line, end, along_x):
    write_survey(user.load("paper-upa"), line, along_x)
    tab = user.tab("Acceptance")
    choose_files(user, monkeypatch, "built.csv")
    confirm(user, tab.intake.survey_dialog)
    words = user.find("finding 1").text()
    assert f"Move {end.upper()}4 50 mm" in words
    view, place = user.on_face(end, 3)
    image, right = view.grab().toImage(), 1 if "to the right" in words else -1
    is_red = [image.pixelColor(place.x() + side * 13, place.y()) == QColor(colours().error) for side in (right, -right)]
    assert is_red == [True, False]
    (mark,) = user.session.verdict.marks(end)
    assert mark.way_back == pytest.approx([-np.sign(along_x), 0, 0], abs=1e-3)
    user.click("finding 1")
    assert user.session.selection.antennas == {(end, 3)}
    user.choose("measurement shown", "Survey's deviations")
    assert tab.evidence.figures.views[0].figure.rows[line - 1][-1] == pytest.approx(50, abs=0.1)
    user.choose("match", "Match by nearness")
    settle(user)
    assert any("nearness" in remark for remark in user.session.verdict.current.remarks)


def test_a_channel_in_pieces_fails_and_is_an_edit_like_any_other(user, monkeypatch, answers):
    result = user.load("hall")
    channel = lm.channel_matrix(result.plan, result.layout).copy()
    channel[5] *= 0.01
    for name, block in (("a.s12p", channel[:4]), ("b.s12p", channel[4:])):
        write_touchstone(name, block, result.plan.link.frequency)
    user.window.importer.take([Path("a.s12p"), Path("b.s12p")])
    settle(user)
    tab = user.tab("Acceptance")
    dialog = tab.intake.dialog
    assert "Which of the file's ports transmit?" in dialog.status.text()
    assert not dialog.ok.isEnabled()
    for number, hearers in ((1, "9-12=1-4"), (2, "9-12=5-8")):
        user.type(f"tx-ports {number}", "1-8", enter=False, within=dialog)
        user.type(f"rx-ports {number}", hearers, enter=False, within=dialog)
    settle(user)
    levels, antennas = (view.figure for view in dialog.figures.views)
    assert levels.outlines
    assert antennas.rows[8] in [(9, "RX1"), (9, "RX5")]
    confirm(user, dialog)
    assert user.result.layout is result.layout
    assert (tab.word.text(), "RX6 is dead" in tab.status.text()) == ("FAIL", True)
    assert "RX6 is dead" in user.window.headline.notices[0][0]
    answers.file = "record.pdf"
    user.click("Acceptance record…")
    settle(user)
    assert Path("record.pdf").read_bytes().startswith(b"%PDF")

    document = user.session.document
    document.edit({"link.frequency": 1.01 * result.plan.link.frequency, "design.method": "uniform"}, "edit")
    assert (tab.word.isVisible(), user.session.verdict.marks("rx")) == (False, [])
    document.undo_stack.undo()
    settle(user)
    assert tab.word.isVisible()
    document.save(Path("saved.toml"))
    user.load("saved.toml")
    settle(user)
    assert not user.session.verdict.current.passed
    user.find("Remove the measurement").menu().actions()[0].trigger()
    settle(user)
    assert user.session.verdict.current is None
    assert not any("dead" in text for text, *_ in user.window.headline.notices)


def test_the_example_offers_its_measurement(user):
    user.load("hall")
    tab = user.tab("Acceptance")
    user.click("Try the made-up measurement")
    settle(user)
    confirm(user, tab.intake.dialog)
    assert "Move" in user.find("finding 1").text()
    user.load("paper-ula")
    assert user.find("Try the made-up measurement").isHidden()
    assert tab.body.isHidden()


@pytest.mark.slow
def test_readings_are_pasted_and_typed(user):
    user.load("valley-hop")
    tab = user.tab("Acceptance")
    user.click("Type readings…")
    settle(user)
    dialog = tab.intake.dialog
    blanks = [(blank, field.objectName()) for blank, field in dialog._fields]
    user.type(blanks[0][1], "weak", enter=False, within=dialog)
    settle(user)
    assert ("is no reading" in dialog.status.text(), dialog.ok.isEnabled()) == (True, False)
    for blank, name in blanks:
        user.type(name, f"{blank.planned:.2f}".replace(".", ","), enter=False, within=dialog)
    confirm(user, dialog)
    assert (tab.word.text(), user.session.verdict.current.findings) == ("PASS", ())

    levels = [(*blank.name, blank.planned - 30 * (blank.name[1] == "RX2")) for blank, _ in blanks if blank.name[1:]]
    lines = ["from,to,port,level_dbm", *(",".join(map(str, level)) for level in levels)]
    QGuiApplication.clipboard().setText("\n".join(lines))
    user.click("Paste a measurement")
    settle(user)
    assert "RX2 is dead" in tab.status.text()
    user.click("Type readings…")
    settle(user)
    assert float(user.find(blanks[-1][1], tab.intake.dialog).text()) == pytest.approx(levels[-1][-1], abs=1e-3)
    QTest.keyClick(tab.intake.dialog, Qt.Key.Key_Escape)
    QGuiApplication.clipboard().setText("Dear all, nothing was measured.")
    user.click("Paste a measurement")
    settle(user)
    assert "the clipboard" in user.messages()[0]
