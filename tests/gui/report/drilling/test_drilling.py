"""The drill sheet and the template, measured in the PDF itself."""

from io import BytesIO
from pathlib import Path
from unicodedata import normalize

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox, QToolBar, QToolButton

import losmimo_core as lm
from losmimo_core.showing.drilling.page import drill_pages
from losmimo_core.studies.sheets import InstallerSheet
from losmimo_gui.report.installer import sheet_bytes
from losmimo_gui.report.report import write_report
from tests.support.mounts import PAIR, circles, solved_ells


def strokes(page):
    """Return the page's circles as x, y, diameter, and its straight lines as x, y, x, y; in mm from its lower left."""
    paths = []

    def visit(operator, operands, matrix, _):
        if operator in (b"m", b"l", b"c"):
            point = np.array([*map(float, operands[-2:]), 1]) @ np.reshape(matrix, (3, 2)) * 25.4 / 72
            paths.append([point]) if operator == b"m" else paths[-1].append(point)
            kinds[len(paths) - 1] = operator

    kinds = {}
    page.extract_text(visitor_operand_before=visit)
    rounds = [np.array(path[:4]) for number, path in enumerate(paths) if kinds[number] == b"c"]
    lines = [np.ravel(path) for path in paths if len(path) == 2]
    return np.array([[*each.mean(axis=0), np.ptp(each[:, 0])] for each in rounds]), np.array(lines)


@pytest.mark.parametrize(("paper", "end", "size"), [("a4", "rx", (210, 297)), ("letter", "tx", (215.9, 279.4))])
def test_the_template_is_full_size(cli, paper, end, size):
    result = solved_ells(**{f"{end}__holes": PAIR, f"{end}__max_size": "2 m; 1 m"})
    lm.save_plan(result.plan, "a.toml")
    assert cli("drill", "a.toml", "--end", end, "--paper", paper, "-o", "a.pdf").code == 0
    overview, *sheets = PdfReader("a.pdf").pages
    assert "100%" in overview.extract_text()
    drilled = set()
    for page in sheets:
        assert np.array([page.mediabox.width, page.mediabox.height]) * 25.4 / 72 == pytest.approx(size, abs=0.2)
        holes, lines = strokes(page)
        spans = np.abs(lines[:, 2:] - lines[:, :2]).round(2).tolist()
        assert [100, 0] in spans
        assert [0, 100] in spans
        # As an installer does: put the lower left mark where the page says.
        words = " ".join(page.extract_text().split()).partition("lower left mark at X ")[2].split()
        arms = lines[[span == [16, 0] for span in spans]]
        mark = ((arms[:, :2] + arms[:, 2:]) / 2).min(axis=0)
        on_wall = holes + np.array([float(words[0]) - mark[0], float(words[3]) - mark[1], 0])
        drilled |= set(map(tuple, on_wall.round(1).tolist()))
    way = 1 if end == "rx" else -1
    antennas = [(0, 0), (500, 0), (0, 200)]
    assert drilled == {
        (1000 + way * (u + x), 500 + v + y, d) for u, v in antennas for x, y, d in ((-30, 0, 6), (30, 10, 8))
    }


def test_in_feet_every_figure_of_a_template_is_in_inches(cli):
    places = {"rx__positions_m": [[0.0, 0.0], [0.0508, 0.0254]], "rx__max_size": "80 in; 40 in"}
    lm.save_plan(solved_ells(**places, rx__holes="0 in; 0 in; 0.25 in").plan, "a.toml")
    assert cli("drill", "a.toml", "--feet", "-o", "a.pdf").code == 0
    overview, sheet = PdfReader("a.pdf").pages
    text = " ".join((overview.extract_text() + sheet.extract_text()).split())
    assert [words for words in ("RX2: X 42, Y 21", "measure 4 in", "Drill 0.25 in", " mm") if words not in text] == [
        " mm"
    ]
    lines = strokes(sheet)[1]
    assert [101.6, 0] in np.abs(lines[:, 2:] - lines[:, :2]).round(2).tolist()


def test_the_report_has_a_drill_sheet_for_each_end(qapp, tmp_path):
    (path,) = write_report(solved_ells(rx__holes=PAIR, rx__max_size="2 m; 1 m"), tmp_path / "a.pdf", lambda _: None)
    texts = [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]
    tx, rx = (text for text in texts if "Drill sheet" in text)
    assert "TX2 0.0 0.0" in tx
    assert "RX2b 1530.0 510.0 8" in rx


def test_one_click_writes_a_page_an_end_and_only_the_planner_is_warned(user, answers):
    close = {"rx__positions_m": [[0.0, 0.0], [0.02, 0.0]], "rx__holes": "0 mm; 0 mm; 30 mm"}
    lm.save_plan(solved_ells(**close).plan, "a.toml")
    result = user.load("a.toml")
    warning = lm.drilling(result).warnings[0]
    answers.file = "sheet.pdf"
    buttons = user.window.findChild(QToolBar, "tools").findChildren(QToolButton)
    sheet = next(button for button in buttons if button.text() == "Sheet")
    for answers.button in (QMessageBox.StandardButton.No, QMessageBox.StandardButton.Yes):
        assert not Path("sheet.pdf").exists()
        QTest.mouseClick(sheet, Qt.MouseButton.LeftButton)
        user.settle()
    user.wait_until(Path("sheet.pdf").exists)
    user.settle()
    assert [warning in question for question in answers.questions] == [True, True]
    tx, rx = (" ".join(page.extract_text().split()) for page in PdfReader("sheet.pdf").pages)
    assert "Drill sheet: Transmitter" in tx and "Drill sheet: Receiver" in rx and "Tolerance: each antenna ±" in rx
    assert warning[:25] not in rx


def test_the_command_writes_the_drill_sheet(cli):
    lm.save_plan(solved_ells().plan, "a.toml")
    assert cli("drill", "a.toml", "--sheet").code == 2
    assert cli("drill", "a.toml", "--sheet", "-o", "a.pdf").code == 0
    assert ["Tolerance" in page.extract_text() for page in PdfReader("a.pdf").pages] == [True, True]


def test_the_window_writes_the_template_and_one_ends_sheet(user, answers, tmp_path):
    def answer(**choices):
        dialog = QApplication.activeModalWidget()
        for name, text in choices.items():
            user.choose(name, text, dialog)
        dialog.accept()

    for name, menu, choices in (
        ("a.pdf", "Drilling template", {"end": "Transmitter", "paper": "Letter"}),
        ("a.dxf", "Export", {"format": "Drill", "end": "receiver"}),
    ):
        answers.file = tmp_path / name
        QTimer.singleShot(0, lambda choices=choices: answer(**choices))
        user.menu(menu)
        user.wait_until(answers.file.exists)
        user.settle()
    page = PdfReader(tmp_path / "a.pdf").pages[1]
    assert (page.mediabox.height, "Transmitter" in page.extract_text()) == (792, True)
    assert len(circles(tmp_path / "a.dxf")) == len(user.result.layout.rx)


def test_a_rooms_sheet_marks_its_wall_and_orders_no_turn(qapp):
    plan = solved_ells(
        **{"room.size": "10 m; 8 m", "tx.position": "2 m; 1 m; 2 m", "rx.position": "7 m; 7 m; 2 m"}
    ).plan
    plan = lm.mount(lm.mount(plan, "tx", (2, 0.1)), "rx", (7, 7.9))
    pages = [drill_pages(lm.evaluate(plan, lm.design(plan)), end)[0] for end in ("tx", "rx")]
    sheet = InstallerSheet("A room", pages, "aim ± 2°, each ± 10 mm; " * 20, None, [])
    texts = [page.extract_text() for page in PdfReader(BytesIO(sheet_bytes(sheet))).pages]
    for text, end in zip(texts, ("transmitter", "receiver"), strict=True):
        words = " ".join(normalize("NFKC", text).split())  # the PDF joins f and l
        assert f"this end, the {end}" in words and "flat on the wall" in words and "of the far end" not in words
        assert not [line for line in text.splitlines() if line.strip().endswith(("±", "10")) and "aim" in line]
