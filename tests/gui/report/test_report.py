from pypdf import PdfReader

import losmimo_core as lm
from losmimo_core.basics.tasks import silent
from losmimo_gui.report import report
from tests.support.window import FIXED


def test_the_report_shows_which_walls_it_means(qapp, tmp_path, monkeypatch):
    monkeypatch.setattr(report, "_MOST_PAIRS_FOR_TOLERANCES", 0)
    plan = lm.load_plan("hall").with_values(FIXED)
    report.write_report(lm.evaluate(plan, lm.design(plan)), tmp_path / "hall.pdf", silent)
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "hall.pdf").pages[:2]).split())
    assert "Floor plan" in text
    assert f"Rx, {plan.rx.position[2]:.2f} m up" in text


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
