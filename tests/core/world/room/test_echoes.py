import numpy as np
import pytest
from pytest import approx

from losmimo_core.channel.effects.shadows import Shadows
from losmimo_core.world.room.echoes import WallMirrors
from losmimo_core.world.surfaces.plane import Mirror, Plane
from tests.support.shadows import CONCRETE, HALL, RX, SETTING, TX, factor, loss_db, room, turned


def test_a_wall_reflects_only_where_the_point_of_reflection_lies_on_it():
    rx = np.array([(0, 8, 0), (0, 12, 0), (0, 8, 3.0), (3, 8, 0)])
    (echo,) = WallMirrors(room([(2, 3), (2, 5)], top=1.0)).echoes(SETTING, TX, rx)
    assert echo.strengths[:, 0].tolist() == [1, 0, 0, 0]
    assert echo.lengths[0, 0] == pytest.approx(np.hypot(4, 8))
    assert not WallMirrors(room([(2, 6), (2, 9)])).echoes(SETTING, TX, RX)


def test_a_double_walled_hall_has_one_clear_echo_from_each_side():
    place = room(HALL, [(-4.2, -0.2), (8.2, -0.2), (8.2, 10.2), (-4.2, 10.2), (-4.2, -0.2)])
    echoes = WallMirrors(place).echoes(SETTING, np.array([(0, 1.0, 0)]), np.array([(3, 8.0, 0)]))
    assert sorted(echo.sources[0, :2].tolist() for echo in echoes) == [[-8, 1], [0, -1], [0, 19], [16, 1]]
    assert [Shadows(place).factor(echo).item() for echo in echoes] == pytest.approx([1] * 4)


@pytest.mark.parametrize("y", [2.5, 7.5])
def test_an_echo_is_shadowed_on_either_leg(y):
    place = room([(2, -5), (2, 15)], boxes=[((1, y, 0), (0.3, 0.1, 0.5))])
    (echo,) = WallMirrors(place).echoes(SETTING, TX, RX)
    unfolded = room(boxes=[((1, y, 0), (0.3, 0.1, 0.5)), ((3, y, 0), (0.3, 0.1, 0.5))])
    value = Shadows(place).factor(echo).item()
    assert loss_db(value) > 6 and value == pytest.approx(factor(unfolded, tx=[(4, 0, 0)]))


def test_a_turned_box_is_mirrored_with_its_turn():
    place = room([(2, -5), (2, 15)], boxes=[((1, 2.5, 0), (1, 0.05, 3))], turn=1.0)
    there, back = (WallMirrors(place).echoes(SETTING, *ends)[0] for ends in ((TX, RX), (RX, TX)))
    assert Shadows(place).factor(there).item() == pytest.approx(Shadows(place).factor(back).item())


@pytest.mark.parametrize("level", [-1.0, 1.0])
def test_an_echo_from_floor_or_ceiling_meets_a_pillar_once(level):
    mirror = Mirror(Plane("level", np.array([0, 0, level]), np.array([0, 0, -level])), CONCRETE)
    (echo,) = mirror.echoes(SETTING, TX, RX)
    pillar = room(boxes=[((0, 5, 0), (0.4, 0.001, 2))], floor=-1, ceiling=1)
    as_wall = room([(-0.2, 5), (0.2, 5)], floor=-1, ceiling=1)
    assert Shadows(pillar).factor(echo).item() == pytest.approx(Shadows(as_wall).factor(echo).item(), abs=1e-4)
    over_a_counter = Shadows(room([(-50, 5), (50, 5)], top=-0.2, floor=-1, ceiling=1)).factor(echo).item()
    assert abs(over_a_counter) == pytest.approx(float(level > 0), abs=0.07)


@pytest.mark.parametrize("angle", [0.3, 1.0, 2.5, -2.0])
def test_a_slanted_wall_mirrors_the_transmitter(angle):
    place = room(turned([(2, 3), (2, 7)], angle))
    (echo,) = WallMirrors(place).echoes(SETTING, TX, turned(RX, angle))
    assert echo.sources[0] == approx(turned([4, 0, 0], angle))
    assert echo.bounces[0, 0] == approx(turned([2, 5, 0], angle))
    assert echo.cosines.item() == approx(4 / np.hypot(4, 10))
    assert Shadows(place).factor(echo).item() == approx(1)


def test_an_echo_is_kept_while_any_pair_hears_it():
    # The screen hides the wall from the first receive antenna. The second stands in front of it.
    place = room([(2, -5), (2, 15)], [(-50, 7), (2, 7)])
    rx = np.array([(0, 10.0, 0), (0, 6.0, 0)])
    (echo,) = [echo for echo in WallMirrors(place).echoes(SETTING, TX, rx) if echo.sources[0, 0] == approx(4)]
    hidden, heard = loss_db(Shadows(place).factor(echo).ravel())
    assert hidden > 60 and heard == approx(0, abs=0.1)


@pytest.mark.parametrize("way", [1, -1])
def test_a_wall_that_runs_through_a_mirror_shadows_the_echo_with_its_part_in_front(way):
    place = room([(2, -5), (2, 15)], [(1.3, 3), (4.1, 3)][::way])
    (echo,) = [echo for echo in WallMirrors(place).echoes(SETTING, TX, RX) if echo.sources[0, 0] == approx(4)]
    assert Shadows(place).factor(echo).item() == approx(factor(room([(1.3, 3), (2.7, 3)]), tx=[(4, 0, 0)]), abs=1e-4)
