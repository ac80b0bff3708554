import numpy as np
import pytest
from pytest import approx

from tests.support.shadows import HALL, factors, room, turned


@pytest.mark.parametrize("angle", [0.3, 2.5])
def test_turning_the_whole_room_changes_no_shadow(angle):
    chains = [HALL, [(-4, 5), (-0.1, 5)], [(-4, 5.2), (-0.1, 5.2)], [(0.3, 7), (7.996, 7)]]
    centre, size = (0.3, 3, 0), (0.3, 0.5, 1)
    tx = np.array([(x, 0.5, 0) for x in (-1, 0, 1)])
    rx = tx + np.array([0, 9, 0.4])
    square = room(*chains, boxes=[(centre, size)], loss=12)
    walls = [turned(chain, angle) for chain in chains]
    slanted = room(*walls, boxes=[(turned(centre, angle), size)], loss=12, turn=angle)
    assert factors(slanted, turned(tx, angle), turned(rx, angle)) == approx(factors(square, tx, rx), abs=1e-4)
