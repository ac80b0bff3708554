from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
import shapely
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import losmimo_core as lm
from losmimo_core.studies.sizing import trade_off
from losmimo_core.world.mounts.polygon import cropped
from tests.helpers import both, codes, keys, least_gap, link, solved
from tests.support.mounts import GABLE, WALL, area, metres, mount, solved_ells
from tests.support.rooms import dishes

DIAMETER = 0.50863  # 3.7474 mm / π × √(100 000 / 0.55)

ELL = [(-1, -0.6), (1, -0.6), (1, 0), (0.2, 0), (0.2, 0.7), (-1, 0.7)]


LENGTH = st.integers(3, 25).map(lambda centimetres: centimetres / 100)
CORNER = st.integers(-10, 6).map(lambda decimetres: decimetres / 10)
KEEP_OUT = st.builds(lambda u, v, wide, high: (u, v, u + 2 * wide, v + 2 * high), CORNER, CORNER, LENGTH, LENGTH)


def test_a_search_keeps_dishes_a_diameter_apart_and_a_formula_is_warned_of(short_searches):
    for array in lm.design(dishes()).arrays:
        assert least_gap(array.positions) >= DIAMETER - 1e-5
    assert "antennas_too_close" in codes(solved(dishes(design__method="paraxial")))
    assert "antennas_too_close" not in codes(solved(dishes(design__method="paraxial", **both(element_size="0.2 m"))))


def test_a_diameter_takes_nothing_from_the_area():
    mount = dishes(rx__max_size="1 x 1 m").world.rx.mount
    assert (mount.min_spacing, *mount.size) == pytest.approx((DIAMETER, 1, 1), abs=1e-5)


@pytest.mark.parametrize(("slope", "gap"), [(3, DIAMETER), (0.05, 0.00187)])
def test_only_a_pencil_beam_in_a_file_is_a_dish(slope, gap):
    cut = "".join(f"{angle} {min(slope * min(angle, 360 - angle), 40)}\n" for angle in range(360))
    Path("a.msi").write_text(f"NAME a\nGAIN 50 dBi\nHORIZONTAL 360\n{cut}VERTICAL 360\n{cut}")
    plan = dishes().with_values({"rx.pattern_file": "a.msi", "rx.gain": None})
    assert plan.world.rx.mount.min_spacing == pytest.approx(gap, abs=1e-5)


def test_bodies_that_stick_out_or_overlap_are_warned_of():
    outline = "-0.1 m; -0.1 m | 0.53 m; -0.1 m | 0.53 m; 0.1 m | 0.1 m; 0.1 m | 0.1 m; 0.5 m | -0.1 m; 0.5 m"
    codes = {
        size: {advice.code for advice in solved_ells(rx__outline=outline, rx__element_size=size).warnings}
        for size in ("60 mm", "62 mm", "20 mm; 201 mm")
    }
    assert not codes["60 mm"] & {"exceeds_mounting_area", "antennas_too_close"}
    assert "exceeds_mounting_area" in codes["62 mm"]
    assert "antennas_too_close" in codes["20 mm; 201 mm"]


def test_sizing_keeps_bodies_on_an_outline(short_searches):
    corners = np.array([[-0.6, -0.6], [0.6, -0.6], [0.6, -0.2], [-0.2, -0.2], [-0.2, 0.6], [-0.6, 0.6]])
    wall = shapely.Polygon(corners).buffer(1e-8)
    assert all(wall.contains(shapely.Polygon(cropped(corners, share))) for share in (0.1, 0.5, 0.9))
    values = {"link.frequency": "28 GHz", "link.distance": "3 m", "tx.elements": 2, "tx.spacing": "30 mm"}
    values |= {
        "rx.elements": 2,
        "rx.element_size": "80 mm; 60 mm",
        "rx.outline": [[f"{u} m", f"{v} m"] for u, v in corners],
    }
    plan = lm.make_plan(values)
    results = trade_off(plan).results
    assert results[0] is None
    assert results[-1].effective_rank > 1.99
    for result in [*filter(None, results), lm.size(plan, rank=1.9)]:
        assert all(wall.contains(shapely.box(u - 0.04, v - 0.03, u + 0.04, v + 0.03)) for u, v in result.layout.rx.face)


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
