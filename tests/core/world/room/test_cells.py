from dataclasses import replace

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.world.room.box_shadows import box_factors
from losmimo_core.world.room.cells import cells_of
from losmimo_core.world.room.room import Room
from losmimo_core.world.room.wall_shadows import wall_factors

_WAVELENGTH = 0.0107


@pytest.fixture(scope="module")
def hall():
    """Its walls are drawn with both faces, around x from −6 to 6 m and y from −0.1 to 7.9 m."""
    return lm.load_plan("hall")


def test_the_channel_is_the_same_with_every_wall_traced(hall, monkeypatch):
    random = np.random.default_rng(0)
    tx = random.uniform((-5, 0, -1), (5, 1, 1), (12, 3))
    rx = random.uniform((-5, 5, -1), (5, 8.6, 1), (40, 3))  # some are in the wall, or behind it
    layout = lm.evaluate_positions(tx, rx, 28e9).layout
    assert 0.5 < hall.world.room.share_a_cell(tx, rx).mean() < 0.95
    quick = lm.channel_matrix(hall, layout)
    monkeypatch.setattr(Room, "share_a_cell", lambda *_: np.zeros((1, 1), bool))
    assert quick == pytest.approx(lm.channel_matrix(hall, layout), rel=1e-9, abs=1e-15)


def test_walls_shadow_no_ray_inside_a_cell(hall):
    starts, stops = np.random.default_rng(1).uniform((-5.3, 0.6, -1), (5.3, 7.2, 1), (2, 500, 3))
    room = replace(hall.world.room, is_one_bundle=False)
    assert room.share_a_cell(starts, stops).all()
    assert wall_factors(room, starts, stops, _WAVELENGTH) == pytest.approx(1, abs=1e-9)


def test_a_space_is_no_cell_if_it_leaks_or_holds_a_wall_or_bends(hall):
    inner = hall.world.room.walls.take(np.arange(4))
    stub = replace(inner.take([0]), ends=np.array([[[0.0, -0.1], [0.0, 3.0]]]))
    corner = replace(inner.take([0, 1]), ends=np.array([[[0, -0.1], [0, 3.0]], [[0, 3.0], [6, 3.0]]]))
    assert len(cells_of(inner)) == 1
    assert not cells_of(inner.take(np.arange(3)))
    assert not cells_of(replace(inner, losses=np.array([10.0, *inner.losses[1:]])))
    assert not cells_of(replace(inner, tops=np.array([1.0, *inner.tops[1:]])))
    assert not cells_of(inner.plus(stub))
    (closet,) = cells_of(inner.plus(corner))
    assert closet.holds(np.array([[3, 1, 0], [-3, 1, 0]])).tolist() == [True, False]


def test_obstacles_shadow_many_rays_as_they_do_a_few(hall):
    starts, stops = np.random.default_rng(2).uniform((-3, 0, -1), (1, 7.8, 1), (2, 5000, 3))
    together = box_factors(hall.world.room, starts, stops, _WAVELENGTH)
    assert np.abs(together).min() < 0.1
    assert together[::7] == pytest.approx(box_factors(hall.world.room, starts[::7], stops[::7], _WAVELENGTH))
