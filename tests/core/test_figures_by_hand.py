"""Figures of small links, against plain sums over their antennas."""

import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation import figures
from losmimo_core.evaluation.radio.receivers import stream_snrs
from tests.helpers import WAVELENGTH, both, link, plain_channel, solved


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


def test_each_cell_of_a_large_arrays_map_is_the_worst_of_its_block(monkeypatch):
    plan = link(**both(elements=6, spacing="30 cm"))
    pairs = solved(plan).orthogonality_db
    monkeypatch.setattr(figures, "_MAP_SIDE", 3)
    assert solved(plan).orthogonality_db == approx(pairs.reshape(3, 2, 3, 2).max(axis=(1, 3)))


def test_zero_forcing_carries_nothing_where_streams_are_lost_in_rounding():
    assert not stream_snrs(np.diag([1e-17, 1e-16, 1.0]), "zero-forcing").any()


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_with_one_end_aimed_a_single_port_is_the_same_as_that_port_of_two(end):
    slant = {"link__azimuth": "50 deg", "link__elevation": "40 deg", "radio__polarisation": "vertical"}
    plan = link(**slant, **{f"{end}__aim": "far-end", f"{end}__pattern": "cos"})
    dual = plan.with_values({"radio.polarisation": "dual"})
    layout = lm.design(plan)
    assert lm.channel_matrix(plan, layout)[0, 0] == approx(lm.channel_matrix(dual, layout)[0, 0], rel=1e-9)
