from unicodedata import normalize

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QAction

import losmimo_core as lm
from losmimo_core.basics.tasks import silent
from losmimo_gui.report import report
from tests.helpers import solved, zone
from tests.support.window import FIXED


def pages_of(path):
    return [" ".join(normalize("NFKC", page.extract_text()).split()) for page in PdfReader(path).pages]


def test_a_room_has_its_floor_plan_its_own_frame_and_no_rain(qapp, tmp_path, monkeypatch):
    monkeypatch.setattr("losmimo_core.studies.sheets._MOST_PAIRS_FOR_TOLERANCES", 0)
    plan = lm.load_plan("hall").with_values(FIXED | {"radio.bandwidth": "100 MHz"})
    report.write_report(lm.evaluate(plan, lm.design(plan)), tmp_path / "hall.pdf", silent)
    first, tx, rx = pages_of(tmp_path / "hall.pdf")
    assert "Floor plan" in first and f"Rx, {plan.rx.position[2]:.2f} m up" in first
    assert "y 7.9 m" in first and "in rain" not in first
    assert "Stand-off: 100 mm from the wall" in tx and "Stand-off: 100 mm from the wall" in rx


def test_a_hop_leads_with_the_answer_and_ends_with_a_page_for_each_tower(user, answers):
    result = user.load("microwave-hop", {"project.name": "<b>North</b> & South", "tolerance.position": "5 mm"})
    assert not user.window.findChild(QAction, "Drilling template").isVisible()
    answers.file = "report.pdf"
    user.menu("Installation report")
    user.settle()
    first, details, tx, rx = pages_of("report.pdf")
    top = max(dish.height_m for dish in lm.rigging(result).rx)
    assert "<b>North</b> & South" in first and "as built" in first and f"{top:.2f}" in first
    assert "Link budget" in details and "Rain (P.530-19)" in details
    assert "70.00° true" in tx and "Rigger's sheet: Receiver (RX)" in rx and "Tolerance: each antenna ±" in rx
    assert not any(page.images for page in PdfReader("report.pdf").pages)


@pytest.mark.slow
def test_a_zones_report_maps_it(qapp, tmp_path, few_placements):
    (path,) = report.write_report(solved(zone()), tmp_path / "zone.pdf", silent)
    text = " ".join(pages_of(path)[:2])
    assert "Throughput (Gbit/s)" in text and "Share (%)" in text and "The weakest cell" in text
