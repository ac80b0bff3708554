import numpy as np
import pytest
from scipy.optimize import brentq

import losmimo_core as lm
from tests.helpers import WAVELENGTH, paper, solved
from tests.support.plans import MODEM, PRODUCT, hop


def _rank_of_two(share):
    """Two pairs at this share of the Rayleigh product have the gains 1 ± cos(share · π/2)."""
    gains = (1 + np.array([1, -1]) * np.cos(share * np.pi / 2)) / 2
    return np.exp(-(gains * np.log(gains)).sum())


def test_the_smallest_pair_is_the_one_that_the_formula_gives(short_searches):
    result = solved(hop(design__objective="size", design__min_rank=1.9))
    length = np.sqrt(PRODUCT * brentq(lambda share: _rank_of_two(share) - 1.9, 0.1, 1))
    assert result.effective_rank >= 1.9
    assert [array.size[0] for array in result.layout.arrays] == pytest.approx([length, length], rel=1e-3)


def test_the_papers_rank_in_little_over_half_its_length():
    keys = {"design__objective": "size", "design__min_rank": 15.4, "rx__min_spacing": "2 lambda"}
    result = solved(paper(design__method="auto", **keys))
    assert result.effective_rank >= 15.4
    assert result.layout.rx.size[0] <= 1040 * WAVELENGTH


@pytest.mark.parametrize("receiver", ["zero-forcing", "mmse", "svd"])
def test_the_smallest_array_stands_on_the_edge_of_the_modems_step(short_searches, receiver):
    plan = hop(MODEM, radio__receiver=receiver, design__objective="size", design__min_throughput="1 Gbit/s")
    result = solved(plan)
    assert result.throughput_bps >= 1e9
    tx, rx = (f"{0.995 * array.size[0]} m" for array in result.layout.arrays)
    smaller = solved(plan.with_values({"tx.spacing": tx, "rx.spacing": rx}))
    assert smaller.throughput_bps < 1e9
    assert "below-minimum" in [advice.code for advice in smaller.warnings]


def test_a_minimum_holds_at_the_worst_distance(short_searches):
    result = solved(hop(design__objective="size", design__min_rank=1.8, design__distance_range=["15 km", "21 km"]))
    assert 1.8 <= result.worst_case.effective_rank < 1.805


@pytest.mark.parametrize(
    "changes",
    [
        {"design.min_rank": 1.9, "tx.max_size": "5 m", "rx.max_size": "5 m"},
        {"design.min_capacity": 20},
        {"design.min_throughput": "5 Gbit/s", **MODEM},
        {"design.objective": "size"},
        {"design.objective": "throughput"},
    ],
)
def test_what_cannot_be_met_is_refused_with_a_fix_that_works(short_searches, changes):
    with pytest.raises(lm.PlannerError) as refusal:
        lm.design(hop(changes))
    assert refusal.value.exit_code == (2 if "design.objective" in changes else 3)
    fixed = solved(hop(changes).with_values(refusal.value.fix.changes))
    assert "below-minimum" not in [advice.code for advice in fixed.warnings]


def test_a_formula_that_misses_is_refused_with_what_it_reaches():
    with pytest.raises(lm.NoDesignError, match=r"15\.397 \(15\.4 is required"):
        lm.design(paper(design__min_rank=15.4))


def test_only_plans_that_ask_for_a_rate_depend_on_the_radio():
    louder, capped = {"radio.snr": "30 dB"}, {"radio.max_bits": 4}
    for asked, depends in (
        ({"design.objective": "size", "design.min_rank": 1.5}, (False, False)),
        ({"design.min_capacity": 5}, (True, False)),
        ({"design.objective": "throughput"}, (True, True)),
    ):
        plan = hop(asked, radio__bandwidth="56 MHz")
        assert tuple(plan.with_values(each).fingerprint() != plan.fingerprint() for each in (louder, capped)) == depends
