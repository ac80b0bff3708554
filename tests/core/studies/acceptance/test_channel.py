from functools import cache

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.world.layout import Layout, array_at
from tests.support.installations import KINDS, checked, even_link, is_named_rightly, uneven_link, with_cables_and_noise


@cache
def line():
    return even_link(8)


def measured(design, change=lambda places: None, seed=0, **otherwise):
    places = {array.end: np.array(array.positions) for array in design.layout.arrays}
    change(places)
    built = Layout(*(array_at(design.world, end, places[end]) for end in places), "fixed")
    channel = lm.channel_matrix(design.plan.with_values(otherwise), built)
    return sum(with_cables_and_noise(channel, np.random.default_rng(seed)))


def moving(end, row, by):
    return lambda places: np.add.at(places[end], row, by)


def named(check):
    return [(finding.kind, *finding.antennas) for finding in check.findings]


@pytest.mark.parametrize("kind", [*KINDS, None])
def test_each_kind_of_fault_is_named(kind):
    assert is_named_rightly(line(), kind, np.random.default_rng(1))


@pytest.mark.parametrize(("end", "way"), [("rx", "left"), ("tx", "right")])
def test_a_move_is_told_as_the_installer_sees_it_and_smears_over_no_neighbour(end, way):
    """From before the receiver, +x is to the right."""
    check = checked(line(), measured(line(), moving(end, 3, (0.03, 0, 0))))
    (finding,) = check.findings
    assert finding.offset_m == approx((0.03, 0), abs=0.002)
    assert finding.text.startswith(f"Move {end.upper()}4 ") and f"mm to the {way}" in finding.text
    assert f"from {check.measured.effective_rank:.1f} to " in finding.text
    by_antenna = check.detail.values.mean(axis=0 if end == "rx" else 1)
    assert by_antenna[3] > 30 and np.delete(by_antenna, 3).max() < 5


def test_the_exact_channel_at_any_scale_is_sound_and_has_the_plans_figures():
    check = checked(line(), 1e9j * lm.channel_matrix(line().plan, line().layout))
    assert check.findings == ()
    assert check.measured.capacity_bps_hz == approx(line().capacity_bps_hz) == check.planned.capacity_bps_hz


def test_two_faults_and_an_array_numbered_backwards():
    matrix = measured(line(), moving("tx", 1, (0.03, 0, 0)))
    assert sorted(named(checked(line(), matrix[[0, 5, 2, 3, 4, 1, 6, 7]]))) == [
        ("moved", "TX2"),
        ("swapped", "RX2", "RX6"),
    ]
    (finding,) = checked(line(), measured(line())[::-1]).findings
    assert finding.kind == "swapped" and "wrong side" in finding.text


def test_what_cannot_be_told_is_said():
    along_the_link = checked(line(), measured(line(), moving("rx", 2, (0, 0.03, 0))))
    assert along_the_link.findings == () and "along the link" in along_the_link.remarks[0]
    pair = even_link(2)
    assert named(checked(pair, measured(pair, moving("rx", 0, (0.06, 0, 0))))) == [("distance",)]
    four = even_link(4)
    (either,) = checked(four, measured(four)[[2, 1, 0, 3]]).findings
    assert "cannot tell which" in either.text and not either.is_certain and {"RX1", "RX3"} < set(either.antennas)
    phases = np.exp(2j * np.pi * np.random.default_rng(0).random((8, 8)))
    assert named(checked(line(), phases)) == [("unexplained",)]


def test_a_rolled_array_and_uneven_cables_accuse_no_antenna():
    square = even_link([2, 2])

    def rolled(places):
        face = (places["rx"][:, 0] + 1j * places["rx"][:, 2]) * np.exp(0.35j)
        places["rx"][:, 0], places["rx"][:, 2] = face.real, face.imag

    (finding,) = checked(square, measured(square, rolled)).findings
    assert (finding.kind, finding.antennas) == ("unexplained", ()) and "rolled about the link by 20°" in finding.text
    uneven = checked(square, measured(square) * [1.2, 0.85, 1, 1.15])
    assert uneven.findings == () and "gains differ" in uneven.shortfall


def test_one_port_of_a_dual_antenna_is_named():
    dual = even_link([3, 1], radio__polarisation="dual")
    matrix = measured(dual)
    assert "V and H swapped at RX2" in checked(dual, matrix[[0, 1, 3, 2, 4, 5]]).findings[0].text
    matrix[:, 5] = 0
    assert [finding.text[:13] for finding in checked(dual, matrix).findings] == ["TX3 H is dead"]


def test_an_echo_from_a_wall_that_is_a_little_off_accuses_nobody():
    beside = even_link(8, environment__left_wall="1.5 m")
    as_it_is = {"environment.left_wall": "1.517 m"}
    assert named(checked(beside, measured(beside, **as_it_is))) == []
    assert named(checked(beside, measured(beside, moving("rx", 5, (0.03, 0, 0)), **as_it_is))) == [("moved", "RX6")]


@pytest.mark.slow
def test_hundreds_of_installations():
    designs = [line(), even_link([4, 2]), even_link([3, 3]), even_link([4, 4]), uneven_link(6, 1), uneven_link(5, 2)]
    random = np.random.default_rng(7)
    right = [is_named_rightly(design, kind, random) for design in designs for kind in KINDS for _ in range(10)]
    sound = [is_named_rightly(design, None, random) for design in designs for _ in range(50)]
    print(
        f"{sum(right)} of {len(right)} faults named rightly; {sound.count(False)} of {len(sound)} sound links accused"
    )
    assert np.mean(right) >= 0.95 and np.mean(sound) > 0.98
