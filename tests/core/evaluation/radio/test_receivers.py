import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation.radio.receivers import alike_snrs, stream_snrs
from losmimo_core.studies.link import study_link
from tests.helpers import WAVELENGTH, link, solved
from tests.support.paths import gram_at


@pytest.mark.parametrize(("receiver", "noise"), [("zero-forcing", 0), ("mmse", 1)])
def test_a_linear_receivers_snrs_follow_from_the_eigenvalues_of_a_symmetric_link(receiver, noise):
    gram = np.array([[5.0, 3.0], [3.0, 5.0]])
    expected = 1 / np.linalg.inv(gram / 2 + noise * np.eye(2)).diagonal() - noise
    assert alike_snrs(receiver, np.array([8.0, 2.0])) == approx(expected)


def test_zero_forcing_carries_nothing_where_streams_are_lost_in_rounding():
    assert not stream_snrs(np.diag([1e-17, 1e-16, 1.0]), "zero-forcing").any()


def test_linear_receivers_against_their_textbook_formulas():
    result = solved(link(tx__elements=2, rx__elements=2, tx__spacing="0.5 m", rx__spacing="0.5 m"))
    channel = lm.channel_matrix(result.plan, result.layout) * 4 * np.pi * 100 / WAVELENGTH
    gram = 50 * channel.conj().T @ channel
    rows = {row[0]: row for row in study_link(result).receivers.rows}
    assert rows["Zero-forcing"][1] == pytest.approx(np.log2(1 + 1 / np.linalg.inv(gram).diagonal().real).sum())
    assert rows["MMSE"][1] == pytest.approx(-np.log2(np.linalg.inv(gram + np.eye(2)).diagonal().real).sum())
    ideal = study_link(solved(link(tx__elements=2, rx__elements=2))).receivers.rows[2]
    assert ideal[-2:] == pytest.approx([0, 3.01], abs=0.01)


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
