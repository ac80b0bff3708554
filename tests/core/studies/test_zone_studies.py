from dataclasses import replace

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics.units import format_bit_rate
from losmimo_core.evaluation import zone as zone_figures
from losmimo_core.plan.aims import aim_digest
from losmimo_core.plan.fields.field import Stage
from losmimo_core.plan.plan import make_plan
from losmimo_core.showing.headline import efficiency_figures, rank_figure
from losmimo_core.showing.summary import summary_rows
from losmimo_core.showing.trades import figure_columns
from losmimo_core.studies.link import study_link
from losmimo_core.studies.maps.spread import ZoneSpread, spread_chart
from losmimo_core.studies.maps.weakest import why_weak
from losmimo_core.studies.tolerance.allowance import allowance

ROOM = {
    "link.frequency": "28 GHz",
    "room.size": ["8 m", "6 m"],
    "room.height": "3 m",
    "rx.elements": 2,
    "rx.spacing": "0.5 lambda",
    "radio.tx_power": "10 dBm",
    "radio.bandwidth": "100 MHz",
    "radio.noise_figure": "8 dB",
}
ZONE = ROOM | {"tx.elements": 4, "tx.surfaces": ["ceiling"], "zone.height": "1.2 m", "design.method": "even-grid"}
RACK = {"obstacle": [{"name": "Rack 2", "centre": ["3 m", "3 m", "1.3 m"], "size": ["0.5 m", "3 m", "2.6 m"]}]}


@pytest.fixture(autouse=True)
def few_placements(monkeypatch):
    monkeypatch.setattr(zone_figures, "_TERMINALS", (200, 200))


def evaluated(entries):
    plan = make_plan(entries)
    return lm.evaluate(plan, lm.design(plan))


def test_every_summary_shows_the_zone_and_not_its_sample_terminal():
    result = evaluated(ZONE)
    zone, rows = result.zone, dict(summary_rows(result))
    assert result.capacity_bps_hz > zone.capacity_bps_hz + 0.1
    assert rows["Capacity there"] == f"{zone.capacity_bps_hz:.2f} bit/s/Hz"
    assert rows["Transmitter"] == "4 in all: 4 on the ceiling"
    assert rows["Judged on"].startswith("200 placements")
    assert efficiency_figures(result)[0][0] == f"{zone.capacity_bps_hz:.1f}"
    assert rank_figure(result)[0] == f"{zone.effective_rank:.2f} of 2"
    assert figure_columns([result])["capacity"] == {"bit/s/Hz in the zone": [zone.capacity_bps_hz]}
    swept = lm.sweep(result.plan, ["radio.tx_power=10dBm:20dBm:2"])
    assert swept.figure("capacity_bps_hz")[0, 0] == pytest.approx(zone.capacity_bps_hz)
    assert np.isnan(swept.figure("condition_number_db")).all()


def test_a_zone_map_meets_the_headline_and_names_the_shadow():
    result = evaluated(ZONE | RACK)
    found = lm.coverage(result.plan, result.layout, "0.5 m")
    assert found.statistics["capacity_bps_hz"]["p05"] == pytest.approx(result.zone.capacity_bps_hz)
    assert found.unavailable[0, 0] == "outside the zone"
    assert found.weakest.capacity_bps_hz == np.nanmin(found.capacity_bps_hz)
    assert "in the shadow of Rack 2" in found.weakest.reason


def test_a_cell_of_a_zone_with_one_heading_is_that_terminals_own_figure():
    result = evaluated(ZONE | {"zone.heading": "30 deg", "rx.position": ["2 m", "4 m", "1.2 m"]})
    found = lm.coverage(result.plan, result.layout, "1 m")
    assert found.capacity_bps_hz[1, 3] == pytest.approx(result.capacity_bps_hz)


def test_a_place_to_one_side_is_far_and_sees_one_direction():
    antennas = np.array([[-1.0, 0, 0], [1, 0, 0]])
    places = np.array([[0, 0, -0.5], [0.2, 0, -0.5], [3, 0, -0.5]])
    world, ranks = make_plan(ZONE).world, np.array([2, 2, 1.1])
    assert why_weak(world, antennas, places, ranks, 2) == (
        "far from every antenna (the nearest is 2.1 m away); the antennas that it sees lie in one direction"
    )
    assert why_weak(world, antennas, places, ranks, 0).startswith("no shadow")


def test_crowding_is_named_only_where_the_weak_stand_close():
    gaps = np.linspace(0.1, 5, 40)
    centres = np.zeros((40, 2, 3))
    centres[:, 1, 0] = gaps
    both = np.column_stack([gaps, gaps])
    assert "too near another" in ZoneSpread(centres, {"capacity": both}, {}).crowding(0.95)
    assert ZoneSpread(centres, {"capacity": -both}, {}).crowding(0.95) == ""


def test_the_distribution_marks_what_the_share_reaches():
    chart = spread_chart("", np.arange(102.0), None, 0.9, "places")
    assert [(spot.x, spot.y) for spot in chart.spots] == [(10, 90), (50, 50), (95, 5)]


def test_a_moved_transmitter_gives_what_a_plan_with_it_there_gives():
    link = ROOM | RACK | {"tx.elements": 2, "tx.spacing": "0.2 m", "design.method": "fixed"}
    link |= {"tx.position": ["4 m", "1 m", "2 m"], "rx.position": ["5.3 m", "5.5 m", "1 m"]}
    result = evaluated(link)
    found = lm.coverage(result.plan, result.layout, "2 m", moves="tx")
    there = evaluated(link | {"tx.position": ["2 m", "2 m", "2 m"]})
    assert found.capacity_bps_hz[0, 0] == pytest.approx(there.capacity_bps_hz)
    assert found.throughput_bps[0, 0] == pytest.approx(there.throughput_bps)


def test_size_counts_the_transmitter_in_a_zone():
    rates = [evaluated(ZONE | {"tx.elements": count}).zone.throughput_bps for count in (5, 6)]
    plan = make_plan(ZONE)
    assert len(lm.size(plan, throughput=sum(rates) / 2).layout.tx) == 6
    with pytest.raises(lm.PlannerError, match="No count of up to 4 antennas reaches 90 bit/s/Hz in 95 %"):
        lm.size(plan, capacity=90, most=4)
    with pytest.raises(lm.InputError, match="losmimo size"):
        lm.design(plan.with_values({"design.method": "auto", "design.objective": "size", "design.min_rank": 1.2}))


@pytest.mark.parametrize("study", [lm.tolerance, allowance, lm.beams, lambda plan, _: lm.options(plan)])
def test_a_study_of_one_receiver_is_refused(study):
    plan = make_plan(ZONE)
    with pytest.raises(lm.InputError, match="zone"):
        study(plan, lm.design(plan))


def test_a_zone_names_only_the_errors_that_it_counts():
    shaken = ZONE | {"tolerance.tilt": "5 deg", "tolerance.position": "1 cm"}
    assert evaluated(shaken).as_built is None
    judged = dict(summary_rows(evaluated(shaken | {"tolerance.failures": "10 %"})))["Judged on"]
    assert judged.endswith("with errors (σ): 10 % of the antennas dead")


@pytest.mark.parametrize(
    ("ratio", "words"), [(0.8, "20 % less than"), (1.5, "50 % more than"), (5.97, "6 times"), (86.66, "87 times")]
)
def test_the_gain_over_the_even_grid_is_the_layouts(ratio, words):
    result = evaluated(ZONE)
    zone = replace(result.zone, even_grid_capacity_bps_hz=result.zone.capacity_bps_hz / ratio)
    assert f"this layout gives {words} the even grid" in dict(summary_rows(replace(result, zone=zone)))["Even grid"]


def test_the_weakest_cell_and_the_worst_placement_are_in_the_maps_unit():
    result = evaluated(ZONE)
    found = lm.coverage(result.plan, result.layout, "2 m")
    assert f"a median of {format_bit_rate(np.nanmin(found.throughput_bps))}" in found.findings("rate")
    assert f"placement has {format_bit_rate(found.statistics['throughput_bps']['least'])}" in found.findings("rate")
    assert len(found.map("rate").spots) == 4 + 1


def test_a_zone_has_no_table_of_simple_receivers():
    assert study_link(evaluated(ZONE)).receivers is None


@pytest.mark.parametrize(("capacity", "counts"), [(1, [1]), (13, range(3, 9))])
def test_the_fewest_antennas_keep_the_pinned_ones(capacity, counts):
    pinned = {"tx.elements": None, "tx.positions_m": [[5, 3, 3], [1, 1.5, 3]], "tx.pinned": [2]}
    found = lm.size(make_plan(ZONE).with_values(pinned), capacity=capacity, most=8)
    assert len(found.layout.tx) in counts and found.plan.tx.pinned == (1,)
    assert found.layout.tx.positions[0] + found.world.origin == pytest.approx([1, 1.5, 3])


def test_the_share_to_keep_is_offered_and_the_seed_outdates_a_spread_layout():
    plan = make_plan(ZONE | {"design.method": "auto"})
    seeded = plan.with_values({"tolerance.seed": 5})
    assert plan.applies("tolerance.keep")
    assert aim_digest(seeded) != aim_digest(plan) and seeded.first_outdated(plan) is Stage.LAYOUT
