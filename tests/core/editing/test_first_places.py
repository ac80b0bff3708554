import pytest

from losmimo_core import InputError, design, evaluate
from losmimo_core.editing.first_places import Carrier, Spot, with_ends_placed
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
