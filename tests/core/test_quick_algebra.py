"""The short cuts of the Gram matrix and of the gradient give what the plain ways give."""

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.channel import gram
from losmimo_core.channel.exact import free_space_gains
from losmimo_core.channel.symmetry import mirror_halves
from losmimo_core.designs.search.problem import Problem
from tests.helpers import WAVELENGTH, both, link, plain_channel


@pytest.mark.parametrize("shape", [(70, 50), (50, 70), (1100, 48), (48, 1100)])
def test_the_gram_matrix_in_blocks_is_the_plain_product(shape):
    channel = np.random.default_rng(0).normal(size=(*shape, 2)) @ (1, 1j)
    tall = channel if shape[0] > shape[1] else channel.T
    assert np.allclose(gram.gram_matrix(channel), tall.conj().T @ tall, rtol=0, atol=1e-10)


@pytest.mark.parametrize("changes", [{}, {"tx.spacing": None, "tx.tilt": "15 deg", "tx.max_size": "1 x 1 m"}])
def test_a_searchs_gradient_holds_on_its_faces_among_echoing_walls(changes):
    problem = Problem(lm.load_plan("hall", changes | {"room.material": "concrete"}).world)
    random, spreads = np.random.default_rng(1), {"tx": 0.05, "rx": 0.3}
    faces = {end: spreads[end] * random.normal(size=(8, 2)) for end in problem.free_ends}
    for end, gradient in problem.with_gradients(faces)[1].items():
        step = 1e-7 * random.normal(size=(8, 2))
        ahead, back = (problem.with_gradients(faces | {end: faces[end] + sign * step})[0] for sign in (1, -1))
        assert (gradient * step).sum() == pytest.approx((ahead - back) / 2, rel=2e-3)


@pytest.mark.parametrize(
    ("values", "is_mirrored"),
    [
        ({"link__elevation": "20 deg", "rx__tilt": "15 deg"}, True),
        ({"link__azimuth": "20 deg", "tx__rotation": "15 deg"}, True),
        ({"link__azimuth": "20 deg", "link__elevation": "1e-6 deg"}, False),
        ({"link__elevation": "20 deg", "rx__rotation": "1e-4 deg"}, False),
    ],
)
def test_a_link_that_only_climbs_or_only_turns_splits_in_two(values, is_mirrored):
    ends = both(elements=[8, 6], spacing="0.3 m")
    tx, rx = (array.positions for array in lm.design(link(**ends, **values)).arrays)
    assert (mirror_halves(tx, rx, 1e-9 * WAVELENGTH) is not None) == is_mirrored
    plain = np.linalg.svd(plain_channel(tx, rx, WAVELENGTH), compute_uv=False) ** 2
    found = free_space_gains(tx, rx, WAVELENGTH, WAVELENGTH / (4 * np.pi))
    np.testing.assert_allclose(found, plain, atol=1e-9 * plain[0])
