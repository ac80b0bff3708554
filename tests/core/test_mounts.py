"""Mounts of both kinds, with and without antennas' bodies. Whole bodies are checked as shapes of their own."""

from itertools import combinations

import numpy as np
import pytest
import shapely
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import losmimo_core as lm
from tests.helpers import codes, keys, link, solved

ELL = [(-1, -0.6), (1, -0.6), (1, 0), (0.2, 0), (0.2, 0.7), (-1, 0.7)]
GABLE = [(0.1, -0.3), (1.9, -0.3), (1.0, 0.9)]
WALL = [(-1, -0.6), (1, -0.6), (1, 0.6), (-1, 0.6)]


def metres(rows):
    return [[f"{value} m" for value in row] for row in rows]


def area(corners):
    return {"rx.max_size": "2 x 1.2 m"} if corners is WALL else {"rx.outline": metres(corners)}


def mount(corners, keep_outs=(), size=None):
    return link(rx__keep_out=metres(keep_outs) or None, rx__element_size=size).with_values(area(corners)).world.rx.mount


@pytest.mark.parametrize("corners", [WALL, WALL[::-1]], ids=["rectangle", "polygon"])
def test_thresholds_and_seams_are_no_places(corners):
    door, shelf = (0.1, -0.6, 0.5, 0.2), (0.5, -0.2, 0.8, 0.1)
    wall = mount(corners, [door, shelf])
    threshold, seam, jamb, lintel, floor = (0.3, -0.6), (0.5, 0), (0.1, 0), (0.3, 0.2), (-0.5, -0.6)
    assert wall.blocked(np.array([threshold, seam, jamb, lintel, floor])).tolist() == [True, True, False, False, False]
    nearest = wall.nearest(np.array([(0.25, -0.7), (0.5, 0.02), (3, 3), (0, 0)]))
    np.testing.assert_allclose(nearest, [(0.1, -0.6), (0.5, 0.1), (1, 0.6), (0, 0)], atol=1e-9)
    assert not wall.blocked(nearest).any()


def test_on_a_rail_the_seam_of_two_keep_outs_is_no_place():
    rail = link(rx__max_size="2 x 0 m", rx__keep_out=metres([(0, 0, 0.3, 0), (0.3, 0, 0.6, 1)])).world.rx.mount
    assert rail.blocked(np.array([(0, 0), (0.3, 0), (0.5, 0), (0.6, 0)])).tolist() == [False, True, True, False]


@pytest.mark.parametrize("corners", [WALL, WALL[::-1]], ids=["rectangle", "polygon"])
def test_a_disc_passes_a_corner_that_its_square_does_not(corners):
    places = np.array([(0.38, 0.38), (0.36, 0.36), (0.9, 0.5), (0.901, 0.5)])
    keep_out = [(0, 0, 0.3, 0.3)]
    assert mount(corners, keep_out, "0.2 m").blocked(places).tolist() == [False, True, False, True]
    assert mount(corners, keep_out, "0.2 x 0.2 m").blocked(places).tolist() == [True, True, False, True]


def body_at(place, size):
    """Return the body, a hair smaller: it may touch."""
    if len(size) == 1:
        return shapely.Point(place).buffer(size[0] / 2 - 1e-8)
    half = np.array(size) / 2 - 1e-8
    return shapely.box(*(place - half), *(place + half))


LENGTH = st.integers(3, 25).map(lambda centimetres: centimetres / 100)
CORNER = st.integers(-10, 6).map(lambda decimetres: decimetres / 10)
KEEP_OUT = st.builds(lambda u, v, wide, high: (u, v, u + 2 * wide, v + 2 * high), CORNER, CORNER, LENGTH, LENGTH)


@settings(max_examples=10, suppress_health_check=list(HealthCheck))
@given(
    corners=st.sampled_from([ELL, WALL, GABLE]),
    size=st.lists(LENGTH, min_size=1, max_size=2),
    keep_outs=st.lists(KEEP_OUT, max_size=3),
    elements=st.sampled_from([[2, 2], [4, 1], [3, 2], [3, 3]]),
    extra=st.sampled_from([{}, {"rx.grid": "40 mm"}, {"design.objective": "capacity"}, {"design.symmetric": True}]),
)
def test_every_search_keeps_whole_bodies_clear(short_searches, corners, size, keep_outs, elements, extra):
    plan = link(link__distance="6 m", tx__elements=[2, 2], tx__spacing="30 mm", rx__elements=elements)
    limits = keys(rx__keep_out=metres(keep_outs) or None, rx__element_size=metres([size])[0])
    rows = lm.compare(plan.with_values(area(corners) | limits | extra))
    for row in rows:
        if row.evaluation is None:
            assert row.method != "freeform" or "design.symmetric" in extra or "do not fit" in row.unavailable
            continue
        bodies = [body_at(place, size) for place in row.evaluation.layout.rx.face]
        is_inside = all(shapely.Polygon(corners).covers(body) for body in bodies)
        is_clear = not any(body.intersects(shapely.box(*box)) for body in bodies for box in keep_outs)
        is_apart = not any(one.intersects(other) for one, other in combinations(bodies, 2))
        is_sound = is_inside and is_clear and is_apart
        if row.method in ("uniform-search", "subarrays", "freeform"):
            assert is_sound
            assert not row.evaluation.breaks_limits["rx"].any()
        elif not is_sound:
            assert row.evaluation.breaks_limits["rx"].any()


def test_bodies_that_only_just_fit_are_placed_and_one_more_is_told_the_room(short_searches):
    plan = link(tx__elements=[2, 2], rx__elements=[4, 3], rx__max_size="0.8 x 0.3 m", rx__element_size="0.2 x 0.1 m")
    assert lm.design(plan).rx.size == pytest.approx((0.6, 0.2))
    crowded = plan.with_values({"rx.elements": 13})
    with pytest.raises(lm.NoDesignError, match=r"of 200 mm × 100 mm .* room was found for 12") as refusal:
        lm.design(crowded)
    assert len(lm.design(crowded.with_values(refusal.value.fix.changes)).rx) == 13


def test_rectangles_that_overlap_corner_to_corner_are_warned_of():
    plan = link(rx__elements=None, rx__positions_m=[[0, 0], [0.09, 0.09], [1, 0]], rx__element_size="0.1 x 0.1 m")
    assert "antennas_too_close" in codes(solved(plan))
    assert solved(plan).breaks_limits["rx"].tolist() == [True, True, False]
    assert "antennas_too_close" not in codes(solved(plan.with_values({"rx.element_size": "0.1 m"})))


@pytest.mark.parametrize(
    ("outline", "words"),
    [
        ("0 m; 0 m | 1 m; 1 m", "3 to 500 corners"),
        ("0 m; 0 m | 1 m; 1 m | 2 m; 2 m", "one line"),
        ("0 m; 0 m | 1 m; 1 m | 1 m; 0 m | 0 m; 1 m", "crosses"),
        ("0 m; 0 m | 1 m; 1 m | 1 m", "Give 2"),
    ],
)
def test_an_outline_that_encloses_no_area_is_refused(outline, words):
    with pytest.raises(lm.InputError, match=f"rx.outline: .*{words}"):
        link(rx__outline=outline)


def test_an_outline_takes_the_areas_place_and_survives_saving(tmp_path):
    plan = link(rx__max_size="1 m").with_values(
        {"rx.outline": "0; 0 m | 2; 0 m | 1; 1 m | 0; 0 m", "rx.max_size": None}
    )
    lm.save_plan(plan, tmp_path / "plan.toml")
    assert lm.load_plan(tmp_path / "plan.toml").world.rx.mount.box.tolist() == [[0, 0], [2, 1]]
    with pytest.raises(lm.InputError, match="not both"):
        link(rx__max_size="1 m", rx__outline=metres(GABLE))
