import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation.ensemble.band import band_frequencies
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Throughput
from tests.helpers import WAVELENGTH, C, both, link, solved
from tests.support.plans import TWO_AN_END


def test_a_search_averages_the_band_over_its_own_frequencies():
    plan = link(**both(elements=2, spacing=f"{math.sqrt(WAVELENGTH * 50)} m"), radio__bandwidth="20 GHz")
    overlap = np.abs(np.cos(np.pi / 2 * np.linspace(18, 38, 4001) / 28))
    gains = 200 * np.array([1 + overlap, 1 - overlap])
    level = (1 + (1 / gains).sum(axis=0)) / 2
    tx, rx = (array.positions for array in lm.design(plan).arrays)
    rate = Judge(plan.world).lowest([Throughput(plan.world)], tx, rx).figures["throughput"]
    assert rate == approx(20e9 * np.log2(level * gains).sum(axis=0).mean(), rel=2e-4)


def test_a_searchs_rate_at_one_frequency_is_shannons_less_the_gap():
    world = link(radio__bandwidth="50 MHz", radio__modem_gap="10 dB").world
    assert Throughput(world).smooth(np.array([140.0, 140.0])) == approx(50e6 * 2 * 3)


@pytest.mark.parametrize("ripples", [51, 102, 150.5])
def test_too_few_slices_for_an_echos_ripple_still_span_the_band_and_average_it_out(ripples):
    width = 1e9
    detour = ripples * C / width
    frequencies = band_frequencies(link(environment__far_wall=f"{detour / 2} m").world, width, 51)
    assert np.histogram(frequencies, 3, (28e9 - width / 2 - 1, 28e9 + width / 2))[0] == approx([17] * 3, abs=1)
    assert abs(np.exp(2j * np.pi * frequencies * detour / C).mean()) < 0.2


def test_the_band_is_averaged_over_its_own_frequencies():
    # Two pairs that are orthogonal at the carrier are not so at the edges of a wide band.
    spacing = f"{math.sqrt(WAVELENGTH * 50)} m"
    result = solved(link(**TWO_AN_END, tx__spacing=spacing, rx__spacing=spacing, radio__bandwidth="20 GHz"))
    frequencies = 28e9 + 20e9 * (np.arange(2000) + 0.5 - 1000) / 2000
    overlap = np.abs(np.cos(np.pi * 50 * WAVELENGTH / (100 * C / frequencies)))
    gains = 200 * np.array([1 + overlap, 1 - overlap])
    level = (1 + (1 / gains).sum(axis=0)) / 2
    expected = 20e9 * np.log2(level * gains).sum(axis=0).mean()
    assert result.throughput_bps == pytest.approx(expected, rel=1e-4)
    assert expected < 0.995 * 20e9 * result.capacity_bps_hz
