import logging

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.designs import methods
from losmimo_core.designs.search.problem import Problem
from losmimo_core.plan.sections import METHOD_NAMES
from tests.helpers import assert_limits_kept, keys, paper
from tests.support.plans import FREE


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"design__split": [12, 10]}, "44 antennas, but rx has 48"),
        ({"design__subarrays": 3}, "even number"),
        ({"rx__spacing": "1 m"}, "nothing to design"),
        ({"design__method": "fixed"}, "Give rx.spacing"),
        ({"design__method": "subarrays-search", "design__search": "grid", "design__search_step": "1 um"}, "limit of"),
    ],
)
def test_methods_refuse_plans_that_they_cannot_take(values, words):
    with pytest.raises(lm.InputError, match=words):
        lm.design(paper(**values))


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
            aimed = result.as_built if plan.world.aims_as_built else result
            buildable[name] = aimed.effective_rank if plan.objective == "rank" else aimed.capacity_bps_hz
    if free and buildable and not plan.design.symmetric:
        chance = 0.01 if plan.world.aims_as_built else 1e-3  # what rounding may cost
        assert buildable["freeform"] >= max(buildable.values()) * (1 - chance)


def test_the_same_seed_gives_the_same_layout(short_searches):
    first, again, other = (
        lm.design(paper(**FREE, rx__elements=20, design__seed=seed)).rx.positions for seed in (1, 1, 2)
    )
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.usefixtures("short_searches")
def test_a_search_is_logged(caplog):
    with caplog.at_level(logging.INFO, "losmimo_core.designs"):
        lm.design(lm.load_plan("e-band", {"design.method": "auto"}))
    assert "auto gave a paraxial layout in" in caplog.text


def test_the_plan_and_the_table_of_methods_agree():
    assert tuple(methods.METHODS) == METHOD_NAMES
