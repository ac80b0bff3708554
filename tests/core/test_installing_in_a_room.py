"""What an installer types stays as typed, and the results are about that room."""

import pytest

import losmimo_core as lm
from losmimo_core.showing.summary import mounting_rows
from losmimo_core.studies.link import study_link

BOX = {
    "link.frequency": "28 GHz",
    "design.method": "fixed",
    "room.size": "12 x 8 m",
    "room.height": "3 m",
    "tx.position": "4 m; 1 m; 1.5 m",
    "rx.position": "4 m; 7 m; 1.5 m",
    "tx.elements": 2,
    "rx.elements": 2,
    "tx.spacing": "0.1 m",
    "rx.spacing": "0.3 m",
}


def room(**changes):
    return lm.make_plan(BOX | {key.replace("__", "."): value for key, value in changes.items()})


@pytest.mark.parametrize("on", ["wall", "ceiling"])
def test_a_small_access_point_stays_small_when_it_is_mounted_and_moved(on):
    mounted = lm.mount(room(tx__max_size="0.2 x 0.3 m"), "tx", (4, 0.5), on)
    assert mounted.tx.max_size == lm.mount(mounted, "tx", (6, 0.5), "same").tx.max_size == (0.2, 0.3)


def test_an_area_is_cut_to_its_wall_and_one_that_takes_the_whole_wall_follows_it():
    cut = lm.mount(room(rx__max_size="3 x 1 m"), "rx", (1, 7.8))
    assert cut.rx.max_size == (3, 1)
    assert cut.world.rx.mount.area_box().ravel() == pytest.approx([-0.95, -0.5, 1.5, 0.5])
    whole = lm.mount(room(), "rx", (1, 7.8))
    assert whole.rx.max_size == (1.9, 2.9)
    assert lm.mount(whole, "rx", (6, 7.8), "same").rx.max_size == (11.9, 2.9)


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_a_height_beside_a_position_does_not_move_the_floor(end):
    assert room(**{f"{end}__height": "1.5 m"}).world.room.floor == -1.5
    with pytest.raises(lm.InputError, match=r"1\.5 m above the floor") as caught:
        room(**{f"{end}__height": "1.8 m"})
    assert room().with_values(caught.value.fix.changes).end(end).position[::2] == (4, 1.8)


def test_one_antenna_pair_is_behind_the_same_wall_as_the_others():
    walled = room(wall__1__start="0 m; 4 m", wall__1__stop="12 m; 4 m", wall__1__loss="12 dB")
    clear, blocked = (lm.evaluate(plan, lm.design(plan)) for plan in (room(), walled))
    before, after = (study_link(result).receivers.rows for result in (clear, blocked))
    assert after[3][3] == pytest.approx(20 - 12, abs=0.1)
    assert after[2][4] == pytest.approx(before[2][4], abs=0.1)


def test_the_report_places_an_end_on_the_floor_plan():
    result = lm.evaluate(room(), lm.design(room()))
    rows = dict(mounting_rows(result, result.layout.rx))
    assert (rows["Centre on the floor plan"], rows["Aim at the far end"]) == ("x 4 m, y 7 m, z 1.5 m", "level")


def test_an_antenna_left_in_a_shadow_comes_with_the_search_that_counts_power():
    pillar = {"obstacle__1__centre": "4.5 m; 6 m; 1.5 m", "obstacle__1__size": "0.4 m; 0.2 m; 3 m"}
    given = room(rx__spacing="1.2 m", **pillar)
    searched = room(rx__spacing=None, design__method="auto", **pillar)
    fixes = {advice.code: advice.fix for advice in lm.evaluate(searched, lm.design(given)).warnings}
    assert fixes["blocked"].changes == {"design.objective": "capacity"}
