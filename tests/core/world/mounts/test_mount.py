import numpy as np
import pytest

from tests.helpers import link
from tests.support.mounts import WALL, metres, mount


@pytest.mark.parametrize("corners", [WALL, WALL[::-1]], ids=["rectangle", "polygon"])
def test_thresholds_and_seams_are_no_places(corners):
    door, shelf = (0.1, -0.6, 0.5, 0.2), (0.5, -0.2, 0.8, 0.1)
    wall = mount(corners, [door, shelf])
    threshold, seam, jamb, lintel, floor = (0.3, -0.6), (0.5, 0), (0.1, 0), (0.3, 0.2), (-0.5, -0.6)
    assert wall.blocked(np.array([threshold, seam, jamb, lintel, floor])).tolist() == [True, True, False, False, False]
    nearest = wall.nearest(np.array([(0.25, -0.7), (0.5, 0.02), (3, 3), (0, 0)]))
    np.testing.assert_allclose(nearest, [(0.1, -0.6), (0.5, 0.1), (1, 0.6), (0, 0)], atol=1e-9)
    assert not wall.blocked(nearest).any()


def test_on_a_rail_the_seam_of_two_keep_outs_is_no_place():
    rail = link(rx__max_size="2 x 0 m", rx__keep_out=metres([(0, 0, 0.3, 0), (0.3, 0, 0.6, 1)])).world.rx.mount
    assert rail.blocked(np.array([(0, 0), (0.3, 0), (0.5, 0), (0.6, 0)])).tolist() == [False, True, True, False]
