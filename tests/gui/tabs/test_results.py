from pathlib import Path

import pytest
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from tests.support.window import place_in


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
    user.click("all fields")
    user.type("radio.bandwidth", "100 MHz")
    user.type("radio.tx_power", "0 dBm")
    user.settle()
    assert budget.outcome.budget.rows[3] == ("Free space", pytest.approx(-70.15, abs=0.01), "dB")
    assert (budget.is_current, models.is_current) == (True, False)
