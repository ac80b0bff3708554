import numpy as np
import pytest
from pytest import approx

from losmimo_core.evaluation.radio.modulations import generic_modulations, link_modes, stream_modulations
from losmimo_core.evaluation.radio.receivers import fade_margins, stream_snrs
from losmimo_core.world.radio import Modulation
from tests.support.paths import gram_at


def test_the_generic_table_and_each_streams_modulation():
    assert [m.snr_db for m in generic_modulations()] == [8.8, 15.8, 18.9, 22.0, 25.0, 28.1, 31.1, 34.1, 37.1, 40.1]
    chosen = stream_modulations(10 ** np.array([0.87, 0.89, 2.82, 9]), generic_modulations())
    assert [m and m.name for m in chosen] == [None, "QPSK", "256-QAM", "4096-QAM"]


@pytest.mark.parametrize("receiver", ["zero-forcing", "mmse", "svd"])
def test_the_modes_are_what_a_deepening_fade_meets(receiver):
    gram = gram_at(0.5, 36) * np.outer([1, 0.8], [1, 0.8])

    def bits_at(fade):
        chosen = stream_modulations(stream_snrs(gram / 10 ** (fade / 10), receiver), generic_modulations())
        return sum(m.bits for m in chosen if m)

    modes = link_modes(gram, receiver, generic_modulations())
    assert modes[0].bits == bits_at(0) and bits_at(modes[-1].fade_margin_db + 0.01) == 0
    for mode in modes:
        assert bits_at(mode.fade_margin_db - 0.01) == mode.bits > bits_at(mode.fade_margin_db + 0.01)
        assert mode.bits == sum(count * modulation.bits for count, modulation in mode.streams)


def test_equal_streams_step_together_and_the_worst_case_counts():
    modes = link_modes(np.diag([1000, 1000.1]), "svd", [*generic_modulations(), Modulation("useless", 3, 20)])
    assert [mode.bits for mode in modes] == [16, 14, 12, 10, 8, 4]
    assert (modes[0].name(2), modes[0].fade_margin_db) == ("256-QAM", approx(1.9))
    worst = link_modes(np.array([np.diag([1e3, 1e3]), np.diag([1e4, 10])]), "zero-forcing", generic_modulations())
    assert (worst[0].name(2), worst[0].fade_margin_db) == ("1 × 2048-QAM + 1 × QPSK", approx(1.2))
    assert worst[-1].fade_margin_db == approx(30 - 8.8)


def test_a_link_that_cannot_part_its_streams_has_no_mode():
    assert fade_margins(gram_at(0, 60), "mmse", [8.8]).max() < 0
    assert link_modes(gram_at(0, 60), "zero-forcing", generic_modulations()) == []
    assert link_modes(np.zeros((2, 2)), "mmse", generic_modulations()) == []
