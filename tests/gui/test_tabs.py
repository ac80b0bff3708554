import csv
from pathlib import Path

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog

import losmimo_core as lm
from losmimo_core.basics import tasks
from losmimo_gui.dialogs.paper import PaperDialog
from losmimo_gui.widgets.veil import is_out_of_date
from tests.gui.driver import LEFT


def place_in(plot, x, y):
    return plot.axes.place(x, y).toPoint()


def test_a_plot_reads_out_and_saves_unless_it_is_out_of_date(user, answers):
    view = user.tab("Streams").view(2)
    for snr in (0, 20):
        QTest.mouseMove(view.plot, place_in(view.plot, snr, 100))
    user.wait_until(lambda: "This layout 114.34" in view.caption.text())
    for suffix in (".png", ".csv"):
        answers.file = f"plot{suffix}"
        view.tools.save(suffix)
    assert QImage("plot.png").width() >= 1600
    assert "This layout,20,114.34" in Path("plot.csv").read_text()
    user.type("link.distance", "?")
    view.tools.save(".csv")
    assert "out of date" in user.messages()[0]


def test_the_models_and_budget_tabs_follow_the_plan(user):
    models = user.tab("Models")
    user.settle()
    assert [row[0] for row in models.outcome.table.rows] == ["exact", "quartic", "subarray", "parabolic", "planar"]
    budget = user.tab("Budget")
    user.click("more.radio")
    user.type("radio.bandwidth", "100 MHz")
    user.type("radio.tx_power", "0 dBm")
    user.settle()
    assert budget.outcome.budget.rows[3] == ("Free space", pytest.approx(-70.15, abs=0.01), "dB")
    assert (budget.is_current, models.is_current) == (True, False)


def test_one_click_adopts_a_compared_method(user, short_searches):
    tab = user.tab("Compare")
    user.settle()
    table = tab.figures.view(0).table
    for row in (7, 1):
        QTest.mouseClick(table.viewport(), LEFT, pos=table.visualRect(table.model().index(row, 0)).center())
        assert user.result.effective_rank == tab.outcome[row].evaluation.effective_rank
        assert user.find("design.method").currentData() == tab.outcome[row].method


def test_a_sweep_shows_gaps_makes_a_map_and_goes_out_of_date(user, answers):
    tab = user.tab("Sweep")
    user.choose("first.key", "Tx spacing")
    user.click("Run")
    user.settle()
    assert "have no design" in tab.status.text()
    answers.file = "sweep.csv"
    user.click("Save all…")
    assert float(
        list(csv.DictReader(Path("sweep.csv").read_text("utf-8-sig").splitlines()))[10]["effective_rank"]
    ) == pytest.approx(15.3968, abs=1e-4)
    user.choose("first.key", "Distance")
    user.choose("second.key", "Frequency")
    user.click("frozen")
    assert is_out_of_date(tab.figures)
    user.click("Run")
    user.settle()
    assert tab.figures.view(0).figure.values[10, 10] == pytest.approx(15.3968, abs=1e-4)
    user.type("rx.elements", "32")
    assert is_out_of_date(tab.figures)


def test_a_cancelled_sweep_keeps_its_points(user):
    tab = user.tab("Sweep")
    user.type("first.count", "4000", enter=False)
    user.click("Run")
    user.wait_until(
        lambda: tab.outcome is not None and bool(tab.outcome.done.any()) and user.window.status.cancel.isVisible()
    )
    user.click("Cancel", user.window.status)
    user.settle()
    assert 0 < tab.outcome.done.sum() < 4000
    assert "Cancelled after" in tab.status.text()


@pytest.mark.slow
def test_sizing_and_a_click_on_the_trade_off(user, short_searches):
    user.load("paper-ula", {"tx.spacing": "2 lambda", "design.method": "paraxial"})
    tab = user.tab("Sizing")
    user.type("target", "12.5")
    user.settle()
    user.click("Adopt")
    assert (len(user.result.layout.rx), user.result.effective_rank >= 12.5) == (13, True)
    user.click("Plot against array size")
    user.settle()
    plot, chosen = tab.figures.view(0).plot, tab.outcome.results[4]
    user.window.grab()
    place = place_in(plot, tab.outcome.sizes[4], chosen.effective_rank)
    QTest.mouseMove(plot, place)
    QTest.mouseClick(plot, LEFT, pos=place)
    assert user.result.effective_rank == chosen.effective_rank
    assert user.result.plan.rx.max_size[0] == pytest.approx(tab.outcome.sizes[4], rel=1e-5)


def test_tolerance_and_its_inverse(user):
    user.load("e-band")
    tab = user.tab("Tolerance")
    user.type("tolerance.position", "20 mm", enter=False)
    user.click("Simulate")
    user.settle()
    assert tab.outcome[1].rows[0][0] == "position"
    assert "percentiles 5 %" in tab.status.text()
    user.click("How exactly?")
    user.settle()
    assert "± is two standard deviations" in tab.status.text()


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


def test_the_papers_results_appear_as_they_come(user):
    user.menu("The paper's results")
    dialog = user.window.findChild(PaperDialog)
    user.wait_until(lambda: "table_2" in dialog.figures)
    assert dialog.figures["table_2"].rows[0][2:4] == pytest.approx([63, 20.5])
    dialog.close()
    assert not user.session.jobs.is_busy


def test_the_report_has_what_an_installer_needs(user, answers):
    result = user.load("microwave-hop", {"project.name": "<b>North</b> & South", "tolerance.position": "5 mm"})
    answers.file = "report.pdf"
    user.menu("Installation report")
    user.settle()
    pages = PdfReader("report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    wanted = (
        "<b>North</b> & South",
        "seen from the receiver",
        "Link budget",
        "two standard deviations",
        "70.00° from true north",
        "Rigger's sheet: Receiver (RX)",
        "Rain (P.530-19)",
    )
    assert [
        words for words in (*wanted, f"RX2 1 0.00 {1e3 * result.layout.rx.face[1, 1]:.2f}") if words not in text
    ] == []
    assert not any(page.images for page in pages)


def test_a_sweep_goes_to_the_cluster_that_was_named(user, monkeypatch):
    monkeypatch.setattr(QInputDialog, "getText", lambda *_, **__: (" tcp://127.0.0.1:8786 ", True))
    monkeypatch.setattr(tasks, "_on_cluster", lambda function, items, heartbeat, address: refuse(address))

    def refuse(address):
        raise lm.PlannerError(f"nobody at {address}.")

    user.menu("Use a cluster")
    tab = user.tab("Sweep")
    user.click("Run")
    user.settle()
    assert tab.status.text() == "nobody at tcp://127.0.0.1:8786."
