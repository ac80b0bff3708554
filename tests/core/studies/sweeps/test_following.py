"""A sweep that carries layouts from point to point gives what full searches give, on any number of workers."""

import os

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.studies.sweeps import following
from tests.helpers import link

NEAR = {"link__distance": "0.3 m", "tx__elements": 4, "tx__spacing": "6 mm", "rx__elements": 4}


@pytest.fixture
def searches(monkeypatch):
    plans = []
    monkeypatch.setattr(following, "design", lambda plan, callback: plans.append(plan) or lm.design(plan, callback))
    return plans


@pytest.mark.parametrize("method", ["uniform-search", "freeform"])
def test_few_points_are_searched_and_the_rest_are_as_good(method, searches, monkeypatch):
    plan, ranks = link(**NEAR, design__method=method), []
    for workers in (1, 3):
        monkeypatch.setattr(os, "sched_getaffinity", lambda _, count=workers: range(count), raising=False)
        ranks.append(lm.sweep(plan, ["link.distance=0.2m:0.4m:9"]).figure("effective_rank")[0])
    assert np.array_equal(*ranks)
    assert len(searches) == 4
    alone = plan.with_values({"link.distance": "0.3 m"})
    assert ranks[0][4] == pytest.approx(lm.evaluate(alone, lm.design(alone)).effective_rank, rel=1e-3)


def test_a_layout_that_arrives_worse_than_the_search_is_not_believed(searches, monkeypatch):
    monkeypatch.setattr(following, "warm_design", lambda problem, world, layout, callback: layout)
    ranks = lm.sweep(link(**NEAR, design__method="uniform-search"), ["link.distance=0.2m:0.8m:4"])
    assert len(searches) == 4
    assert np.ptp(ranks.figure("effective_rank")) < 0.02


def test_points_with_no_design_keep_their_reasons_and_a_map_is_complete():
    plan = link(tx__elements=2, rx__elements=2, rx__min_spacing="0.1 m")
    result = lm.sweep(plan, ["link.distance=2m:3m:2", "rx.max_size=0.02m:0.42m:5"])
    assert result.is_complete
    assert (result.reasons[0] != "").tolist() == [[True, False, False, False, False]] * 2
    assert result.figure("effective_rank")[0, :, 1:] == pytest.approx(2, abs=3e-3)
