import csv
from pathlib import Path

import pytest
from PySide6.QtWidgets import QInputDialog

import losmimo_core as lm
from losmimo_core.basics import tasks
from losmimo_gui.widgets.veil import is_out_of_date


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
