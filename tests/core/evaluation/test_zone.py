from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import null_space

import losmimo_core as lm
from losmimo_core.basics.units import format_bit_rate
from losmimo_core.channel.effects.shadows import Shadows
from losmimo_core.evaluation.ensemble.placements import placements
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Capacity
from losmimo_core.evaluation.metrics import capacity
from losmimo_core.evaluation.radio.terminals import served_gains
from losmimo_core.showing.summary import result_document
from losmimo_core.showing.zone import zone_headline
from tests.helpers import codes, solved, zone

RACK = {"centre": ["4 m", "4 m", "1.1 m"], "size": ["3 m", "1 m", "2.2 m"]}
ONE_PANEL = {"tx.surfaces": None, "tx.min_height": None, "tx.position": ["6 m", "4 m", "2.9 m"], "tx.tilt": "90 deg"}


def few(plan, count=20):
    layout = lm.design(plan)
    return layout, placements(plan.world, layout.rx, count, (5,))


@pytest.mark.parametrize(
    ("changes", "reference"),
    [({}, 26.7), ({"rx.elements": 1, "zone.terminals": 4}, 6.98), (ONE_PANEL | {"tx.max_size": "1 m"}, 12.6)],
)
def test_the_even_grid_agrees_with_another_program(changes, reference):
    figures = result_document(solved(zone(**changes)))["zone"]
    assert figures["capacity_bps_hz"] == approx(reference, rel=0.012)
    assert figures["even_grid_capacity_bps_hz"] == figures["capacity_bps_hz"] < figures["median_capacity_bps_hz"]
    assert figures["throughput_bps"] == approx(1e8 * figures["capacity_bps_hz"])


def test_each_terminal_is_served_in_the_null_space_of_the_others():
    random = np.random.default_rng(1)
    channel = 30 * (random.normal(size=(1, 6, 8)) + 1j * random.normal(size=(1, 6, 8)))
    for terminal, gains in enumerate(served_gains(channel, 3)[0]):
        own = [2 * terminal, 2 * terminal + 1]
        heard = channel[0, own] @ null_space(np.delete(channel[0], own, axis=0))
        assert gains == approx(np.linalg.svd(heard, compute_uv=False) ** 2 / 3, rel=1e-6)
    channel[0, :2] = 0
    assert served_gains(channel, 3)[0, 1:] == approx(served_gains(channel[:, 2:], 2)[0] * 2 / 3, rel=1e-6)


def test_a_placement_has_the_figure_of_a_link_to_that_place():
    surroundings = {"obstacle": [RACK], "room.material": "concrete", "tolerance.surfaces": "0 m"}
    plan = zone(**surroundings, tx__pattern="cos", rx__pattern="3gpp", radio__polarisation="dual")
    layout, places = few(plan, 3)
    found = Judge(plan.world).placed([Capacity(plan.world)], layout.tx.positions, places)["capacity"][:, 0]
    for centre, turn, figure in zip(places.centres[:, 0] + plan.origin, places.turns[:, 0], found, strict=True):
        there = {"rx.position": [f"{value!r} m" for value in centre.tolist()], "rx.rotation": f"{float(turn)!r} rad"}
        link = plan.with_values({"zone.height": None, "rx.spacing": "0.5 lambda", **there})
        at_it = lm.design(link)
        planned = Judge(link.world).planned([Capacity(link.world)], layout.tx.positions, at_it.rx.positions)
        assert figure == approx(float(planned["capacity"]), rel=1e-6)


def test_the_quick_channels_stay_near_the_plain_one():
    """A search takes shadows at a terminal's centre, and every figure leaves far obstacles out."""
    posts = [{"centre": [f"{x} m", "6 m", "1.5 m"], "size": ["0.3 m", "0.3 m", "3 m"]} for x in (3, 6, 9)]
    plan = zone(obstacle=[RACK, *posts])
    layout, places = few(plan, 200)
    world = plan.world
    every_box = world.with_effects(Shadows(replace(world.room, farthest_edge=np.inf)))
    plain = replace(places, world=every_box).channel(layout.tx.positions, lambda: None)
    for is_rough, most in ((False, 0.02), (True, 0.05)):
        quick = places.channel(layout.tx.positions, lambda: None, is_rough)
        assert 0 < np.linalg.norm(quick - plain) / np.linalg.norm(plain) < most
        assert capacity(served_gains(quick, 1)).mean() == approx(capacity(served_gains(plain, 1)).mean(), rel=0.003)


def test_terminals_lie_evenly_in_the_zone_and_never_in_an_obstacle():
    corners = [["1 m", "1 m"], ["11 m", "1 m"], ["11 m", "7 m"]]
    plan = zone(zone__outline=corners, obstacle=[RACK | {"centre": ["8 m", "2 m", "1.1 m"]}], zone__heading="90 deg")
    _, places = few(plan, 4000)
    x, y, z = (places.centres[:, 0] + plan.origin).T
    assert (y <= 1 + 0.6 * (x - 1)).all() and z == approx(1.2)
    assert not plan.world.room.boxes.hold(places.centres[:, 0]).any()
    assert (x < 6).mean() == approx(7.5 / 27, abs=0.015)
    assert not places.turns.any() and plan.world.rx.element.frame[2] == approx([1, 0, 0])


def test_a_part_that_no_antenna_sees_is_warned_of_and_dead_antennas_count():
    closed_off = [{"start": ["8 m", "0 m"], "stop": ["8 m", "8 m"]}]
    assert codes(solved(zone(wall=closed_off, tx__surfaces=["west wall"], tx__elements=4, rx__elements=1))) == {
        "unserved"
    }
    sound, failing = (solved(zone(rx__elements=1, tolerance__failures=share)) for share in ("0 %", "30 %"))
    assert failing.as_built.capacity_bps_hz == failing.zone.capacity_bps_hz < sound.zone.capacity_bps_hz - 0.5


@pytest.mark.parametrize(("gap", "whose"), [(None, "Shannon's limit"), ("6 dB", "each terminal")])
def test_the_headline_leads_with_the_zones_rate_and_says_what_kind_it_is(gap, whose):
    result = solved(zone(rx__elements=1, radio__modem_gap=gap))
    rate, _, capacity, *_ = zone_headline(result)
    assert rate == (format_bit_rate(result.zone.throughput_bps), f"{whose}, in 95 % of the zone")
    assert capacity[0] == f"{result.zone.capacity_bps_hz:.1f}"
