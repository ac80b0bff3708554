"""Design on a hop: every dish's height together, and the lowest towers."""

import math

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.evaluation.ensemble.height_table import ChannelTable
from losmimo_core.evaluation.ensemble.ranges import Ranges
from tests.helpers import both, codes, link, over_water, solved
from tests.hop.test_planned_hop import over_profile


def heights_of(result):
    return [result.world.hop.tower(array.end).heights(array.positions) for array in result.layout.arrays]


def over_a_ridge(**values):
    """20 km at 11 GHz, with a ridge of 40 m half way."""
    ridge = [{"name": "Ridge", "start": "10 km", "height": "40 m"}]
    hop = {"link__frequency": "11 GHz", "link__distance": "20 km", "cover": ridge}
    return link(**hop | both(elements=[1, 2], height="30 m") | values)


BULGE = 1e4**2 / (2 * 6371e3 * 4 / 3)
CLEAR = 40 + BULGE + math.sqrt(299792458 / 11e9 * 20e3 / 4)
RAYLEIGH = math.sqrt(299792458 / 11e9 * 20e3 / 2)


def test_over_water_the_design_beats_the_textbook_spacing_at_its_worst_k():
    assert solved(over_water(design__method="paraxial")).worst_case.capacity_bps_hz == approx(9.05, abs=0.1)
    result = solved(over_water())
    assert result.worst_case.capacity_bps_hz >= 16.7
    assert all(((end >= 50) & (end <= 100)).all() for end in heights_of(result))
    calm = lm.evaluate(result.plan.with_values({"environment.ground": None}), result.layout)
    assert calm.worst_case.capacity_bps_hz >= result.worst_case.capacity_bps_hz - 1e-9


def test_a_worst_case_counts_the_channel_without_its_echo():
    plan = over_water(site__k_range=[1.33, 1.34], **both(spacing="8 m"))
    result, calm = solved(plan), solved(plan.with_values({"environment.ground": None}))
    assert result.capacity_bps_hz > calm.capacity_bps_hz + 0.5
    assert result.worst_case.capacity_bps_hz == approx(calm.capacity_bps_hz, abs=1e-3)


def test_the_table_agrees_with_the_whole_model():
    world = over_water(site__k_range=None, radio__polarisation="dual").world
    random = np.random.default_rng(0)
    tx, rx = (world.centre(end) + random.uniform(-25, 25, (20, 2, 1)) * (0, 0, 1) for end in ("tx", "rx"))
    tabulated = ChannelTable(world, {"tx": (-25, 25), "rx": (-25, 25)}, lambda: None).snrs(tx, rx)[:, 0]
    exact = Ranges(world).snrs(tx, rx, np.zeros((1, 0)))[0]
    assert np.sqrt(tabulated / 1000) == approx(np.sqrt(exact / 1000), abs=0.05)


def test_the_dishes_climb_until_the_path_is_clear():
    result = solved(over_a_ridge(**both(min_height="20 m", max_height="90 m")))
    assert result.effective_rank > 1.99
    assert np.mean([end.min() for end in heights_of(result)]) >= CLEAR
    assert not result.warnings


def test_short_towers_are_said_with_their_cost_and_a_way_out():
    plan = over_a_ridge(**both(height="65 m", min_height="60 m", max_height=f"{60 + RAYLEIGH / 2} m"))
    advice = solved(plan).warnings[0]
    # At half the spacing, zero forcing gains −5.33 dB where it gains 3.01 dB at the full one.
    assert (advice.code, "costs 8.3 dB" in advice.message) == ("short-towers", True)
    assert f"with {2 * RAYLEIGH:.3g} m" in advice.message
    wide = plan.with_values({f"{end}.max_size": ["20 m", "20 m"] for end in ("tx", "rx")})
    (advice,) = [each for each in solved(wide).warnings if each.code == "short-towers"]
    assert solved(wide.with_values(advice.fix.changes)).effective_rank > 1.99


def test_margins_are_those_of_the_worst_k_and_one_k_alone_is_warned_of():
    plan = over_water(design__method="paraxial", radio__bandwidth="1 MHz", radio__snr="60 dB")
    worst, at_one_k = solved(plan), solved(plan.with_values({"site.k_range": None}))
    assert worst.modes.modes[0].throughput_bps < at_one_k.modes.modes[0].throughput_bps
    assert codes(at_one_k) - codes(worst) == {"one-k"}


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
