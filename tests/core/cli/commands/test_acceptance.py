from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from tests.helpers import both, link, solved

HALL = ("--channel", "example:hall.s16p", "--tx-ports", "1-8", "--rx-ports", "9-16")


@pytest.fixture
def channel():
    """Writes plan.toml, and returns its channel."""
    result = solved(link(**both(elements=[2, 2], spacing="0.73 m"), radio__bandwidth="400 MHz"))
    lm.save_plan(result.plan, "plan.toml")
    return lm.channel_matrix(result.plan, result.layout).copy()


def test_a_dead_port_fails_and_the_saved_plan_says_the_same_without_the_file(cli, channel):
    channel[2] *= 0.01
    np.savez("h.npz", H=channel)
    first = cli("accept", "plan.toml", "--channel", "h.npz", "--save", "kept.toml", "--json")
    Path("h.npz").unlink()
    assert (first.code, first.json["passed"]) == (0, False)
    assert [(each["kind"], each["antennas"]) for each in first.json["findings"]] == [("dead", ["RX3"])]
    assert first.json["measured"]["effective_rank"] == pytest.approx(3, abs=0.01)
    assert first.json["planned"]["effective_rank"] == pytest.approx(4, abs=0.01)
    assert cli("accept", "kept.toml", "--json").json == first.json
    moved = cli("accept", "kept.toml", "--set", "rx.spacing=0.7 m")
    assert (moved.code, moved.out, "another layout" in moved.err) == (2, "", True)


def test_a_sound_link_passes_on_all_three_kinds(cli, channel):
    np.savez("h.npz", H=channel)
    cli("design", "plan.toml", "-o", "built.csv")
    Path("modem.csv").write_text("stream,snr_db\n1,20\n2,20\n3,20\n4,20\n")
    cli("accept", "plan.toml", "--survey", "built.csv", "--readings", "modem.csv", "--save", "plan.toml")
    alone = cli("accept", "plan.toml", "--channel", "h.npz", "--save", "plan.toml")
    assert alone.out.startswith("PASS") and "keeps its saved survey and readings" in alone.err
    document = cli("accept", "plan.toml", "--json").json
    assert (document["passed"], document["findings"]) == (True, [])
    assert [check["source"] for check in document["checks"]] == ["h.npz", "built.csv", "modem.csv"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ((), "holds no measurement"),
        (("--tx-ports", "1-4"), "no channel's file"),
        (("--channel", "gone.s8p"), "gone.s8p"),
        (("-o", "record.png"), "End it in .pdf"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(cli, channel, flags, words):
    run = cli("accept", "plan.toml", *flags, "--save", "kept.toml")
    assert (run.code, words in run.err, Path("kept.toml").exists()) == (2, True, False)


@pytest.mark.slow
def test_the_examples_measurement_names_its_moved_antenna(cli, hall_example):
    run = cli("accept", "hall", *HALL, "-o", "record.pdf")
    assert "1-8 transmit, 9-16 receive" in run.out and "Move TX8 30 mm to the right" in run.out
    assert Path("record.pdf").read_bytes().startswith(b"%PDF")
    verdict = lm.accept(solved(hall_example), channel="example:hall.s16p", tx_ports="1-8", rx_ports="9-16")
    (finding,) = verdict.findings
    assert (verdict.passed, finding.antennas) == (False, ("TX8",))
    assert finding.offset_m == pytest.approx((0.03, 0), abs=0.002)
