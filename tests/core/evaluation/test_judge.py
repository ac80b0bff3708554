"""Every figure agrees with itself, wherever it is asked for and whichever fast path gives it."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.basics.tasks import silent
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.cli.main import main
from losmimo_core.designs.methods import solve
from losmimo_core.designs.search.objective import Objective
from losmimo_core.designs.search.problem import Problem
from losmimo_core.evaluation.ensemble.built_channel import BuiltChannel
from losmimo_core.evaluation.ensemble.draws import Draws
from losmimo_core.evaluation.ensemble.ranges import Ranges
from losmimo_core.evaluation.merits import MERITS, Merit, Needs
from losmimo_core.world.tolerance import Errors
from tests.helpers import GENERIC_VALLEY, both, keys, link, solved

BUDGET = keys(radio__tx_power="10 dBm", radio__bandwidth="200 MHz", radio__noise_figure="7 dB")
MODEMS = [
    {},
    keys(radio__modem_gap="5 dB", radio__max_bits=8),
    keys(radio__modulations="generic"),
    keys(radio__modulations="generic", radio__receiver="mmse", radio__polarisation="dual", radio__xpd="20 dB"),
    keys(radio__modulations="generic", radio__receiver="svd"),
]


def random_link(seed, modem):
    random = np.random.default_rng(seed)
    ends = {}
    for end in ("tx", "rx"):
        ends[f"{end}.elements"] = [int(random.integers(2, 4)), 1]
        ends[f"{end}.spacing"] = f"{random.uniform(0.1, 0.3):.3f} m"
        ends[f"{end}.position"] = [f"{random.uniform(3, 5):.1f} m", f"{1 + 7 * (end == 'rx')} m", "1.5 m"]
    room = {"room.size": ["8 m", "9 m"], "room.height": "3 m"}
    return link(**ends | room | BUDGET | modem, link__distance=None)


@pytest.mark.parametrize("modem", MODEMS)
@pytest.mark.parametrize("seed", range(3))
def test_headline_search_sweep_map_and_monte_carlo_give_one_rate(seed, modem):
    plan = random_link(seed, modem)
    result = solved(plan)
    layout, rate = result.layout, approx(result.throughput_bps, rel=1e-6)
    searched = Objective(plan.with_values({"design.objective": "throughput"}).world)
    assert searched.figures(layout.tx.positions, layout.rx.positions)["throughput"] == rate
    assert lm.sweep(plan, ["radio.noise_figure=7dB:8dB:2"], frozen=True).figure("throughput_bps")[0, 0] == rate
    spread = lm.tolerance(plan.with_values({"tolerance.trials": 3}), layout).statistics("throughput_bps")
    assert [spread["nominal"], spread["p05"]] == [rate, rate]
    floor = lm.coverage(plan, layout, step=2.0)
    moved = plan.with_values({"rx.position": [f"{floor.x_m[1]} m", f"{floor.y_m[-2]} m", "1.5 m"]})
    assert floor.throughput_bps[1, -2] == approx(solved(moved).throughput_bps, rel=1e-6)


@pytest.mark.parametrize("modem", MODEMS[:3])
def test_the_worst_rate_is_the_lowest_over_the_range(modem):
    plan = link(**both(elements=2, spacing="0.23 m") | BUDGET | modem, link__distance="10 m")
    worst = solved(plan.with_values({"design.distance_range": ["4 m", "12 m"]})).worst_case
    rates = lm.sweep(plan, ["link.distance=4m:12m:161"], frozen=True).figure("throughput_bps")
    assert worst.throughput_bps == approx(rates.min(), rel=0.01)
    assert solved(link(design__band="1 GHz")).worst_case.throughput_bps is None


def test_the_availability_in_rain_is_that_of_the_mode(capsys):
    main(["design", GENERIC_VALLEY, "--set", "environment.required_throughput=1.568 Gbit/s", "--json"])
    document = json.loads(capsys.readouterr().out)
    slowest_that_will_do = [mode for mode in document["modes"] if mode["throughput_bps"] >= 1.568e9][-1]
    assert document["availability"]["percent"] == approx(100 - slowest_that_will_do["rain_outage_percent"], abs=6e-5)
    assert document["worst_case"]["throughput_bps"] == document["modes"][0]["throughput_bps"]


@pytest.mark.parametrize("seed", range(4))
def test_turning_each_paths_phase_gives_the_channel_across_the_band(seed):
    plan = random_link(seed, keys(room__material="concrete", room__floor_material="concrete", tx__pattern="cos"))
    layout, frequencies = lm.design(plan), [27.9e9, 28.07e9]
    propagation, tx, rx = propagation_of(plan.world), layout.tx.positions, layout.rx.positions
    draws = Draws(replace(plan.world, errors=Errors()), (len(tx), len(rx)), 1, [0])
    built = BuiltChannel(Ranges(plan.world), layout, draws)
    for frequency in frequencies:
        quick, plain = built.as_planned(frequency).channel[0], propagation.at_frequency(frequency).matrix(tx, rx)
        common_phase = np.exp(1j * np.angle(np.vdot(quick, plain)))  # no figure depends on it
        assert quick * common_phase == approx(plain, abs=2e-3)


def test_a_new_merit_is_a_new_objective(monkeypatch):
    class WeakestStream(Merit):
        name, key, aim, needs = "weakest", "weakest_snr", "Best weakest stream", Needs.POWER

        def smooth(self, gains):
            return gains[..., -1]

    monkeypatch.setitem(MERITS, "weakest", WeakestStream)
    plan = link(**both(elements=2, max_size="2 m"))
    world = replace(plan.world, design=replace(plan.world.design, objective="weakest"))
    assert lm.evaluate(plan, solve(Problem(world), "auto", silent)).stream_gains[-1] == approx(200, rel=1e-2)
