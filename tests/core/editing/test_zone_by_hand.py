import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.editing import antennas as editing
from losmimo_core.editing import zone as zoning
from losmimo_core.pipeline.saved import holding
from losmimo_core.plan.plan import make_plan

HALL = {
    "link.frequency": "28 GHz",
    "room.size": ["6 m", "4 m"],
    "room.height": "3 m",
    "tx.elements": 2,
    "tx.surfaces": ["walls", "ceiling"],
    "rx.elements": 1,
    "zone.height": "1.2 m",
    "radio.tx_power": "10 dBm",
    "radio.bandwidth": "100 MHz",
    "design.method": "even-grid",
}
BY_HAND = {"tx.positions_m": [[2, 2, 2.9], [3, 3.9, 2.5]], "design.method": "fixed"}


@pytest.fixture(scope="module")
def plan():
    return make_plan(HALL, None).with_values(BY_HAND)


def toggled(plan, point, is_wall=True):
    faces, point = zoning.wall_faces(plan), np.array(point, float)
    face = min(faces, key=lambda face: face.gap(point)) if is_wall else None
    return plan.with_values(zoning.surface_toggled(plan, faces, face, point))


@pytest.mark.parametrize(
    ("row", "point", "place"),
    [
        (0, (4, 0.3), (4, 0.3, 2.9)),
        (0, (-1, 2), (0.1, 2, 2.8)),
        (1, (5, 3.6), (5, 3.9, 2.5)),
        (1, (5.9, 1), (5.9, 1, 2.5)),
        (1, (4, 3), (4, 3, 2.9)),
    ],
)
def test_a_dragged_antenna_lands_on_a_surface(plan, row, point, place):
    changes = editing.carried_to(plan, lm.design(plan), row, np.array(point))
    assert changes["tx.positions_m"][row] == pytest.approx(place)
    assert changes["tx.positions_m"][1 - row] == pytest.approx(BY_HAND["tx.positions_m"][1 - row])


def test_each_moves_along_its_own_surface_and_no_further(plan):
    layout = lm.design(plan)
    places = editing.moved(plan, layout, "tx", [0, 1], (0.5, 0.2))["tx.positions_m"]
    assert np.allclose(places, [[2.5, 2.2, 2.9], [2.5, 3.9, 2.7]])
    with pytest.raises(lm.InputError, match="TX2 off its surface"):
        editing.moved(plan, layout, "tx", [1], (0, 1))
    with pytest.raises(lm.InputError, match="none of the surfaces"):
        editing.with_coordinate(plan, layout, "tx", 0, "z", -1)
    for end in ("tx", "rx"):
        with pytest.raises(lm.InputError, match=r"several surfaces|anywhere in the zone"):
            lm.mount(plan, end, (1, 1))


def test_an_added_antenna_and_a_kept_layout_are_in_the_buildings_frame(plan):
    more = plan.with_values(editing.added(plan, lm.design(plan), "tx", (5, 1)))
    kept = holding(plan, lm.design(more))
    assert np.allclose(kept.entries["tx.positions_m"], [*BY_HAND["tx.positions_m"], [5, 1, 2.9]])


def test_the_rest_are_placed_round_a_pinned_antenna(plan):
    pinned = plan.with_values(editing.pins_toggled(plan, lm.design(plan), {"tx": [1]}))
    free = pinned.with_values(editing.rest_optimised(pinned, lm.design(pinned)) | {"design.method": "even-grid"})
    first, second = lm.design(free).tx.positions + free.origin
    assert second == pytest.approx([3, 3.9, 2.5]) and first != pytest.approx([2, 2, 2.9])


def test_surfaces_go_one_by_one_and_the_last_leaves_a_flat_array(plan):
    plan = toggled(plan, (3, 0))
    assert plan.tx.surfaces == ("north wall", "east wall", "west wall", "ceiling") and plan.tx.is_given
    plan = toggled(plan, (3, 4))
    assert plan.tx.positions_m is None  # one of them stood there
    plan = toggled(toggled(toggled(plan, (0, 2)), (6, 2)), (2, 1), is_wall=False)
    assert (plan.tx.surfaces, plan.tx.position, plan.tx.count) == (None, (2, 1, 2.9), 2)
    assert plan.world.zone and toggled(plan, (0, 2)).tx.surfaces == ("west wall",)


def test_a_side_of_a_partition_stays_chosen_when_walls_are_renumbered():
    walls = [{"start": ["1 m", "1 m"], "stop": ["1 m", "2 m"]}, {"start": ["4 m", "0 m"], "stop": ["4 m", "3 m"]}]
    plan = make_plan(HALL, None).with_values({"wall": walls, "tx.surfaces": ["ceiling"]})
    _, panel = toggled(plan, (4.2, 1)).with_values({"wall.1": None}).world.tx.surfaces
    assert panel.name == "Wall 1, east side"
