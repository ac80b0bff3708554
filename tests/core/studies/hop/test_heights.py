import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from tests.helpers import both, codes, over_water, solved
from tests.support.hops import CLEAR, RAYLEIGH, heights_of, over_a_ridge, over_profile


def test_margins_are_those_of_the_worst_k_and_one_k_alone_is_warned_of():
    plan = over_water(design__method="paraxial", radio__bandwidth="1 MHz", radio__snr="60 dB")
    worst, at_one_k = solved(plan), solved(plan.with_values({"site.k_range": None}))
    assert worst.modes.modes[0].throughput_bps < at_one_k.modes.modes[0].throughput_bps
    assert codes(at_one_k) - codes(worst) == {"one-k", "fragile"}


def test_the_lowest_towers_hold_the_spacing_that_the_rank_needs(cli):
    lm.save_plan(over_a_ridge(design__min_rank=1.9), "hop.toml")
    found = cli("heights", "hop.toml", "--json", "--save", "low.toml").json
    # Rank 1.9 needs eigenvalues 1 ± 0.3176, and so cos(π q² / 2) = 0.3176.
    spacing = RAYLEIGH * math.sqrt(2 / math.pi * math.acos(0.3176))
    assert [max(found[end]["heights_m"]) for end in ("tx", "rx")] == approx([CLEAR + spacing] * 2, abs=0.15)
    assert (found["effective_rank"] >= 1.9, found["warnings"]) == (True, [])
    assert cli("design", "low.toml", "--json").json == found


def test_side_by_side_the_towers_need_only_clear_the_ridge():
    result = lm.heights(over_a_ridge(**both(elements=2)))
    assert np.concatenate(heights_of(result)) == approx([CLEAR] * 4, abs=0.1)
    assert result.effective_rank >= 1.95


def test_towers_that_are_too_low_are_refused_with_the_heights_needed():
    with pytest.raises(lm.NoDesignError, match=f"It takes towers of {CLEAR:.0f}|It takes towers of {int(CLEAR)}") as no:
        lm.heights(over_a_ridge(**both(elements=1, max_height="40 m")))
    assert np.concatenate(heights_of(no.value.taller)) == approx([CLEAR] * 2, abs=0.1)


@pytest.mark.slow
def test_the_lowest_towers_over_fine_terrain_can_be_designed_again(short_searches):
    km = np.linspace(0, 20, 501)
    plan = over_profile(km, np.where(km == 10, 40, 0), (30, 30), 11, **both(elements=[1, 2], min_height="20 m"))
    lowest = lm.heights(plan).plan
    assert solved(lowest.with_values({"tx.gain": "40 dBi"})).effective_rank >= 1.95


def test_the_lowest_towers_reach_a_rate_that_lies_between_two_modes():
    plan = lm.load_plan("microwave-hop", {"radio.modulations": "generic", "design.min_throughput": "0.9 Gbit/s"})
    result = lm.heights(plan)
    assert 0.9e9 <= result.throughput_bps < 1.1e9
    assert "below-minimum" not in codes(result)


def over_a_lake(**values):
    link = {
        "link__frequency": "11 GHz",
        "link__distance": "18 km",
        "site__k_range": [0.8, 3],
        "design__objective": None,
        "radio__polarisation": "dual",
    }
    return over_water(**link | both(gain="38 dBi", height="40 m", min_height=None, max_height=None) | values)


@pytest.mark.slow
def test_more_room_on_the_towers_gives_no_taller_answer_and_a_fragile_one_says_so():
    free = lm.heights(over_a_lake(design__min_rank=3.2))
    roomy = lm.heights(over_a_lake(design__min_rank=3.2, **both(max_height="90 m")))
    assert (
        max(roomy.plan.tx.max_height, roomy.plan.rx.max_height)
        <= max(free.plan.tx.max_height, free.plan.rx.max_height) + 0.1
    )
    assert round(20 * free.plan.tx.max_height, 6) % 1 == 0
    assert free.as_built.capacity_bps_hz < 0.9 * free.worst_case.capacity_bps_hz
    assert "fragile" in codes(free)
