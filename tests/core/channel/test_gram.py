import numpy as np
import pytest

from losmimo_core.channel import gram
from tests.helpers import WAVELENGTH, link, plain_channel, solved


def test_small_eigenvalues_come_from_an_svd():
    result = solved(link(tx__elements=4, rx__elements=4, tx__spacing="1 cm", rx__spacing="1 cm"))
    singular = np.linalg.svd(
        plain_channel(result.layout.tx.positions, result.layout.rx.positions, WAVELENGTH), compute_uv=False
    )
    assert result.condition_number_db == pytest.approx(20 * np.log10(singular[0] / singular[-1]), abs=1)
    assert result.condition_number_db > 170


@pytest.mark.parametrize("shape", [(70, 50), (50, 70), (1100, 48), (48, 1100)])
def test_the_gram_matrix_in_blocks_is_the_plain_product(shape):
    channel = np.random.default_rng(0).normal(size=(*shape, 2)) @ (1, 1j)
    tall = channel if shape[0] > shape[1] else channel.T
    assert np.allclose(gram.gram_matrix(channel), tall.conj().T @ tall, rtol=0, atol=1e-10)
