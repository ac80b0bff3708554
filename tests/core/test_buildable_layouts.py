"""Ends that face each other, areas that stay on their wall, and dishes that keep apart."""

from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from tests.helpers import both, codes, least_gap, link, solved


def hall(**values):
    room = {"link__distance": None, "room__size": "14 x 9 m", "room__height": "4 m", "design__method": "fixed"}
    ends = both(elements=[2, 2], spacing="0.1 m") | {"tx__position": "5; 4; 1.5 m", "rx__position": "5; 7; 1.5 m"}
    return link(**room | ends | values)


@pytest.mark.parametrize("end", ["tx", "rx"])
@pytest.mark.parametrize("key", ["rotation", "tilt"])
@pytest.mark.parametrize(("degrees", "is_bad"), [(0, False), (74, False), (-76, True), (90, True), (180, True)])
def test_an_array_seen_from_the_side_or_from_behind_is_warned_of(end, key, degrees, is_bad):
    plan = hall(**{f"{end}__{key}": f"{degrees} deg"})
    found = [advice for advice in solved(plan).warnings if advice.code == "edge-on"]
    assert len(found) == is_bad
    for advice in found:
        assert "edge-on" not in codes(solved(plan.with_values(advice.fix.changes)))


def test_far_antennas_behind_an_array_are_counted():
    result = solved(hall(tx__rotation="60 deg", rx__spacing=["4 m", "0.1 m"]))  # its plane meets the row at 1.73 m
    assert "has 2 of the receiver's 4" in next(each.message for each in result.warnings if each.code == "edge-on")


@pytest.mark.parametrize(("elements", "is_bad"), [(1, False), ([1, 2], False), ([2, 1], True)])
def test_a_row_in_the_open_is_edge_on_only_along_the_link(elements, is_bad):
    plan = link(tx__elements=elements, tx__spacing="1 m", tx__rotation="90 deg")
    assert ("edge-on" in codes(solved(plan))) == is_bad


@pytest.mark.parametrize("on", ["wall", "ceiling"])
@pytest.mark.parametrize(("end", "free"), [("tx", "rx"), ("rx", "tx")])
def test_a_free_end_turns_to_face_the_mounted_one(end, free, on):
    plan = lm.mount(hall(), end, (13.8, 4), on)
    assert plan.axes(free)[2] == pytest.approx(plan.direction)


@pytest.mark.parametrize("placed", [{"tx__rotation": "20 deg"}, {"tx__position": "5; 0.1; 1.5 m"}])
def test_an_end_that_was_turned_or_stands_on_a_wall_stays_so(placed):
    assert lm.mount(hall(**placed), "rx", (13.8, 4)).axes("tx") == pytest.approx(hall(**placed).axes("tx"))


@pytest.mark.parametrize(
    "area", [{"rx__max_size": "2 x 1 m"}, {"rx__outline": "-1; -1 m | 1; -1 m | 1; 1 m | -1; 1 m"}]
)
def test_a_stated_area_is_cut_beside_a_door_and_whole_again_on_a_long_wall(area):
    stub = {"wall__1__start": "4.7 m; 8 m", "wall__1__stop": "5.3 m; 8 m"}
    plan = hall(rx__spacing=None, design__method="uniform-search", **stub | area)
    beside = lm.mount(plan, "rx", (5.1, 7.9))
    assert beside.world.rx.mount.area_box()[:, 0] + 5.1 == pytest.approx([4.75, 5.25])
    assert np.abs(lm.design(beside).rx.positions[:, 0] + beside.origin[0] - 5).max() <= 0.25 + 1e-9
    back = lm.mount(beside, "rx", (13.8, 4))
    assert back.world.rx.mount.area_box() == pytest.approx(plan.world.rx.mount.area_box())


def dishes(**values):
    each = both(elements=[2, 1], pattern="dish", gain="50 dBi")
    return link(**{"link__frequency": "80 GHz", "link__distance": "50 m"} | each | values)


DIAMETER = 0.50863  # 3.7474 mm / π × √(100 000 / 0.55)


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


@pytest.mark.parametrize(("metres", "is_near"), [(137, True), (139, False)])  # 2D²/λ is 138.07 m
def test_a_link_in_a_dishs_near_field_is_warned_of(metres, is_near):
    plan = dishes(link__distance=f"{metres} m", tx__gain="30 dBi", design__method="paraxial")
    assert ("near-field" in codes(solved(plan))) == is_near
