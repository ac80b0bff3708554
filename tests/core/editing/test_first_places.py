import numpy as np
import pytest

from losmimo_core import InputError, design, evaluate
from losmimo_core.editing.first_places import Carrier, Spot, view_doubt, with_ends_placed
from losmimo_core.plan.plan import make_plan

ROOM = {"link.frequency": "28 GHz", "link.distance": "6 m", "room.size": "12 x 8 m", "room.height": "3 m"}


def placed(tx, rx):
    plan = make_plan(ROOM | {"tx.elements": 2, "rx.elements": 2}, None)
    plan = with_ends_placed(plan, {"tx": tx, "rx": rx})
    return [*plan.tx.position, *plan.rx.position]


def test_a_place_counts_from_the_left_corner_as_one_faces_the_wall():
    tx, rx = Spot(Carrier.LEFT, along=2, height=2.2), Spot(Carrier.TOP, along=9)
    assert placed(tx, rx) == pytest.approx([0.1, 2, 2.2, 9, 7.9, 1.5])
    assert placed(Spot(Carrier.CEILING), Spot(Carrier.RIGHT)) == pytest.approx([9.1, 4, 2.9, 11.9, 4, 1.5])


@pytest.mark.parametrize(
    ("tx", "words"),
    [
        (Spot(Carrier.LEFT, along=9), "8 m long"),
        (Spot(Carrier.LEFT, height=4), "between the floor and the ceiling"),
        (Spot(Carrier.STAND, point=(20, 1)), "outside the walls"),
        (Spot(Carrier.RIGHT), "same surface"),
    ],
)
def test_an_impossible_place_is_refused(tx, words):
    with pytest.raises(InputError, match=words):
        placed(tx, Spot(Carrier.RIGHT))


def test_a_ceiling_and_a_wall_end_on_no_warning():
    arrays = {
        f"{end}.{key}": value for end in ("tx", "rx") for key, value in (("elements", "2 x 2"), ("max_size", "1 x 1 m"))
    }
    plan = with_ends_placed(make_plan(ROOM | arrays, None), {"tx": Spot(Carrier.CEILING), "rx": Spot(Carrier.RIGHT)})
    assert evaluate(plan, design(plan)).warnings == ()


def house(tx, rx, inside=None, turn=0.0, more=()):
    """A long corridor, and above it a room of 6 x 5 m whose right wall opens on to a porch."""
    lines = [(-14, 0, 6, 0), (-14, 0, -14, 1), (-14, 1, 2, 1), (3, 1, 6, 1), (0, 1, 0, 6), (0, 6, 6, 6)]
    lines += [(6, 0, 6, 2.6), (6, 4.6, 6, 6), (6, 1.5, 8, 1.5), (8, 1.5, 8, 5.5), (6, 5.5, 8, 5.5), *more]
    turning = np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
    entries = {"link.frequency": "28 GHz", "link.distance": "6 m", "tx.elements": 2, "rx.elements": 2}
    for number, ends in enumerate(np.reshape(lines, (-1, 2, 2)) @ turning, 1):
        entries |= {
            f"wall.{number}.{name}": f"{x} m; {y} m" for name, (x, y) in zip(("start", "stop"), ends, strict=True)
        }
    plan = with_ends_placed(make_plan(entries, None), {"tx": tx, "rx": rx}, inside)
    return plan, np.array([plan.tx.position[:2], plan.rx.position[:2]]) @ turning.T


@pytest.mark.parametrize(("inside", "turn"), [(None, 0.0), (None, 0.3), ((2, 3.5), 0.0), ((5, 4), 0.0)])
def test_the_ends_go_on_the_rooms_own_walls_beside_an_opening(inside, turn):
    plan, places = house(Spot(Carrier.LEFT), Spot(Carrier.RIGHT), inside, turn)
    assert places[:, 0] == pytest.approx([0.1, 5.9], abs=0.002)
    assert 1.5 < places[1, 1] < 2.1 or 5.1 < places[1, 1] < 5.5
    assert plan.axes("tx")[2] @ plan.axes("rx")[2] == pytest.approx(1)
    assert view_doubt(plan) == ""
    assert all(value == round(value, 3) for value in (*plan.tx.position, *plan.rx.position))


def test_a_blocked_view_is_avoided_or_else_told():
    screen = [(1, 2.5, 1.01, 2.8), (1.01, 2.8, 1, 3.1)]
    assert view_doubt(house(Spot(Carrier.LEFT), Spot(Carrier.RIGHT), (3, 3), more=screen)[0]) == ""
    assert "blocked" in view_doubt(house(Spot(Carrier.LEFT), Spot(Carrier.STAND, point=(-9, 0.5)))[0])


def test_an_end_near_a_corner_stays_on_the_wall_asked_for():
    plan, _ = house(Spot(Carrier.LEFT, along=0.05), Spot(Carrier.RIGHT))
    assert plan.axes("tx")[2] == pytest.approx([1, 0, 0])
