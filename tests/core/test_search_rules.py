"""A search answers the question that was asked: same place, ends apart, no hidden key."""

import logging
from dataclasses import asdict

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.designs.method import UNSET
from losmimo_core.pipeline.edits import antennas as editing
from losmimo_core.pipeline.saved import with_saved_layout
from tests.helpers import WAVELENGTH, assert_limits_kept, keys, lam, link, paper, plain_rank, planes, solved

pytestmark = pytest.mark.usefixtures("short_searches")

SMALL = keys(link__distance="3 m", tx__elements=[2, 2], rx__elements=[3, 2], link__elevation="50 deg")


def closest_across(layout):
    return np.linalg.norm(layout.rx.positions[:, None] - layout.tx.positions, axis=-1).min()


@pytest.mark.parametrize(
    "values",
    [
        keys(design__method="auto"),
        keys(design__method="freeform", rx__grid="20 mm", tx__keep_out="0 m; -9 m; 0.1 m; 9 m"),
        keys(design__method="freeform", design__symmetric=True, rx__elements=[3, 3]),
        keys(design__method="subarrays", rx__elements=[5, 4], design__subarrays=[2, 2]),
        keys(design__method="subarrays", rx__elements=[4, 4], design__subarrays=[2, 2], rx__grid="5 mm"),
        keys(design__method="independent-subarrays", rx__elements=[5, 5]),
    ],
)
def test_with_no_area_the_mean_stays_on_the_centre(values):
    plan = link(link__azimuth="25 deg").with_values(SMALL | {"design.objective": "capacity"} | values)
    layout = lm.design(plan)
    for array in layout.arrays:
        assert np.abs(array.face.mean(axis=0)).max() < 2e-9
        assert_limits_kept(plan, array)


@pytest.mark.parametrize("pins", [[], [0]])
def test_optimising_the_rest_does_not_slide_the_array(pins):
    plan = planes(link__elevation="60 deg")
    face = lm.design(plan).rx.face
    values = {"rx.elements": None, "rx.positions_m": face.tolist(), "rx.pinned": [row + 1 for row in pins]}
    plan = plan.with_values(values)
    after = lm.design(
        plan.with_values(editing.rest_optimised(plan, lm.design(plan.with_values({"design.method": "fixed"}))))
    )
    assert not np.allclose(after.rx.face, face)
    assert np.abs(after.rx.face.mean(axis=0)).max() < 1e-9


@pytest.mark.parametrize("method", ["auto", "freeform", "uniform-search"])
@pytest.mark.parametrize(("area", "least"), [(None, 0.3), ("8 m", 0.2)])
def test_arrays_in_one_plane_stay_apart(method, area, least):
    ends = {end: {"elements": [2, 2], "max_size": area} for end in ("tx", "rx")}
    plan = link(link__frequency="3.5 GHz", link__distance="3 m", link__elevation="90 deg").with_values(ends)
    plan = plan.with_values(keys(design__objective="capacity", design__method=method, tx__min_spacing="0.2 m"))
    assert closest_across(lm.design(plan)) >= least


def test_a_keep_out_that_covers_one_whole_side_is_explained():
    plan = link(rx__elements=4, tx__elements=4, rx__keep_out="-1 mm; -1 m; 900 m; 1 m")
    with pytest.raises(lm.NoDesignError, match="mean on the centre"):
        lm.design(plan)


@pytest.mark.parametrize("turn", [{"rx.rotation": "89 deg"}, {"link.azimuth": "89 deg"}, {"rx.rotation": "90 deg"}])
def test_auto_is_no_worse_than_any_method_nearly_edge_on(turn):
    plan = link(link__frequency="80 GHz", link__distance="20 km", tx__elements=4, rx__elements=4).with_values(turn)
    ranks = [row.evaluation.effective_rank for row in lm.compare(plan) if row.evaluation]
    assert solved(plan).effective_rank >= 0.999 * max(ranks)


@pytest.mark.parametrize("key", ["link.azimuth", "link.elevation", "tx.rotation", "rx.tilt"])
def test_edge_on_planes_give_figures_and_no_numerical_warning(key):
    plan = link().with_values(SMALL | {"link.elevation": None} | {key: "90 deg"})
    assert all(np.isfinite(row.evaluation.effective_rank) for row in lm.compare(plan) if row.evaluation)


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
def test_a_key_that_is_not_shown_does_not_act(method):
    plan = paper(tx__elements=4, rx__elements=16, design__method=method, link__distance="0.5 m")
    hidden = {key: value for key, value in HIDDEN.items() if not plan.applies(key)}
    assert len(hidden) >= 6
    assert np.array_equal(lm.design(plan).rx.face, lm.design(plan.with_values(hidden)).rx.face)


def test_the_grids_keys_show_and_act_on_a_grid():
    plan = paper(design__method="uniform-search", design__search="grid", design__search_from="0.3 m")
    plan = plan.with_values({"design.search_to": "0.3 m"})
    assert plan.applies("design.search_from")
    assert not plan.applies("design.seed")
    assert lm.design(plan).rx.spacing[0] == 0.3


def test_an_unread_key_is_seen_at_the_plans_default():
    assert UNSET.items() <= asdict(link().world.design).items()


@pytest.mark.parametrize("method", ["uniform-search", "freeform"])
@pytest.mark.parametrize("top", [None, "42 m"])
def test_a_tower_is_used_off_centre(method, top):
    tower = {"elements": [1, 2], "height": "30 m", "min_height": "29 m", "max_height": top}
    plan = link(link__frequency="8 GHz", link__distance="5 km", design__method=method)
    plan = plan.with_values({"tx": tower, "rx": tower})
    layout = lm.design(plan)
    heights = 30 + np.concatenate([array.face[:, 1] for array in layout.arrays])
    assert 29 - 1e-9 <= heights.min() < heights.max() <= (42 + 1e-9 if top else 99)
    assert plain_rank(layout.tx.positions, layout.rx.positions, plan.wavelength) > 1.99
    assert np.array_equal(lm.design(with_saved_layout(plan, layout)).rx.positions, layout.rx.positions)


def test_with_an_area_the_antennas_may_use_all_of_it():
    plan = planes(link__elevation="60 deg", design__method="freeform", rx__max_size=lam(128, 384))
    assert lm.design(plan).rx.face[:, 1].mean() < -50 * WAVELENGTH


def test_a_search_is_logged(caplog):
    with caplog.at_level(logging.INFO, "losmimo_core.designs"):
        lm.design(lm.load_plan("e-band", {"design.method": "auto"}))
    assert "auto gave a paraxial layout in" in caplog.text
