"""A room's plan leads to its floor plan, on screen and on paper."""

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPointF, QSize

import losmimo_core as lm
from losmimo_core.basics.tasks import silent
from losmimo_gui.report import report

FIXED = {"design.method": "fixed", "rx.spacing": "0.4 m"}


def test_a_room_opens_on_its_floor_plan_which_says_what_is_next_and_holds_still(user):
    user.load("hall", FIXED | {"rx.position": "6 m; 6 m; 2 m"})
    assert user.window.tabs.current_name == "Floor plan"
    tab = user.tab("Floor plan")
    user.settle()
    assert tab.hint.text().startswith("Rx is on no wall.")
    view = tab.view
    view.hold_still()
    before, size = view.frame().point(QPointF(50, view.height() - 50)), view.size()
    view.resize(size - QSize(0, 30))  # as when a warning appears above
    assert view.height() == size.height() - 30
    assert view.frame().point(QPointF(50, view.height() - 50)) == pytest.approx(before)


def test_the_report_shows_which_walls_it_means(qapp, tmp_path, monkeypatch):
    monkeypatch.setattr(report, "_MOST_PAIRS_FOR_TOLERANCES", 0)
    plan = lm.load_plan("hall").with_values(FIXED)
    report.write_report(lm.evaluate(plan, lm.design(plan)), tmp_path / "hall.pdf", silent)
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "hall.pdf").pages[:2]).split())
    assert "Floor plan" in text
    assert f"Rx, {plan.rx.position[2]:.2f} m up" in text
