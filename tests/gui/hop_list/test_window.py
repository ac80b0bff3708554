import csv
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from losmimo_core import load_plan
from losmimo_core.basics.tasks import Progress
from losmimo_core.studies.hop_list.result import HopResult
from losmimo_gui import app
from losmimo_gui.hop_list import run
from tests.gui.driver import LEFT, point

LIST = """Link,Lat A,Lon A,Lat B,Lon B,Freq,Antenna height A (m),Antenna height B (m),Dish size (m),Owner
Hop 10,48.0,11.0,48.1,11.0,18000,30,30,0.6,Us
<b>Hop 9</b>,48.0,11.1,48.03,11.14,23000,25,25,0.6,Us
Lost,48.0,11.0,,,18000,30,30,0.6,Them
"""
TEMPLATE = """format = 1
project.kind = "hop"
site = {tx_ground = "500 m", rx_ground = "500 m"}
tx = {elements = [1, 2], face_far_end = true, min_height = "15 m", max_height = "45 m"}
rx = {elements = [1, 2], face_far_end = true, min_height = "15 m", max_height = "45 m"}
radio = {tx_power = "26 dBm", bandwidth = "56 MHz", modulations = "generic"}
"""


@pytest.fixture
def files(tmp_path):
    (tmp_path / "list.csv").write_text(LIST)
    (tmp_path / "template.toml").write_text(TEMPLATE)
    return tmp_path / "list.csv", tmp_path / "template.toml"


@pytest.fixture
def opened(user, answers, files):
    answers.file = files[0]
    user.menu("Open a list of hops")
    (window,) = user.window.hop_lists.windows
    user.wait_until(lambda: window.preview.found is not None)
    answers.file = files[1]
    user.choose("Template", "A plan file", window)
    return window


@pytest.fixture
def held(monkeypatch):
    """Stands in for the planning: it finishes one row each time that it is let go."""
    gate, asked = threading.Semaphore(0), []

    def plan_rows(rows, template, callback, scheduler):
        asked.append([row.number for row in rows])
        for index, row in enumerate(rows):
            while not gate.acquire(timeout=0.01):
                callback(Progress(0))
            yield index, HopResult(row.number, row.name, "new", "Made up.", length_m={2: 11e3, 3: 4.5e3}[row.number])

    monkeypatch.setattr(run, "plan_rows", plan_rows)
    return gate, asked


def start(user, window):
    user.choose("frequency-unit", "MHz", window)
    user.wait_until(user.find("Plan the hops", window).isEnabled)
    user.click("Plan the hops", window)


def column(table, number):
    return [table.model().index(row, number).data() for row in range(table.model().rowCount())]


def test_a_cancelled_run_keeps_its_rows_and_goes_on(user, opened, held):
    gate, asked = held
    table, chart = opened.results.table, opened.results.map
    assert not user.find("Plan the hops", opened).isEnabled()
    assert '"Owner"' in opened.preview.doubts.toPlainText()
    user.choose("column 10", "a_site", opened)
    user.wait_until(lambda: opened.preview.found is not None)
    start(user, opened)
    assert [row.site("tx") for row in opened.run.rows] == ["Us", "Us", "Them"]
    gate.release()
    user.wait_until(lambda: column(table, 5) == ["new", "pending", "error"])
    user.click("Cancel", opened)
    user.wait_until(user.find("Go on", opened).isVisible)
    user.click("Go on", opened)
    gate.release()
    user.wait_until(lambda: not opened.jobs.is_busy)
    assert (column(table, 5), asked) == (["new", "new", "error"], [[2, 3], [3]])

    header = table.horizontalHeader()
    QTest.mouseClick(header.viewport(), LEFT, pos=point((header.sectionViewportPosition(2) + 15, 10)))
    assert column(table, 2) == ["–", "4.50", "11.00"]
    QTest.mouseClick(chart.viewport(), LEFT, pos=point(chart.pixels()[0].mean(axis=0)))
    assert (table.currentIndex().row(), table.chosen, chart.selected) == (2, 0, 0)
    QTest.keyClick(table, Qt.Key.Key_Up)
    assert (chart.selected, opened.results.reason.toPlainText()) == (1, "<b>Hop 9</b>: Made up.")


def test_closing_the_main_window_ends_a_run(user, files, held):
    user.window.importer.take([files[0]])
    user.wait_until(lambda: bool(user.window.hop_lists.windows))
    (window,) = user.window.hop_lists.windows
    user.wait_until(lambda: window.preview.found is not None)
    start(user, window)
    (thread,) = window.run.runner.threads
    assert user.window.close()
    assert thread.wait(5000) and not user.window.hop_lists.windows


def test_from_the_list_to_one_hop_and_the_exports(user, opened, answers, tmp_path, monkeypatch):
    start(user, opened)
    user.wait_until(lambda: not opened.jobs.is_busy)
    table, hop = opened.results.table, opened.run.hops[1]
    assert column(table, 5) == ["doubles", "doubles", "error"]
    middle = table.visualRect(table.model().index(1, 1)).center()
    QTest.mouseClick(table.viewport(), LEFT, pos=middle)
    QTest.mouseDClick(table.viewport(), LEFT, pos=middle)
    assert user.result.plan.project.name == hop.name and user.result.upgrade.after_bps == hop.after_bps
    assert opened.isVisible()

    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(tmp_path / "plans"))
    kinds = {"Table as CSV": "csv", "Table as XLSX": "xlsx", "Map as KML": "kml", "All the riggers' sheets": "pdf"}
    for title, suffix in {**kinds, "The plans": ""}.items():
        answers.file = tmp_path / f"out.{suffix}"
        opened.findChild(QAction, title).trigger()
        user.wait_until(lambda: not opened.jobs.is_busy)
        assert opened.results.status.text().startswith("Wrote")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [row["verdict"] for row in rows] == column(table, 5)
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")
    assert [load_plan(file).project.name for file in sorted((tmp_path / "plans").iterdir())] == ["Hop 10", hop.name]


def test_the_command_shows_a_list_or_says_how_to_answer(qapp, monkeypatch, files, held, tmp_path, capsys):
    monkeypatch.setattr(app, "_application", lambda *_, **__: qapp)
    held[0].release(2)
    command = [str(files[0]), "--plan", str(files[1]), "--screenshot", str(tmp_path / "list.png")]
    assert app.main(command) == 2
    assert '--answer "frequency-unit=' in capsys.readouterr().err
    assert app.main([*command, "--answer", "frequency-unit=MHz"]) == 0
    assert held[1] == [[2, 3]] and (tmp_path / "list.png").read_bytes().startswith(b"\x89PNG")
