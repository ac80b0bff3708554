import pytest

import losmimo_core as lm
from losmimo_core import InputError, make_plan
from tests.support.rooms import LINES, box_room


@pytest.mark.parametrize("end", ["tx", "rx"])
def test_a_height_beside_a_position_does_not_move_the_floor(end):
    assert box_room(**{f"{end}__height": "1.5 m"}).world.room.floor == -1.5
    with pytest.raises(lm.InputError, match=r"1\.5 m above the floor") as caught:
        box_room(**{f"{end}__height": "1.8 m"})
    assert box_room().with_values(caught.value.fix.changes).end(end).position[::2] == (4, 1.8)


def test_positions_set_the_link_and_the_sites_frame():
    plan = make_plan(LINES | {"link.distance": "1 m"}).with_values({"tx.position": "2; 1; 3 m"})
    assert plan.link.distance == 1 and plan.world.origin.tolist() == [2, 1, 3]
    plan = plan.with_values({"rx.position": "-1; 5; 15 m"})
    assert plan.link.distance == pytest.approx(13) and plan.centre("rx") == pytest.approx([-3, 4, 12])
    assert not plan.applies("link.distance")
    with pytest.raises(InputError, match="follows from both ends' positions"):
        plan.with_values({"link.distance": "3 m"})
    assert make_plan(LINES | {"link.distance": "3 m", "rx.position": "1; 5; 2 m"}).origin == pytest.approx([1, 2, 2])
