import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core import InputError, design, make_plan
from losmimo_core.editing import floor_plan as furnishing
from losmimo_core.editing.mounting import mounted_on_ceiling, mounted_on_wall, slid_to
from losmimo_core.showing.site.floor_plan import furniture_of
from tests.support.rooms import BOX, bare_hall, box_room


@pytest.mark.parametrize("on", ["wall", "ceiling"])
@pytest.mark.parametrize(("end", "free"), [("tx", "rx"), ("rx", "tx")])
def test_a_free_end_turns_to_face_the_mounted_one(end, free, on):
    plan = lm.mount(bare_hall(), end, (13.8, 4), on)
    assert plan.axes(free)[2] == pytest.approx(plan.direction)


@pytest.mark.parametrize("placed", [{"tx__rotation": "20 deg"}, {"tx__position": "5; 0.1; 1.5 m"}])
def test_an_end_that_was_turned_or_stands_on_a_wall_stays_so(placed):
    assert lm.mount(bare_hall(**placed), "rx", (13.8, 4)).axes("tx") == pytest.approx(bare_hall(**placed).axes("tx"))


@pytest.mark.parametrize(
    "area", [{"rx__max_size": "2 x 1 m"}, {"rx__outline": "-1; -1 m | 1; -1 m | 1; 1 m | -1; 1 m"}]
)
def test_a_stated_area_is_cut_beside_a_door_and_whole_again_on_a_long_wall(area):
    stub = {"wall__1__start": "4.7 m; 8 m", "wall__1__stop": "5.3 m; 8 m"}
    plan = bare_hall(rx__spacing=None, design__method="uniform-search", **stub | area)
    beside = lm.mount(plan, "rx", (5.1, 7.9))
    assert beside.world.rx.mount.area_box()[:, 0] + 5.1 == pytest.approx([4.75, 5.25])
    assert np.abs(lm.design(beside).rx.positions[:, 0] + beside.origin[0] - 5).max() <= 0.25 + 1e-9
    back = lm.mount(beside, "rx", (13.8, 4))
    assert back.world.rx.mount.area_box() == pytest.approx(plan.world.rx.mount.area_box())


@pytest.mark.parametrize("on", ["wall", "ceiling"])
def test_a_small_access_point_stays_small_when_it_is_mounted_and_moved(on):
    mounted = lm.mount(box_room(tx__max_size="0.2 x 0.3 m"), "tx", (4, 0.5), on)
    assert mounted.tx.max_size == lm.mount(mounted, "tx", (6, 0.5), "same").tx.max_size == (0.2, 0.3)


def test_an_area_is_cut_to_its_wall_and_one_that_takes_the_whole_wall_follows_it():
    cut = lm.mount(box_room(rx__max_size="3 x 1 m"), "rx", (1, 7.8))
    assert cut.rx.max_size == (3, 1)
    assert cut.world.rx.mount.area_box().ravel() == pytest.approx([-0.95, -0.5, 1.5, 0.5])
    whole = lm.mount(box_room(), "rx", (1, 7.8))
    assert whole.rx.max_size == (1.9, 2.9)
    assert lm.mount(whole, "rx", (6, 7.8), "same").rx.max_size == (11.9, 2.9)


@pytest.mark.parametrize(
    ("point", "centre", "forward"),
    [
        ((11, 3), (11.9, 3), (-1, 0)),
        ((13, 3), (12.35, 3), (1, 0)),  # the façade
        ((12.05, 3), (11.9, 3), (-1, 0)),  # between the wall's two lines: the nearer face
        ((12.2, 3), (12.35, 3), (1, 0)),
        ((4, 0.9), (4, 0.1), (0, 1)),
    ],
)
@pytest.mark.parametrize("end", ["tx", "rx"])
def test_an_end_goes_on_the_nearest_wall_on_the_side_of_the_point(hall_example, end, point, centre, forward):
    mark = furniture_of(lm.mount(hall_example, end, point)).ends[end]
    assert mark.centre == pytest.approx([*centre, hall_example.end(end).position[2]])
    assert mark.forward == pytest.approx([*forward, 0], abs=1e-9)


def test_a_door_and_an_outline_stay_in_the_building_while_the_end_slides(hall_example):
    hall_example = hall_example.with_values({"rx.outline": "-3 m; -1 m | 3 m; -1 m | 0 m; 1 m"})
    slid = lm.mount(hall_example, "rx", (4.5, 6, 2.5), on="same")
    assert slid.rx.position == pytest.approx((4.5, 7.9, 2.5))
    for key in ("keep_out", "outline"):
        before, after = (
            np.reshape(getattr(plan.rx, key), (-1, 2)) @ plan.axes("rx")[:2] + plan.rx.position
            for plan in (hall_example, slid)
        )
        assert after == pytest.approx(before)


@pytest.mark.parametrize("point", [(1,), (1, np.nan), "here", (1e30, 0)])
def test_a_point_that_is_none_is_refused(hall_example, point):
    with pytest.raises(lm.InputError, match="x and a y"):
        lm.mount(hall_example, "rx", point)


@pytest.mark.parametrize(("azimuth", "distance", "length"), [(0, 3, 3), (0, 50, 7), (90, 50, 11), (30, 2, 2)])
def test_ends_with_no_position_are_brought_into_the_room(azimuth, distance, length):
    changes = {"room.size": "12 x 8 m", "link.azimuth": f"{azimuth} deg", "link.distance": f"{distance} m"}
    plan = lm.load_plan("paper-upa", changes)
    plan = plan.with_values(furnishing.ends_brought_in(plan))
    assert (plan.link.distance, np.degrees(plan.link.azimuth)) == pytest.approx((length, azimuth), abs=1e-3)
    assert all(0 < end.position[0] < 12 and 0 < end.position[1] < 8 for end in (plan.tx, plan.rx))
    assert furnishing.ends_brought_in(plan) == {}


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_an_end_is_mounted_on_a_wall_or_the_ceiling_and_slides_on_it(end):
    def mounted(plan, changes):
        plan = plan.with_values(changes)
        array = design(plan).end(end)
        return plan, [*(array.centre + plan.origin), *array.front_axes[2], *plan.end(end).max_size]

    plan = make_plan(BOX | {"wall": [{"from": "6; 5 m", "to": "12; 5 m"}]})
    plan, figures = mounted(plan, mounted_on_wall(plan, end, (12, 4, 3)))
    assert figures == pytest.approx([11.9, 4, 3, -1, 0, 0, 1.9, 1.9])
    plan, figures = mounted(plan, slid_to(plan, end, (11.5, 2, 9)))
    assert figures == pytest.approx([11.9, 2, 3.9, -1, 0, 0, 3.9, 0.1])
    plan, figures = mounted(plan, mounted_on_ceiling(plan, end, (2, 3, 0)))
    assert figures == pytest.approx([2, 3, 3.9, 0, 0, -1, 3.9, 5.9])
    plan, figures = mounted(plan, slid_to(plan, end, (1, 3, 0)))
    assert figures == pytest.approx([1, 3, 3.9, 0, 0, -1, 1.9, 5.9])
    assert plan.end("rx" if end == "tx" else "tx").position[::2] == (2, 2)
    with pytest.raises(InputError, match="no wall"):
        mounted_on_wall(plan, end, (3, 3, 1))
