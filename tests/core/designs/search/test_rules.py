import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.editing import antennas as editing
from losmimo_core.pipeline.saved import with_saved_layout
from tests.helpers import WAVELENGTH, assert_limits_kept, keys, lam, link, plain_rank, planes, solved

SMALL = keys(link__distance="3 m", tx__elements=[2, 2], rx__elements=[3, 2], link__elevation="50 deg")


def test_searches_stay_above_the_ground(short_searches):
    assert lm.design(planes(design__method="auto", tx__height="0.3 m")).rx.positions[:, 2].min() > -0.3


def test_a_line_that_crosses_the_other_may_use_its_whole_square(short_searches):
    plan = link(link__distance="5 m", tx__elements=[1, 4], tx__spacing="0.1 m", rx__elements=8, rx__max_size="2 m")
    assert solved(plan).effective_rank > 3.9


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
@pytest.mark.usefixtures("short_searches")
def test_with_no_area_the_mean_stays_on_the_centre(values):
    plan = link(link__azimuth="25 deg").with_values(SMALL | {"design.objective": "capacity"} | values)
    layout = lm.design(plan)
    for array in layout.arrays:
        assert np.abs(array.face.mean(axis=0)).max() < 2e-9
        assert_limits_kept(plan, array)


@pytest.mark.parametrize("pins", [[], [0]])
@pytest.mark.usefixtures("short_searches")
def test_optimising_the_rest_does_not_slide_the_array(pins):
    plan = planes(link__elevation="60 deg")
    face = lm.design(plan).rx.face
    values = {"rx.elements": None, "rx.positions_m": face.tolist(), "rx.pinned": [row + 1 for row in pins]}
    plan = plan.with_values(values)
    after = lm.design(
        plan.with_values(editing.rest_optimised(plan, lm.design(plan.with_values({"design.method": "fixed"}))))
    )
    assert not np.allclose(after.rx.face, face)
    assert np.abs(after.rx.face.mean(axis=0)).max() < (5e-4 if pins else 1e-9)  # a pin is not rounded


@pytest.mark.parametrize("method", ["auto", "freeform", "uniform-search"])
@pytest.mark.parametrize(("area", "least"), [(None, 0.3), ("8 m", 0.2)])
@pytest.mark.usefixtures("short_searches")
def test_arrays_in_one_plane_stay_apart(method, area, least):
    ends = {end: {"elements": [2, 2], "max_size": area} for end in ("tx", "rx")}
    plan = link(link__frequency="3.5 GHz", link__distance="3 m", link__elevation="90 deg").with_values(ends)
    plan = plan.with_values(keys(design__objective="capacity", design__method=method, tx__min_spacing="0.2 m"))
    assert closest_across(lm.design(plan)) >= least


@pytest.mark.usefixtures("short_searches")
def test_a_keep_out_that_covers_one_whole_side_is_explained():
    plan = link(rx__elements=4, tx__elements=4, rx__keep_out="-1 mm; -1 m; 900 m; 1 m")
    with pytest.raises(lm.NoDesignError, match="mean on the centre"):
        lm.design(plan)


@pytest.mark.parametrize("key", ["link.azimuth", "link.elevation", "tx.rotation", "rx.tilt"])
@pytest.mark.usefixtures("short_searches")
def test_edge_on_planes_give_figures_and_no_numerical_warning(key):
    plan = link().with_values(SMALL | {"link.elevation": None} | {key: "90 deg"})
    assert all(np.isfinite(row.evaluation.effective_rank) for row in lm.compare(plan) if row.evaluation)


@pytest.mark.parametrize("method", ["uniform-search", "freeform"])
@pytest.mark.parametrize("top", [None, "42 m"])
@pytest.mark.usefixtures("short_searches")
def test_a_tower_is_used_off_centre(method, top):
    tower = {"elements": [1, 2], "height": "30 m", "min_height": "29 m", "max_height": top}
    plan = link(link__frequency="8 GHz", link__distance="5 km", design__method=method)
    plan = plan.with_values({"tx": tower, "rx": tower})
    layout = lm.design(plan)
    heights = 30 + np.concatenate([array.face[:, 1] for array in layout.arrays])
    assert 29 - 1e-9 <= heights.min() < heights.max() <= (42 + 1e-9 if top else 99)
    assert plain_rank(layout.tx.positions, layout.rx.positions, plan.wavelength) > 1.99
    assert np.array_equal(lm.design(with_saved_layout(plan, layout)).rx.positions, layout.rx.positions)


@pytest.mark.usefixtures("short_searches")
def test_with_an_area_the_antennas_may_use_all_of_it():
    plan = planes(link__elevation="60 deg", design__method="freeform", rx__max_size=lam(128, 384))
    assert lm.design(plan).rx.face[:, 1].mean() < -50 * WAVELENGTH
