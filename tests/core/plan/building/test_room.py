import pytest

import losmimo_core as lm
from losmimo_core import InputError, channel_matrix, design, make_plan
from tests.helpers import link, solved
from tests.support.rooms import BOX, PLACED, draw_hall, result_of


def test_an_empty_room_changes_nothing_and_its_echoes_are_those_of_endless_walls():
    assert result_of(BOX).blockage_loss_db == 0 and not result_of(BOX).warnings
    walls = {"left_wall": "2 m", "right_wall": "10 m", "back_wall": "0.1 m", "far_wall": "0.1 m"}
    endless = make_plan(PLACED | {"environment": walls | {"wall_material": "glass", "wall_thickness": "1 cm"}})
    room = make_plan(BOX | {"room.material": "glass", "room.thickness": "1 cm"})
    assert channel_matrix(room, design(room)) == pytest.approx(channel_matrix(endless, design(endless)), abs=1e-10)


def test_a_drawings_unit_and_layers_are_asked_about(tmp_path):
    draw_hall(tmp_path / "hall.dxf", scale=1 / 0.0254)
    drawn = PLACED | {"room.drawing": "hall.dxf"}
    with pytest.raises(InputError, match=r'room\.unit.*"in" gives 12 × 10\.2 m'):
        result_of(drawn, tmp_path)
    assert result_of(drawn | {"room.unit": "inches"}, tmp_path).blockage_loss_db == pytest.approx(1.30, abs=0.01)
    with pytest.raises(InputError, match=r'room\.layers.*"MAUER".*"COLUMN", "WALL"'):
        result_of(drawn | {"room.layers": ["MAUER"]}, tmp_path)


def test_a_faulty_wall_is_named_by_its_number():
    walls = [{"start": "1; 1 m", "stop": "1; 2 m"}, {"start": "3; 3 m", "stop": "3; 3 m"}]
    with pytest.raises(lm.InputError, match=r"wall\.2\.stop"):
        solved(link(wall=walls))
