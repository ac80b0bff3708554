"""An imported file takes its place in a plan."""

import pytest

from losmimo_core.files.importing import import_file
from losmimo_core.plan.plan import make_plan
from tests.support.rooms import draw_hall

LINK = {"link.frequency": "28 GHz", "link.distance": "6 m", "tx.elements": 2, "rx.elements": 2}


def test_a_new_drawing_is_not_read_in_the_unit_of_the_old_one(tmp_path):
    draw_hall(tmp_path / "old.dxf")
    draw_hall(tmp_path / "new.dxf")
    fresh, _ = import_file(make_plan(LINK, tmp_path), tmp_path / "new.dxf")
    old = fresh.with_values({"room.drawing": "old.dxf", "room.unit": "cm"})
    replaced, _ = import_file(old, tmp_path / "new.dxf")
    assert replaced.world.room.walls.ends == pytest.approx(fresh.world.room.walls.ends)
