from dataclasses import replace

import pytest

from losmimo_core.basics.charts import Table
from losmimo_core.studies.acceptance.check import Check, Finding, LinkFigures
from losmimo_core.studies.acceptance.verdict import Acceptance, merged_findings, share_text
from tests.helpers import link, solved

PLANNED = LinkFigures(4.0, 40.0, 1e9)


@pytest.fixture(scope="module")
def design():
    return solved(link(tolerance__keep="90 %"))


def check(kind="channel", measured=PLANNED, findings=(), planned=PLANNED):
    return Check(kind, f"{kind}.csv", planned, measured, tuple(findings))


def judged(design, *checks):
    return Acceptance(design, (), checks, merged_findings(checks))


def found(kind, *antennas, text=""):
    return Finding(kind, antennas, text)


@pytest.mark.parametrize(
    ("measured", "passes", "words"),
    [
        (LinkFigures(3.6, 10.0, 0.9e9), True, "90 % of its planned rank and 90 % of its planned rate"),
        (LinkFigures(3.59, 40.0, 1e9), False, "keeps 89.8 % of its planned rank, where 90 % is asked"),
        (LinkFigures(4.0, 40.0, 0.0), False, "keeps 0 % of its planned rate,"),
        (LinkFigures(4.0, 30.0), False, "75 % of its planned capacity"),
        (LinkFigures(), False, "Not proven: channel.csv tells neither rank nor rate"),
    ],
)
def test_a_link_must_keep_its_share_of_what_is_told(design, measured, passes, words):
    verdict = judged(design, check(measured=measured))
    assert verdict.passed is passes
    assert words in verdict.reason


@pytest.mark.parametrize(
    ("finding", "words"),
    [
        (found("swapped", "RX1", "RX2"), "fails: RX1 and RX2 are swapped."),
        (found("dead", "TX3"), "fails: TX3 is dead."),
        (found("moved", "TX3"), "passes"),
        (found("weak", "TX3"), "passes"),
    ],
)
def test_a_swapped_or_dead_port_fails_whatever_the_figures(design, finding, words):
    verdict = judged(design, check(findings=[finding]))
    assert words in verdict.reason
    assert verdict.passed is (words == "passes")


def test_the_figures_shown_are_those_that_fail(design):
    verdict = judged(design, check(), check("readings", LinkFigures(2.0)))
    assert (verdict.passed, verdict.measured.effective_rank) == (False, 2.0)


def test_a_fault_seen_twice_is_one_and_comes_first():
    channel = [found("unexplained"), found("weak", "TX1"), found("moved", "RX4"), found("swapped", "RX1", "RX2")]
    survey = [found("moved", "RX7"), found("moved", "RX4", text="taped"), found("swapped", "RX2", "RX1")]
    checks = [
        check(findings=channel),
        check("survey", findings=survey),
        check("readings", findings=[found("dead", "TX1")]),
    ]
    merged = merged_findings(checks)
    assert [(each.kind, *each.antennas) for each in merged] == [
        ("dead", "TX1"),
        ("moved", "RX4"),
        ("swapped", "RX1", "RX2"),
        ("moved", "RX7"),
        ("unexplained",),
    ]
    assert merged[1].text == "taped"


def test_the_reason_claims_no_more_than_is_known(design):
    guess = replace(found("swapped", "RX1", "RX2"), is_certain=False)
    assert "two ports are swapped; which cannot be told" in judged(design, check(findings=[guess])).reason
    reason = judged(design, check(findings=[found("unexplained")])).reason
    assert "swapped" not in reason
    assert "cables' loss is unknown" in reason
    assert "Uneven." in judged(design, replace(check(measured=LinkFigures(2.0)), shortfall="Uneven.")).reason


def test_a_move_that_the_survey_denies_is_remarked_on(design):
    survey = replace(check("survey"), detail=Table("", ("Antenna",), [("TX1",)]))
    for name, count in (("TX1", 1), ("TX2", 0)):
        assert len(judged(design, check(findings=[found("moved", name)]), survey).remarks) == count


def test_a_share_is_never_rounded_across_the_limit():
    assert [share_text(share, 0.95) for share in (0.9496, 0.951, 0.5)] == ["94.96 %", "95 %", "50 %"]
