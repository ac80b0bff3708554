from dataclasses import asdict

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.designs.method import UNSET
from tests.helpers import keys, link, paper

HIDDEN = keys(
    design__order=5,
    design__split=[5, 3],
    design__subarray_pitch="3 m",
    design__model="subarray",
    design__search_from="0.3 m",
    design__search_to="0.31 m",
    design__search_step="1 mm",
    design__symmetric=True,
)


@pytest.mark.parametrize("method", ["auto", "uniform-search", "subarrays-search", "freeform", "independent-subarrays"])
@pytest.mark.usefixtures("short_searches")
def test_a_key_that_is_not_shown_does_not_act(method):
    plan = paper(tx__elements=4, rx__elements=16, design__method=method, link__distance="0.5 m")
    hidden = {key: value for key, value in HIDDEN.items() if not plan.applies(key)}
    assert len(hidden) >= 6
    assert np.array_equal(lm.design(plan).rx.face, lm.design(plan.with_values(hidden)).rx.face)


@pytest.mark.usefixtures("short_searches")
def test_the_grids_keys_show_and_act_on_a_grid():
    plan = paper(design__method="uniform-search", design__search="grid", design__search_from="0.3 m")
    plan = plan.with_values({"design.search_to": "0.3 m"})
    assert plan.applies("design.search_from")
    assert not plan.applies("design.seed")
    assert lm.design(plan).rx.spacing[0] == 0.3


@pytest.mark.usefixtures("short_searches")
def test_an_unread_key_is_seen_at_the_plans_default():
    assert UNSET.items() <= asdict(link().world.design).items()
