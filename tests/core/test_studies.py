import math
import threading
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from losmimo_core.reading.coordinates.points import read_points
from losmimo_core.studies.sizing import trade_off
from losmimo_core.studies.survey import survey
from losmimo_core.studies.sweeps import points as sweep_points
from losmimo_core.studies.sweeps.axis import SWEEPABLE_KEYS, parse_axis, suggested_range
from losmimo_core.studies.tolerances.allowance import allowance
from losmimo_core.studies.tolerances.monte_carlo import rank_errors
from tests.helpers import WAVELENGTH, C, lam, link, paper, plain_rank, planes, solved

PAIRS = {"tx__elements": 2, "rx__elements": 2, "link__distance": "1 km"}


def two_by_two_rank(product, wavelength, distance):
    shares = (1 + np.multiply.outer(np.abs(np.cos(np.pi * product / (wavelength * distance))), [1, -1])) / 2
    return np.exp(-(shares * np.log(shares + 1e-300)).sum(axis=-1))


@pytest.mark.parametrize("extra", [{}, {"radio__bandwidth": "1 MHz"}])
def test_frozen_sweeps_follow_the_two_by_two_closed_form(extra):
    product = WAVELENGTH * 1000 / 2
    result = lm.sweep(link(**PAIRS, **extra), ["link.distance=400m:2km:9", "link.frequency=20GHz:40GHz:5"], frozen=True)
    expected = two_by_two_rank(product, C / np.linspace(20e9, 40e9, 5), np.linspace(400, 2000, 9)[:, None])
    np.testing.assert_allclose(result.figure("effective_rank")[0], expected, atol=2e-4)


def test_batched_and_single_points_give_the_same_figures(monkeypatch):
    vary = ["link.frequency=27GHz:29GHz:3", "radio.snr=0dB:30dB:3"]
    batched = lm.sweep(paper(), vary, frozen=True)
    monkeypatch.setattr(sweep_points, "is_batched", lambda *_: False)
    np.testing.assert_allclose(lm.sweep(paper(), vary, frozen=True).values, batched.values, rtol=1e-8)
    layout = lm.design(paper())
    assert batched.figure("effective_rank")[0, 2, 0] == pytest.approx(
        plain_rank(layout.tx.positions, layout.rx.positions, C / 29e9)
    )


def test_a_point_with_no_design_is_a_gap_with_its_reason():
    result = lm.sweep(paper(), ["tx.spacing=0.25λ:1λ:4"], methods=["subarrays", "paraxial"])
    ranks = result.figure("effective_rank")
    assert np.isnan(ranks[0, 0])
    assert "endlessly far" in result.reasons[0, 0]
    np.testing.assert_allclose(ranks[:, [1, 3]], [[15.3968, 15.9531], [12.1895, 14.9603]], atol=1e-4)


def test_an_interrupted_sweep_keeps_its_finished_points():
    def stop_early(progress):
        if progress.fraction > 0.02:
            raise KeyboardInterrupt

    result = lm.sweep(paper(), ["link.distance=2m:4m:400"], callback=stop_early)
    assert 8 <= len(result.table().rows) < 400
    assert np.isfinite(result.figure("effective_rank")[result.done]).all()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("losmimo")]


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        (["link.distance=1:2:3"], "no unit"),
        (["link.distance=1m:2m"], "KEY=START:STOP:COUNT"),
        (["design.method=a:b:3"], "only a number"),
        (["link.distance=1m:2m:9999", "radio.snr=0dB:9dB:9999"], "limit is"),
        (["rx.elements=4:8:3"], "frozen"),
    ],
)
def test_bad_sweeps_are_refused(vary, words):
    with pytest.raises(lm.InputError, match=words):
        lm.sweep(paper(), vary, frozen=True)


def test_every_key_that_can_be_swept_has_a_valid_range_to_offer():
    for key in SWEEPABLE_KEYS:
        axis = parse_axis(f"{key}={':'.join(suggested_range(key, paper()))}:3", paper())
        assert axis.values[0] < axis.values[-1], key


def test_sizing_finds_the_fewest_antennas():
    plan = paper(design__method="paraxial", tx__spacing=lam(2))
    ranks = {count: solved(plan.with_values({"rx.elements": count})).effective_rank for count in range(8, 20)}
    assert len(lm.size(plan, rank=12.5).layout.rx) == min(count for count, rank in ranks.items() if rank >= 12.5)
    assert lm.size(plan, capacity=120).capacity_bps_hz >= 120
    for target, limits in ((17, {}), (15, {"rx.max_size": "0.1 m"})):
        with pytest.raises(lm.NoDesignError):
            lm.size(plan.with_values(limits), rank=target)


@pytest.mark.slow
def test_a_larger_area_gives_a_better_result(short_searches):
    found = trade_off(planes(rx__max_size="1.2 m", rx__min_spacing="20 mm"))
    ranks = [result.effective_rank for result in found.results if result]
    assert found.results[0] is None
    assert ranks == sorted(ranks)
    assert all(
        max(result.layout.rx.size) <= size * (1 + 1e-9)
        for size, result in zip(found.sizes, found.results, strict=True)
        if result
    )


@pytest.mark.parametrize("name", ["paper-ula", "e-band-8x8", "humid-140ghz"])
def test_no_error_gives_the_nominal_result(name):
    plan = lm.load_plan(
        name, {"tolerance": {"position": None, "rotation": None, "tilt": None, "distance": None, "trials": 5}}
    )
    nominal = solved(plan)
    spread = lm.tolerance(plan, nominal.layout)
    np.testing.assert_allclose(spread.samples["capacity_bps_hz"], nominal.capacity_bps_hz, rtol=1e-9)
    np.testing.assert_allclose(spread.samples["effective_rank"], nominal.effective_rank, rtol=1e-9)


def test_position_errors_match_a_plain_loop_and_repeat_with_the_seed():
    plan = planes(tolerance__position="5 mm", tolerance__trials=600)
    layout, random = lm.design(plan), np.random.default_rng(1)
    plain = [
        plain_rank(*(array.positions + random.normal(size=(16, 3)) * 0.005 for array in layout.arrays))
        for _ in range(600)
    ]
    first, again, other = (
        lm.tolerance(plan.with_values({"tolerance.seed": seed}), layout).samples["effective_rank"] for seed in (0, 0, 1)
    )
    assert first.mean() == pytest.approx(np.mean(plain), abs=4 * np.std(plain) / math.sqrt(300))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


def test_distance_errors_follow_the_closed_form_and_failures_the_binomial():
    plan = link(**PAIRS, tolerance__distance="50 m", tolerance__trials=4000)
    layout = lm.design(plan)
    expected = two_by_two_rank(WAVELENGTH * 500, WAVELENGTH, np.random.default_rng(0).normal(1000, 50, 10**5))
    assert lm.tolerance(plan, layout).statistics("effective_rank")["mean"] == pytest.approx(expected.mean(), abs=1e-3)
    failing = lm.tolerance(plan.with_values({"tolerance.distance": None, "tolerance.failures": "20 %"}), layout)
    assert (failing.samples["effective_rank"] > 1.9).mean() == pytest.approx(0.8**4, abs=0.03)


def test_for_dishes_the_aim_matters_most():
    plan = lm.load_plan("e-band-8x8", {"tolerance.trials": 200})
    assert {row[0] for row in rank_errors(plan, lm.design(plan)).rows[:2]} == {"rotation", "tilt"}


@pytest.mark.parametrize("name", ["paper-upa", "microwave-hop"])
def test_the_inverse_answer_meets_its_target_and_is_not_needlessly_tight(name):
    plan = lm.load_plan(name)
    layout = lm.design(plan)
    allowed = allowance(plan, layout)

    def share_kept(factor):
        aim = f"{factor * allowed.aim / 2} rad"
        errors = {
            "position": f"{factor * allowed.position / 2} m",
            "distance": f"{factor * allowed.distance / 2} m",
            "rotation": aim,
            "tilt": aim,
        }
        spread = lm.tolerance(plan.with_values({"tolerance": errors | {"seed": 99, "trials": 3000}}), layout)
        return np.all([spread.samples[name] >= 0.95 * spread.nominal[name] for name in spread.nominal], axis=0).mean()

    assert share_kept(1) >= 0.95 > share_kept(2.5)


@pytest.mark.slow
def test_a_cluster_gives_the_same_results_even_when_a_worker_is_lost():
    from distributed import LocalCluster

    plan = paper(tolerance__position="1 mm", tolerance__trials=1500)
    layout, vary = lm.design(plan), ["link.distance=2m:4m:400"]
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as cluster:
        victims, lost_at = [next(iter(cluster.workers.values())).process.process], []

        def lose_a_worker(progress):
            if progress.fraction > 0 and victims:
                victims.pop().kill()
                lost_at.append(progress.fraction)

        swept = lm.sweep(plan, vary, scheduler=cluster.scheduler_address, callback=lose_a_worker)
        spread = lm.tolerance(plan, layout, cluster.scheduler_address)
    assert 0 < lost_at[0] < 1
    np.testing.assert_array_equal(swept.values, lm.sweep(plan, vary).values)
    np.testing.assert_array_equal(
        spread.samples["effective_rank"], lm.tolerance(plan, layout).samples["effective_rank"]
    )


def surveyed(points, names):
    rows = [f"{name},{x!r},{y!r},{z!r}" for name, (x, y, z) in zip(names, points.tolist(), strict=True)]
    Path("survey.csv").write_text("\n".join(["name,x_m,y_m,z_m", *np.random.default_rng(0).permutation(rows)]))
    return read_points(Path("survey.csv"))


@pytest.fixture
def built():
    design = solved(planes())
    points = np.concatenate([array.positions for array in design.layout.arrays])
    points[16 + 6] += (0.08, 0, -0.06)
    return design, points, [f"{end}{number}" for end in ("TX", "RX") for number in range(1, 17)]


@pytest.mark.parametrize("named", [True, False])
def test_a_survey_finds_the_misplaced_antenna(built, named):
    design, points, names = built
    found = survey(design, surveyed(points, names if named else [f"P{n}" for n in range(32)]))
    assert (found.matched_by, found.worth_moving) == ("name" if named else "nearness", "RX7")
    assert found.table().rows[22] == ("RX7", 80, -60, 0, 100)
    assert found.as_built.effective_rank == pytest.approx(plain_rank(points[:16], points[16:]))
    assert found.capacity_regained_bps_hz == pytest.approx(design.capacity_bps_hz - found.as_built.capacity_bps_hz)


@pytest.mark.parametrize("match", ["name", "nearest"])
def test_a_survey_in_a_national_grid_needs_the_rigid_fit(built, match):
    design, points, names = built
    elsewhere = surveyed(Rotation.from_euler("z", 130, degrees=True).apply(points) + np.array([5e5, 5.4e6, 300]), names)
    with pytest.raises(lm.InputError, match="--fit"):
        survey(design, elsewhere, match)
    found = survey(design, elsewhere, match, fit=True)
    assert found.worth_moving == "RX7"
    assert found.as_built.effective_rank == pytest.approx(plain_rank(points[:16], points[16:]), abs=1e-5)


def test_antennas_missing_from_a_survey_are_named(built):
    design, points, names = built
    found = survey(design, surveyed(points[1:], names[1:]))
    assert (found.missing, found.as_built.max_rank) == (["TX1"], 15)


@pytest.mark.parametrize(("rank", "count"), [(4, 4), (2.5, 3)])
def test_sizing_reaches_full_rank_and_counts_between_grids(rank, count):
    assert len(lm.size(link(tx__elements=[2, 2], rx__elements=[2, 2]), rank=rank).layout.rx) == count
