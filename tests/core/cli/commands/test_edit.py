import numpy as np
import pytest

import losmimo_core as lm


def test_edit_moves_adds_and_deletes_in_order(cli):
    before = lm.design(lm.load_plan("paper-upa")).rx.face
    cli(
        "edit",
        "paper-upa",
        "--move",
        "RX2,RX3=5 mm; -2 mm",
        "--delete",
        "RX1",
        "--add",
        "rx=1 m; 0 m",
        "--save",
        "a.toml",
    )
    expected = np.vstack([before[1:3] + np.array([0.005, -0.002]), before[3:], [1, 0]])
    np.testing.assert_allclose(lm.design(lm.load_plan("a.toml")).rx.face, expected)


def test_edit_measures(cli):
    gaps = cli("edit", "e-band", "--measure", "TX1,RX1", "--measure", "RX1,RX2", "--json").json["measured_m"]
    assert gaps == pytest.approx({"TX1,RX1": 500, "RX1,RX2": 0.96791}, abs=1e-5)


def test_the_command_line_mounts_in_the_order_given(cli):
    flags = ["--on-ceiling", "tx=9 m; 3 m", "--on-wall", "rx=11 m; 3 m; 2 m", "--slide", "rx=0 m; 4 m"]
    assert cli("edit", "hall", "--set", "design.method=paraxial", *flags, "--save", "moved.toml").code == 0
    plan = lm.load_plan("moved.toml")
    assert (*plan.tx.position, *plan.rx.position) == pytest.approx((9, 3, 3.9, 11.9, 4, 2))
    assert (
        cli("edit", "hall", "--on-wall", "9 m; 3 m").code
        == cli("edit", "paper-ula", "--on-wall", "rx=1 m; 1 m").code
        == 2
    )
