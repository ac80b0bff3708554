import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.designs.search.problem import Problem
from losmimo_core.pipeline.edits import antennas as editing
from losmimo_core.world.layout import free_array
from losmimo_core.world.mounts.placing import legalise
from tests.helpers import assert_limits_kept, codes, keys, lam, link, paper, plain_rank, planes, solved

FREE = {"design__method": "freeform", "rx__min_spacing": "2 lambda"}


@pytest.mark.parametrize(
    ("plan", "floor"),
    [
        (paper(**FREE, rx__max_size=lam(1900)), 15.99),
        (paper(**FREE, rx__elements=24, rx__max_size=lam(1400)), 15.59),
        (paper(**FREE, rx__elements=16, rx__max_size=lam(1200, 0)), 14.37),
        (paper(**FREE, rx__max_size=lam(1900), design__objective="capacity"), 119.4),
        (
            paper(**FREE, rx__elements=16, rx__max_size=lam(1200), design__objective="capacity", radio__snr="30 dB"),
            147.1,
        ),
        (planes(**FREE, link__elevation="60 deg", rx__max_size=lam(128, 384)), 15.8),
        (planes(**FREE, link__elevation="30 deg", tx__spacing=lam(1), rx__max_size=lam(256, 320)), 15.6),
        (planes(**FREE, link__elevation="60 deg"), 13.9),
        (planes(**FREE, link__elevation="30 deg", tx__spacing=lam(1)), 15.0),
    ],
)
def test_freeform_reaches_its_floors_within_the_limits(plan, floor):
    result = solved(plan)
    tx, rx = result.layout.arrays
    assert (
        plain_rank(tx.positions, rx.positions) if plan.design.objective == "rank" else result.capacity_bps_hz
    ) >= floor
    assert_limits_kept(plan, rx)
    assert codes(result) <= ({"off-centre"} if plan.rx.max_size and plan.link.elevation else set())
    if plan.rx.max_size is None:
        assert np.abs(rx.face.mean(axis=0)).max() < 1e-9


@pytest.mark.parametrize(
    "values",
    [
        {},
        {"design__objective": "capacity", "radio__snr": "0 dB"},
        {"tx__elements": [3, 3], "rx__elements": [2, 2]},
        {"design__distance_range": "2.5 m; 3 m", "design__band": "2 GHz"},
        {"tx__pattern": "3gpp", "rx__pattern": "cos", "rx__aim": "far-end", "design__objective": "capacity"},
        {"tx__pattern": "dish", "tx__gain": "12 dBi", "environment__rain_rate": "90 mm/h", "environment__gas": True},
        {
            "radio__polarisation": "dual",
            "radio__xpd": "9 dB",
            "tx__height": "1 m",
            "environment__ground": "wood",
            "environment__left_wall": "2 m",
        },
    ],
)
def test_gradients_agree_with_finite_differences(values):
    plan = planes(
        **{
            "tx__elements": [2, 2],
            "rx__elements": [3, 2],
            "tx__spacing": None,
            "link__azimuth": "15 deg",
            "rx__tilt": "10 deg",
        }
        | values
    )
    problem, random = Problem(plan.world), np.random.default_rng(0)
    faces = {end: random.uniform(-0.2, 0.2, (plan.end(end).count, 2)) for end in ("tx", "rx")}
    gradients = problem.with_gradients(faces)[1]
    for end, face in faces.items():
        step = 1e-7 * random.normal(size=face.shape)
        above, below = (problem.with_gradients(faces | {end: face + sign * step})[0] for sign in (1, -1))
        assert (gradients[end] * step).sum() == pytest.approx((above - below) / 2, rel=1e-4)


def random_plan(seed):
    random = np.random.default_rng(seed)

    def sometimes(chance, value):
        return value if random.random() < chance else None

    is_line = random.random() < 0.4
    values = keys(link__frequency=f"{random.uniform(10, 90):.1f} GHz", link__distance=f"{random.uniform(2, 30):.2f} m")
    values |= keys(
        link__azimuth=sometimes(0.5, f"{random.uniform(-50, 50):.0f} deg"),
        link__elevation=sometimes(0.5, f"{random.uniform(0, 60):.0f} deg"),
    )
    values |= keys(
        design__objective=sometimes(0.3, "capacity"),
        design__symmetric=sometimes(0.2, True),
        radio__polarisation=sometimes(0.1, "dual"),
    )
    for end in ("tx", "rx"):
        width, corner = random.uniform(0.2, 2), random.uniform(-0.3, 0.1, 2)
        values[end] = {
            "elements": [int(random.integers(1, 9)), 1] if is_line else random.integers(1, 5, 2).tolist(),
            "spacing": sometimes(0.6 * (end == "tx"), f"{random.uniform(0.01, 0.2):.3f} m"),
            "rotation": sometimes(0.3, f"{random.uniform(-60, 60):.0f} deg"),
            "max_size": sometimes(0.8, [f"{width:.2f} m", f"{0 if is_line else random.uniform(0.2, 2):.2f} m"]),
            "min_spacing": sometimes(0.7, f"{random.uniform(0.01, 0.15):.3f} m"),
            "keep_out": sometimes(
                0.5, [[f"{value:.2f} m" for value in (*corner, *(corner + random.uniform(0.1, 0.5, 2)))]]
            ),
            "grid": sometimes(0.25, "25 mm"),
            "pattern": sometimes(0.1, "3gpp"),
        }
    return lm.make_plan(values)


@pytest.mark.parametrize("seed", range(40))
def test_on_random_sites_every_method_gives_a_sound_result_or_a_reason(seed, short_searches):
    plan = random_plan(seed)
    rows, free = {row.method: row for row in lm.compare(plan)}, Problem(plan.world).free_ends
    buildable = {}
    for name, row in rows.items():
        if (result := row.evaluation) is None:
            assert len(row.unavailable) > 20
            continue
        assert 1 - 1e-9 <= result.effective_rank <= result.max_rank == plan.max_rank
        assert 0 < result.capacity_bps_hz <= result.capacity_bound_bps_hz + 1e-9
        assert (len(result.layout.tx), len(result.layout.rx)) == (plan.tx.count, plan.rx.count)
        if name in ("freeform", "uniform-search", "subarrays-search"):
            for end in free:
                assert_limits_kept(plan, result.layout.end(end))
        if not any(result.breaks_limits[end].any() or not plan.end(end).max_size for end in free):
            buildable[name] = result.effective_rank if plan.design.objective == "rank" else result.capacity_bps_hz
    if free and buildable and not plan.design.symmetric:
        assert buildable["freeform"] >= max(buildable.values()) * (1 - 1e-8)


def test_the_same_seed_gives_the_same_layout(short_searches):
    first, again, other = (
        lm.design(paper(**FREE, rx__elements=20, design__seed=seed)).rx.positions for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize("count", [20, 21])
def test_a_symmetric_layout_is_its_own_mirror_image(count, short_searches):
    plan = paper(
        **FREE, rx__elements=count, design__symmetric=True, rx__keep_out="1 m; -1 m; 2 m; 1 m", link__azimuth="5 deg"
    )
    array = lm.design(plan).rx
    assert array.face[:, 0].tolist() == (-array.face[::-1, 0]).tolist()
    assert_limits_kept(plan, array)


def test_antennas_that_cannot_fit_are_told_how_much_room_they_need(short_searches):
    plan = paper(design__method="auto", rx__max_size=["1 m", "0 m"], rx__min_spacing="0.1 m")
    with pytest.raises(lm.NoDesignError, match=r"room was found for 11. They need 4.70\d m") as refusal:
        lm.design(plan)
    assert len(lm.design(plan.with_values(refusal.value.fix.changes)).rx) == 48


@pytest.mark.parametrize(("size", "count"), [(["0.7 m", "0 m"], 8), (["0.3 m", "0.3 m"], [4, 4])])
def test_antennas_that_only_just_fit_are_placed(size, count, short_searches):
    plan = planes(design__method="freeform", rx__elements=count, rx__max_size=size, rx__min_spacing="0.1 m")
    assert_limits_kept(plan, lm.design(plan).rx)


def test_searches_stay_above_the_ground(short_searches):
    assert lm.design(planes(design__method="auto", tx__height="0.3 m")).rx.positions[:, 2].min() > -0.3


@pytest.mark.parametrize(
    ("key", "vary"),
    [
        ({"design.distance_range": "50 m; 150 m"}, "link.distance=50m:150m:41"),
        ({"design.band": "20 GHz"}, "link.frequency=18GHz:38GHz:41"),
    ],
)
def test_a_worst_case_design_is_better_at_its_worst(key, vary):
    plan = link(tx__elements=2, rx__elements=3, design__method="uniform-search", tx__spacing="0.5 m")
    nominal, robust = (
        lm.sweep(each, [vary], frozen=True).figure("effective_rank").min() for each in (plan, plan.with_values(key))
    )
    assert robust > nominal + 0.01


def test_patch_antennas_get_another_layout_than_isotropic_ones():
    plan = paper(design__method="uniform-search", design__objective="capacity")
    patches = plan.with_values({"tx.pattern": "3gpp", "rx.pattern": "3gpp"})
    isotropic, own = lm.design(plan), solved(patches)
    assert own.layout.rx.size[0] < 0.9 * isotropic.rx.size[0]
    assert own.capacity_bps_hz > lm.evaluate(patches, isotropic).capacity_bps_hz + 1


def test_auto_prefers_the_simple_layout_and_shows_a_closed_form_first():
    assert lm.design(lm.load_plan("e-band")).method == "paraxial"
    assert lm.design(paper(design__method="auto", rx__spacing="0.3 m")).method == "fixed"
    seen = []
    layout = lm.design(
        paper(design__method="auto"), lambda progress: progress.partial and seen.append(progress.partial.method)
    )
    assert (seen[0], layout.method) == ("paraxial", "freeform")


def test_pinned_antennas_stay_while_the_rest_are_optimised(short_searches):
    plan = planes()
    plan = plan.with_values(editing.moved(plan, lm.design(plan), "rx", [0, 5], (0.11, 0.07)))
    plan = plan.with_values(editing.pins_toggled(plan, lm.design(plan), {"rx": [0]}))
    before = solved(plan)
    after = solved(plan.with_values(editing.rest_optimised(plan, before.layout)))
    assert after.layout.rx.face[0].tolist() == before.layout.rx.face[0].tolist()
    assert after.effective_rank > before.effective_rank + 0.1


def test_a_crowd_of_a_thousand_antennas_is_spread_out():
    plan = paper(rx__elements=1000, rx__max_size=["20 m", "0 m"], rx__min_spacing="1 cm")
    face = legalise(Problem(plan.world).mounts["rx"], np.zeros((1000, 2)), np.empty((0, 2)))
    assert_limits_kept(plan, free_array(plan.world, "rx", face))


def test_a_line_that_crosses_the_other_may_use_its_whole_square(short_searches):
    plan = link(link__distance="5 m", tx__elements=[1, 4], tx__spacing="0.1 m", rx__elements=8, rx__max_size="2 m")
    assert solved(plan).effective_rank > 3.9
