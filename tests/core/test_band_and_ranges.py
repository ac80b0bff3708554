"""The rates that a search works with, and how finely a band or a range is sampled, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation.ensemble.band import band_frequencies
from losmimo_core.evaluation.ensemble.ranges import Ranges
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Throughput
from losmimo_core.evaluation.radio.receivers import alike_snrs
from tests.helpers import WAVELENGTH, C, both, link, solved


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


@pytest.mark.parametrize(("receiver", "noise"), [("zero-forcing", 0), ("mmse", 1)])
def test_a_linear_receivers_snrs_follow_from_the_eigenvalues_of_a_symmetric_link(receiver, noise):
    gram = np.array([[5.0, 3.0], [3.0, 5.0]])
    expected = 1 / np.linalg.inv(gram / 2 + noise * np.eye(2)).diagonal() - noise
    assert alike_snrs(receiver, np.array([8.0, 2.0])) == approx(expected)


@pytest.mark.parametrize("ripples", [51, 102, 150.5])
def test_too_few_slices_for_an_echos_ripple_still_span_the_band_and_average_it_out(ripples):
    width = 1e9
    detour = ripples * C / width
    frequencies = band_frequencies(link(environment__far_wall=f"{detour / 2} m").world, width, 51)
    assert np.histogram(frequencies, 3, (28e9 - width / 2 - 1, 28e9 + width / 2))[0] == approx([17] * 3, abs=1)
    assert abs(np.exp(2j * np.pi * frequencies * detour / C).mean()) < 0.2


def test_a_range_of_distance_is_sampled_several_times_in_each_fade_of_an_echo():
    floor = {"tx__height": "2 m", "environment__ground": "metal"}
    plan = link(link__distance="40 m", design__distance_range=["5 m", "50 m"], **floor)
    fades = ((math.hypot(5, 4) - 5) - (math.hypot(50, 4) - 50)) / WAVELENGTH
    (steps,) = Ranges(plan.world).steps_needed(plan.centre("tx")[None], plan.centre("rx")[None])
    assert 15 * fades < steps < 40 * fades


def test_two_pairs_in_dry_air_have_the_closed_forms_figures():
    result = solved(link(**both(elements=2, spacing=f"{math.sqrt(WAVELENGTH * 100 / 3)} m")))
    # The columns overlap by cos 60°, so the eigenvalues are 3 and 1.
    assert result.worst_orthogonality_db == approx(10 * math.log10(0.5), abs=1e-3)
    assert result.condition_number_db == approx(10 * math.log10(3), abs=1e-3)
    assert (result.gas_loss_db, result.rain_loss_db, result.blockage_loss_db) == (0, 0, 0)
