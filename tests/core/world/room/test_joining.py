import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from tests.support.drawings import LINE, written
from tests.support.shadows import room


def test_copies_of_a_wall_are_one_wall_and_a_heap_is_refused(tmp_path):
    def designed(entities):
        changes = {"room.drawing": str(written(tmp_path, entities)), "room.unit": "m", "room.layers": ["WALL"]}
        plan = lm.load_plan("hall", changes | {"design.method": "paraxial"})
        return lm.evaluate(plan, lm.design(plan))

    assert len(designed(LINE * 2000).world.room.walls) == 1
    with pytest.raises(lm.InputError, match="on top of each other"):
        designed("".join(f"0 LINE 8 WALL 10 0 20 0 11 12 21 {row}e-6 " for row in range(2000)))


def test_closing_joints_does_not_swallow_a_wall_of_very_short_pieces():
    arc = [(0.5 * np.cos(angle), 5 + 0.5 * np.sin(angle)) for angle in np.linspace(0, np.pi, 250)]
    ends = room(arc).walls.ends.reshape(-1, 2)
    assert np.ptp(ends, axis=0) == approx([1, 0.5], abs=0.04)
