"""Multipath, rain and adaptive modulation."""

import numpy as np
import pytest
from pytest import approx

from losmimo_core.evaluation.availability.multipath import FadingPath, multipath_17, multipath_19
from losmimo_core.evaluation.availability.rain import Exceedance, RainPath
from losmimo_core.evaluation.radio.modulations import generic_modulations, link_modes, stream_modulations
from losmimo_core.evaluation.radio.receivers import fade_margins, stream_snrs
from losmimo_core.reading.modulations import Modulation

# Revision 17's occurrence and rain loss are the itur package's; the rest comes from a separate program.
FADING = [
    (
        30,
        [80, 60],
        7.5,
        52,
        -350,
        20,
        0.0001,
        30,
        0,
        20.5912,
        [4.46898, 0.451937, 0.0627823, 0.0065115, 0.00065115],
        [1.94211, 0.0929528, 0.0107789, 0.00111724, 0.000111724],
        102.729,
        [3.78438, 0.617572, 0.0774537, 0.00584104, 0.000414061],
    ),
    (
        40,
        [300, 350],
        6,
        45,
        -400,
        50,
        0.0001,
        20,
        150,
        21.9193,
        [4.60043, 0.477668, 0.0667822, 0.0069315, 0.00069315],
        [2.25909, 0.12369, 0.0148165, 0.00153707, 0.000153707],
        78.814,
        [3.35485, 0.471875, 0.0572845, 0.0043073, 0.000305337],
    ),
    (
        60,
        [900, 420],
        4,
        -23,
        -550,
        180,
        0.0003,
        45,
        300,
        18.2838,
        [4.22913, 0.406769, 0.0558265, 0.00578184, 0.000578184],
        [2.25188, 0.122944, 0.014717, 0.00152339, 0.000152339],
        148.788,
        [4.47356, 0.899017, 0.118108, 0.0089414, 0.000633841],
    ),
    (
        15,
        [140, 120],
        18,
        38,
        -250,
        60,
        4e-05,
        10,
        85,
        0.909844,
        [1.03512, 0.0284095, 0.00287718, 0.000287718, 2.87718e-05],
        [0.477975, 0.00665994, 0.000572408, 5.72408e-05, 5.72408e-06],
        5.27699,
        [0.808219, 0.030087, 0.00265547, 0.000192544, 1.39061e-05],
    ),
    (
        8,
        [650, 250],
        23,
        65,
        -200,
        300,
        2e-05,
        0,
        220,
        0.00160348,
        [0.0487809, 9.28211e-05, 5.07066e-06, 5.07066e-07, 5.07066e-08],
        [0.0145554, 9.66053e-06, 4.21759e-07, 4.21759e-08, 4.21759e-09],
        0.00745467,
        [0.0221637, 3.51811e-05, 1.96448e-06, 1.96448e-07, 1.96448e-08],
    ),
]
RAIN = [
    (20, 18, 42, 0.0770761, 1.0025, [3.54806, 12.7976, 33.8429, 65.6151], [3.54806, 12.7976, 33.8429, 65.6151]),
    (8, 23, 32, 0.128642, 1.02137, [2.35498, 8.67596, 22.9912, 43.8247], [2.35498, 8.67596, 22.9912, 43.8247]),
    (2, 80, 50, 1.16683, 0.702076, [3.18323, 12.8812, 34.4523, 60.9052], [3.18323, 12.8812, 34.4523, 60.9052]),
    (0.2, 80, 42, 1.16683, 0.702076, [0.742016, 3.00263, 8.03089, 14.1971], [0.967115, 3.91351, 10.4671, 18.504]),
    (60, 11, 42, 0.0173073, 1.16171, [2.40421, 8.2452, 21.6959, 43.8032], [4.11836, 14.1238, 37.1646, 75.0338]),
    (25, 4, 95, 0.000107135, 1.60088, [0.16882, 0.570142, 1.49797, 3.06185], [0.147513, 0.498185, 1.30891, 2.67541]),
]
DEPTHS, PERCENTS = [5, 15, 25, 35, 45], [1, 0.1, 0.01, 0.001]


def gram_at(spacing_ratio, snr_db=0):
    leak = np.exp(-0.5j * np.pi * spacing_ratio**2)
    channel = np.array([[1, leak], [leak, 1]])
    return 10 ** (snr_db / 10) * channel.conj().T @ channel


@pytest.mark.parametrize("case", FADING)
def test_multipath(case):
    km, heights, ghz, latitude, dn1, roughness, factor, dn75, ground, p0_17, month_17, year_17, p0_19, year_19 = case
    path = FadingPath(km * 1e3, ghz * 1e9, *heights, ground, np.radians(latitude))
    old, new = multipath_17(path, dn1, roughness), multipath_19(path, factor, dn75)
    assert [old.occurrence, new.occurrence] == approx([p0_17, p0_19], rel=1e-4)
    assert old.worst_month_percent(DEPTHS) == approx(month_17, rel=1e-4)
    assert old.year_percent(DEPTHS) == approx(year_17, rel=1e-4)
    assert new.year_percent(DEPTHS) == approx(year_19, rel=1e-4)
    assert new.depth_db(year_19) == approx(DEPTHS, abs=1e-3)
    assert old.depth_db(month_17, worst_month=True) == approx(DEPTHS, abs=1e-3)
    assert old.worst_month_percent([-1, 0]) == approx([100, 63.212], abs=1e-3)
    assert old.cautions == new.cautions == ()


def test_multipath_outside_its_range():
    short = multipath_19(FadingPath(4e3, 18e9, 30, 30), 1e-4, 30)
    assert short.year_percent([-1, 0, 10]).tolist() == [100, 0, 0] and short.depth_db(0.001) == 0
    absurd = multipath_19(FadingPath(900e3, 80e9, 30, 30), 1e-3, 50)
    assert "2000 %" in absurd.cautions[0] and "185 km" in absurd.cautions[1]
    assert absurd.year_percent(np.arange(60)).max() <= 100


@pytest.mark.parametrize("case", RAIN)
def test_rain_and_its_inverse(case):
    km, ghz, rate, k, alpha, *by_revision = case
    for revision, losses in zip((17, 19), by_revision, strict=True):
        rain = RainPath(km * 1e3, ghz * 1e9, rate, k, alpha, revision)
        assert rain.loss_db(PERCENTS) == approx(losses, rel=1e-4)
        assert [rain.exceedance(loss).percent for loss in losses] == approx(PERCENTS, rel=1e-3)
        assert rain.exceedance(losses[2]).bound is None
        assert rain.exceedance(1.01 * losses[3]) == Exceedance(0.001, "at most")
        assert rain.exceedance(0.99 * losses[0]) == Exceedance(1, "at least")
        assert rain.exceedance(-1) == Exceedance(100)


def test_no_rain_takes_nothing_and_far_rain_is_cautioned():
    assert RainPath(20e3, 18e9, 0, 0.077, 1).exceedance(0) == Exceedance(0)
    assert "P.530-17" in RainPath(61e3, 18e9, 42, 0.077, 1, 17).cautions[0]


def test_the_generic_table_and_each_streams_modulation():
    assert [m.snr_db for m in generic_modulations()] == [8.8, 15.8, 18.9, 22.0, 25.0, 28.1, 31.1, 34.1, 37.1, 40.1]
    chosen = stream_modulations(10 ** np.array([0.87, 0.89, 2.82, 9]), generic_modulations())
    assert [m and m.name for m in chosen] == [None, "QPSK", "256-QAM", "4096-QAM"]


def test_each_receivers_snrs():
    grams = np.array([gram_at(ratio) for ratio in (1, 0.9, 0.7071, 0.5, 0.3)])
    assert 10 * np.log10(stream_snrs(grams, "zero-forcing")[:, 0]) == approx(
        [3.01, 2.618, 0, -5.333, -14.011], abs=1e-3
    )
    assert stream_snrs(gram_at(0), "zero-forcing").tolist() == [0, 0]
    assert stream_snrs(gram_at(0), "svd") == approx([4, 0])
    channel = np.random.default_rng(2).normal(size=(4, 3, 2)) @ [1, 1j]
    gram = channel.conj().T @ channel
    assert stream_snrs(gram, "mmse") == approx(1 / np.diag(np.linalg.inv(np.eye(3) + gram)).real - 1)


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
