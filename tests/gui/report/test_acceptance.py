from dataclasses import replace
from pathlib import Path

import pytest

import losmimo_core as lm
from losmimo_core.basics.tasks import silent
from losmimo_core.studies.acceptance.check import Finding
from losmimo_gui.report.acceptance import write_record
from losmimo_gui.report.report import write_report
from tests.gui.report.test_report import pages_of
from tests.helpers import solved

pytestmark = pytest.mark.slow


@pytest.fixture
def verdict(qapp, hall_example):
    return lm.accept(solved(hall_example), channel="example:hall.s16p", tx_ports="1-8", rx_ports="9-16")


def test_the_record_has_the_verdict_the_finding_and_room_to_sign(verdict):
    write_record(verdict, Path("record.pdf"))
    (page,) = pages_of("record.pdf")
    for words in ("FAIL", "95 % of the planned rank", "hall.s16p", "Move TX8 30 mm", "TX8 stands here", "Signature"):
        assert words in page


def test_many_findings_keep_to_two_pages(verdict):
    findings = [Finding("weak", (f"{end}{n}",), "Look at it. " * 25) for end in ("TX", "RX") for n in range(1, 9)]
    checks = (replace(verdict.checks[0], remarks=tuple(f"Remark {n}. " * 25 for n in range(30))),)
    write_record(replace(verdict, findings=tuple(findings), checks=checks), Path("record.pdf"))
    pages = pages_of("record.pdf")
    assert len(pages) == 2 and "And 6 more" in " ".join(pages)


def test_the_report_warns_of_a_faulty_measurement(verdict):
    write_report(lm.evaluate(verdict.plan, verdict.design.layout), Path("report.pdf"), silent)
    text = " ".join(pages_of("report.pdf"))
    assert "The link fails" in text and "Move TX8" in text
    assert "Warnings none" not in text and "taken_for" not in text
