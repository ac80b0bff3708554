import itertools
import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.channel import wavefronts
from losmimo_core.studies.wavefronts import compare_models
from losmimo_core.world.layout import layout_of, split_array, subarray, uniform_array
from tests.helpers import WAVELENGTH, both, lam, link, paper, plain_channel, planes, solved


def turned(seed, **values):
    angles = np.random.default_rng(seed).uniform(-50, 50, 6)
    names = ("link__azimuth", "link__elevation", "tx__rotation", "tx__tilt", "rx__rotation", "rx__tilt")
    return planes(**{name: f"{angle} deg" for name, angle in zip(names, angles, strict=True)}, **values)


def correlations(channel):
    gram = channel.conj().T @ channel
    return np.abs(gram) / np.sqrt(np.outer(gram.diagonal().real, gram.diagonal().real))


@pytest.mark.parametrize("seed", range(8))
def test_the_quartic_model_factors_and_the_kernel_product_is_its_gram_matrix(seed):
    plan = turned(seed, tx__elements=[3, 4], rx__elements=[5, 4], rx__spacing=lam(20, 31), design__method="fixed")
    layout = lm.design(plan)
    channel, distance = lm.channel_matrix(plan, layout, "quartic"), plan.link.distance
    offsets = (layout.rx.positions - layout.rx.centre)[:, None] - layout.tx.positions
    along = offsets @ plan.direction
    lengths = distance + along + ((offsets**2).sum(axis=-1) - along**2) / (2 * distance)
    np.testing.assert_allclose(
        channel, WAVELENGTH / (4 * np.pi * distance) * np.exp(-2j * np.pi * lengths / WAVELENGTH), rtol=1e-9
    )
    for p, q in itertools.product(range(3), range(-3, 4)):
        first, second = max(-q, 0), 4 * p + max(q, 0)
        kernel = lm.paraxial_correlation(plan, layout, (p, q))
        assert kernel == pytest.approx(correlations(channel)[first, second], abs=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_the_sum_over_subarrays_follows_the_subarray_models_gram_matrix(seed):
    plan = turned(seed, tx__elements=[3, 3], rx__elements=[6, 6])
    blocks = [
        subarray((3, 3), np.array(corner) * WAVELENGTH, 20 * WAVELENGTH)
        for corner in itertools.product((-70, 50), (-60, 45))
    ]
    layout = layout_of("", uniform_array(plan.world, "tx", WAVELENGTH / 2), split_array(plan.world, "rx", blocks))
    expected = correlations(wavefronts.model_channel(layout, WAVELENGTH, "subarray"))
    for p, q in itertools.product(range(3), range(3)):
        assert lm.subarray_correlation(plan, layout, (p, q)) == pytest.approx(expected[0, 3 * p + q], abs=0.01)


def test_each_model_holds_where_it_should():
    def holding(plan):
        return {row[0] for row in compare_models(plan, lm.design(plan)).table.rows if row[-1] == "yes"}

    far = {"link__distance": "25600 lambda", "tx__spacing": "80 lambda"}
    assert holding(paper()) == {"exact"}
    assert holding(planes(**far)) == {"exact", "quartic", "subarray", "parabolic"}
    assert holding(planes(**far, link__elevation="40 deg")) == {"exact", "quartic", "subarray"}


def test_the_quartic_model_has_the_exact_phases_on_a_long_link_of_any_length():
    plan = link(link__distance="100.0037 m", link__azimuth="20 deg", **both(elements=3, spacing="5 cm"))
    layout = lm.design(plan)
    exact = plain_channel(layout.tx.positions, layout.rx.positions, WAVELENGTH)
    assert lm.channel_matrix(plan, layout, "quartic") == approx(exact, rel=2e-3)


def test_the_paraxial_error_is_the_first_term_that_the_expansion_drops():
    result = solved(link(link__distance="5 m", **both(elements=2, spacing="1 m")))
    # Only the crossed pairs have an error. Half of it is common to all, and the other half is left.
    dropped = 5 + 1 / (2 * 5) - math.hypot(5, 1)
    assert result.paraxial_phase_error_deg == approx(360 * dropped / 2 / WAVELENGTH)
