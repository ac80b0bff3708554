"""Minimums, the objectives size and throughput, the sensible default, and the options."""

import json
from itertools import permutations

import numpy as np
import pytest
from scipy.optimize import brentq

import losmimo_core as lm
from losmimo_core.cli.main import main
from losmimo_core.designs.search.problem import Problem
from losmimo_core.designs.search.steering import Steering, soft_size
from losmimo_core.evaluation.requirements import reached
from losmimo_core.showing.trades import standing
from tests.helpers import WAVELENGTH, paper, solved

HOP = {"link.frequency": "11 GHz", "link.distance": "18 km", "tx.elements": 2, "rx.elements": 2}
PRODUCT = 299_792_458 / 11e9 * 18e3 / 2
MODEM = {"radio.bandwidth": "56 MHz", "radio.modulations": "generic", "radio.snr": "35 dB"}


def hop(base=(), **changes):
    return lm.make_plan(HOP | dict(base) | {key.replace("__", "."): value for key, value in changes.items()})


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


def test_the_default_gives_up_nothing_worth_having_for_half_the_size():
    result = solved(paper(design__method="auto", rx__min_spacing="2 lambda"))
    assert result.effective_rank >= 15.98
    assert result.capacity_bps_hz >= 110
    assert result.layout.rx.size[0] <= 1700 * WAVELENGTH
    assert "large-array" in [advice.code for advice in result.warnings]


@pytest.mark.parametrize("objective", ["rank", "capacity"])
@pytest.mark.parametrize(("rain", "kilometres"), [(None, 18), ("30 mm/h", 18), (None, 18.2)])
def test_a_limited_end_is_used_whole_and_small_changes_flip_nothing(short_searches, objective, rain, kilometres):
    changes = {"environment.rain_rate": rain, "link.distance": f"{kilometres} km", "radio.snr": "50 dB"}
    layout = lm.design(hop(changes, tx__max_size="6 m", design__objective=objective))
    assert layout.tx.size[0] == pytest.approx(6)
    assert layout.rx.size[0] == pytest.approx(PRODUCT / 6 * kilometres / 18, rel=1e-3)


def test_a_huge_array_is_not_returned_silently():
    plan = hop(tx__spacing="0.5 m")
    (advice,) = (advice for advice in solved(plan).warnings if advice.code == "large-array")
    assert "491 m" in advice.message
    assert not [advice for advice in solved(hop()).warnings if advice.code == "large-array"]


@pytest.mark.parametrize("receiver", ["zero-forcing", "mmse", "svd"])
def test_the_smallest_array_stands_on_the_edge_of_the_modems_step(short_searches, receiver):
    plan = hop(MODEM, radio__receiver=receiver, design__objective="size", design__min_throughput="1 Gbit/s")
    result = solved(plan)
    assert result.throughput_bps >= 1e9
    tx, rx = (f"{0.995 * array.size[0]} m" for array in result.layout.arrays)
    smaller = solved(plan.with_values({"tx.spacing": tx, "rx.spacing": rx}))
    assert smaller.throughput_bps < 1e9
    assert "below-minimum" in [advice.code for advice in smaller.warnings]


@pytest.mark.parametrize("radio", [MODEM, {"radio.bandwidth": "1 GHz", "radio.max_bits": 6, "radio.modem_gap": "3 dB"}])
def test_a_search_judges_by_the_throughput_that_is_shown(radio):
    plan = hop(radio, tx__spacing="11 m", rx__spacing="12 m", tx__elements=3, design__min_throughput="1 bit/s")
    result = solved(plan)
    assert reached(plan.world, result.layout)["throughput"] == pytest.approx(result.throughput_bps, rel=1e-12)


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


def test_the_steering_has_the_gradient_of_its_loss():
    asked = {"design.objective": "throughput", "design.min_rank": 1.9, "design.min_capacity": 30}
    problem = Problem(hop(MODEM | asked, design__distance_range=["17 km", "19 km"]).world)
    steering = Steering(problem.objective.goal)

    def loss(face):
        positions = problem.rules.positions({"tx": np.array([[-6.0, 0], [6, 0]]), "rx": face})
        value, _, by_rx = problem.objective.with_gradients(*positions, None, lambda of: steering.loss(1e9, of))
        size, by_face = soft_size({"rx": face}, 400.0)
        return value + size, by_rx @ problem.given.rx.axes[0] + by_face["rx"][:, 0]

    face, nudge = np.array([[-5.0, 0], [6, 0]]), np.array([[-1e-3, 0], [1e-3, 0]])
    assert (loss(face + nudge)[0] - loss(face - nudge)[0]) / 2e-3 == pytest.approx(loss(face)[1] @ [-1, 1], rel=1e-3)


def test_no_option_beats_another_and_each_file_holds_its_layout(short_searches, tmp_path, capsys):
    lm.save_plan(hop(), tmp_path / "hop.toml")
    flags = ["-o", str(tmp_path / "out"), "--adopt", "b", "--save", str(tmp_path / "b.toml"), "--json"]
    assert main(["options", str(tmp_path / "hop.toml"), *flags]) == 0
    found = json.loads(capsys.readouterr().out)
    designs = found["designs"]
    assert 4 <= len(designs) <= 8
    assert [formula["method"] for formula in found["formulas"]] == ["paraxial"]
    merits = [(d["effective_rank"], d["capacity_bps_hz"], -d["rx"]["size_m"][0]) for d in designs]
    assert not any(np.greater_equal(one, other).all() for one, other in permutations(merits, 2))
    from_file = lm.evaluate(hop(), lm.read_layout(tmp_path / "out" / designs[0]["file"]))
    assert from_file.effective_rank == pytest.approx(designs[0]["effective_rank"], rel=1e-4)
    assert solved(lm.load_plan(tmp_path / "b.toml")).effective_rank == designs[1]["effective_rank"]


def test_options_keep_the_plans_minimums(short_searches):
    designs = lm.options(hop(design__min_capacity=13.1)).designs
    assert len(designs) >= 4
    assert min(standing(result).capacity for result in designs) >= 13.1


def test_two_results_side_by_side(capsys):
    assert main(["versus", "paper-ula", "--then", "radio.snr=30 dB", "--json"]) == 0
    rows = {row["figure"]: row for row in json.loads(capsys.readouterr().out)["rows"]}
    assert rows["Effective rank"]["change"] == 0
    assert rows["Capacity (bit/s/Hz)"]["change"] == pytest.approx(16 * np.log2(10), rel=0.01)
