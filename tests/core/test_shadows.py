"""Shadows and echoes of walls and obstacles, against published numbers and what a room must not do."""

import itertools

import numpy as np
import pytest
from scipy.special import fresnel

from losmimo_core.basics.arrays import decibels
from losmimo_core.channel.effects.shadows import Shadows
from losmimo_core.world.rays import Rays, Setting
from losmimo_core.world.room.echoes import WallMirrors
from losmimo_core.world.room.joining import joined
from losmimo_core.world.room.parts import OPAQUE_DB, Boxes, Walls
from losmimo_core.world.room.room import Room
from losmimo_core.world.surfaces.materials import Material
from losmimo_core.world.surfaces.plane import Mirror, Plane

SETTING = Setting(28e9, 10.0, 0.0, ("vertical",), None, None, 4 / 3)
TX, RX = np.zeros((1, 3)), np.array([[0.0, 10.0, 0.0]])
HALL = [(-4, 0), (8, 0), (8, 10), (-4, 10), (-4, 0)]
CONCRETE = Material("concrete")


def room(*chains, boxes=(), loss=OPAQUE_DB, top=np.inf, turn=0.0, **bounds):
    ends = np.array([pair for chain in chains for pair in itertools.pairwise(chain)], float).reshape(-1, 2, 2)
    each, per_box = np.ones(len(ends)), np.ones(len(boxes))
    walls = Walls(np.arange(len(ends)).astype(str), loss * each, ends, top * each, np.full(len(ends), CONCRETE))
    centres, sizes = np.array(boxes, float).reshape(-1, 2, 3).swapaxes(0, 1)
    return Room(joined(walls), Boxes(per_box.astype(str), loss * per_box, centres, sizes, turn * per_box), **bounds)


def factors(place, tx=TX, rx=RX):
    return Shadows(place).factor(Rays(SETTING, np.array(tx, float), np.array(rx, float)))[..., 0, 0]


def factor(place, tx=TX, rx=RX):
    return complex(factors(place, tx, rx).item())


def loss_db(value):
    return -decibels(np.abs(value) ** 2, -OPAQUE_DB)


@pytest.mark.parametrize(
    ("centre", "size", "loss", "phase"),
    [
        ((50, 5, 0), (100, 0.001, 100), 6.01, 0.0),
        ((0, 5, 0), (0.4, 0.4, 20), 11.89, 50.1),
        ((0.4, 5, 0), (0.4, 0.4, 20), 0.45, -3.9),
        ((0, 2, 0), (0.2, 0.02, 0.2), 1.13, -133.0),
    ],
)
def test_a_box_gives_the_reference_loss_and_phase(centre, size, loss, phase):
    value = factor(room(boxes=[(centre, size)]))
    assert loss_db(value) == pytest.approx(loss, abs=0.006)
    assert np.degrees(np.angle(value)) == pytest.approx(phase, abs=0.06)


def test_a_box_is_turned_anticlockwise_clipped_at_the_antennas_and_seen_from_above():
    board = [((1, 5, 0), (4, 0.01, 50))]
    assert loss_db(factor(room(boxes=board, turn=0.8), rx=[(0, 4.5, 0)])) > 20
    assert abs(loss_db(factor(room(boxes=board, turn=-0.8), rx=[(0, 4.5, 0)]))) < 1
    for harmless in [((0, -1, 0), (2, 2, 2)), ((1, 5, 0), (1, 30, 1)), ((0, 11.5, 0), (1, 1, 1))]:
        assert factor(room(boxes=[harmless])) == pytest.approx(1)
    assert loss_db(factor(room(boxes=[((0, 0, 0), (1, 1, 1))], loss=12))) == pytest.approx(12)
    sign = factor(room(boxes=[((0, 0, -2), (0.2, 0.2, 0.02))], floor=-11), rx=[(0, 0, -10)])
    assert loss_db(sign) == pytest.approx(1.13, abs=0.006)


@pytest.mark.parametrize("x", [0.0, 0.25, 0.4])
def test_a_pillar_has_no_edge_at_floor_or_ceiling_and_is_the_same_when_drawn_as_walls(x):
    endless = factor(room(boxes=[((x, 5, 0), (0.4, 0.4, 1e6))]))
    assert factor(room(boxes=[((x, 5, 0), (0.4, 0.4, 1))], floor=-0.5, ceiling=0.5)) == pytest.approx(endless, abs=1e-5)
    outline = [(x - 0.2, 4.8), (x + 0.2, 4.8), (x + 0.2, 5.2), (x - 0.2, 5.2), (x - 0.2, 4.8)]
    assert factor(room(outline, HALL)) == pytest.approx(endless, abs=1e-3)


def test_a_door_is_a_slit_and_a_low_wall_a_knife_edge():
    sine, cosine = fresnel(0.2 * np.sqrt(8 / (SETTING.wavelength * 10)))
    assert factor(room(HALL, [(-4, 5), (-0.2, 5)], [(0.2, 5), (8, 5)])) == pytest.approx(
        (1 + 1j) * (cosine - 1j * sine)
    )
    assert factor(room(HALL, [(-4, 5), (0, 5.5), (8, 5)], top=0.0)) == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize("standoff", [0.0, 0.1])
def test_an_empty_hall_casts_no_shadow(standoff):
    tx = [(x, standoff, 0) for x in (-3.9, -1, 0, 5)]
    rx = [(x, 10 - standoff, 1) for x in (-3.9, 0, 3)] + [(8 - standoff, 4, 0), (2, standoff, 0)]
    pieces = [(-4, y) for y in np.linspace(0, 10, 31)]
    outer, next_door = [(-4.2, -0.2), (8.2, -0.2), (8.2, 10.2), (-4.2, 10.2), (-4.2, -0.2)], [(-4.2, 5), (-9, 5)]
    assert factors(room(HALL[:-1], pieces, outer, next_door), tx, rx) == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("loss", [OPAQUE_DB, 12.0])
def test_a_wall_across_the_link_neither_leaks_at_joints_nor_counts_twice(loss):
    zigzag = [(x, 5 + 0.03 * (number % 2)) for number, x in enumerate(np.linspace(-4, 8, 25))]
    sloppy = [[(-3.996, 5), (-0.003, 5.1)], [(0.003, 5.1), (7.995, 5)]]
    double = [[(-4, 5), (8, 5)], [(-4, 5.2), (0.1, 5.2)], [(0.1, 5.2), (8, 5.2)]]
    drawn_twice = [[(-4, 5), (8, 5)], [(3, 5), (-1, 5)]]
    tx = [(x, 0, 0) for x in np.linspace(-1, 1, 9)]
    for chains in ([zigzag], sloppy, double, drawn_twice):
        assert loss_db(factors(room(HALL, *chains, loss=loss), tx, RX + tx)) == pytest.approx(loss, abs=0.15)


def test_two_walls_apart_both_count():
    assert loss_db(factor(room(HALL, [(-4, 3), (8, 3)], [(-4, 7), (8, 7)], loss=5))) == pytest.approx(10, abs=0.1)


def test_leaving_out_hidden_walls_changes_nothing_and_the_shadow_is_reciprocal():
    rng = np.random.default_rng(3)
    for _ in range(12):
        chains = rng.uniform((-5, -1), (9, 11), (8, 1, 2)) + rng.normal(0, 0.7, (8, 4, 2)).cumsum(axis=1)
        place = room(HALL, *chains, boxes=[((0.3, 4, 0), (0.3, 0.5, 1))])
        tx, rx = rng.normal((0, 0.5, 0), 0.15, (16, 3)), rng.normal((1, 9, 1), 0.3, (16, 3))
        one_by_one = np.hstack([factors(place, [point], rx) for point in tx])
        assert factors(place, tx, rx) == pytest.approx(one_by_one, abs=1e-6)
        assert pytest.approx(one_by_one, abs=1e-6) == factors(place, rx, tx).T


def test_rays_above_one_another_keep_their_own_lengths():
    place = room(HALL, [(-4, 5), (0.2, 5)], [(0.5, 7), (8, 7)])
    tx = np.array([(x, 0, z) for x in (0, 0.3, 0.6) for z in (0, 2, 6)])
    rx = tx + RX
    one_by_one = np.hstack([factors(place, [point], rx) for point in tx])
    assert factors(place, tx, rx) == pytest.approx(one_by_one, abs=1e-9)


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


def test_a_ray_straight_down_passes_the_walls():
    assert factor(room(HALL, [(-4, 3), (1, 3)], top=1.0), [(2, 5, 3)], [(2, 5, 0)]) == pytest.approx(1)


@pytest.mark.parametrize("level", [-1.0, 1.0])
def test_an_echo_from_floor_or_ceiling_meets_a_pillar_once(level):
    mirror = Mirror(Plane("level", np.array([0, 0, level]), np.array([0, 0, -level])), CONCRETE)
    (echo,) = mirror.echoes(SETTING, TX, RX)
    pillar = room(boxes=[((0, 5, 0), (0.4, 0.001, 2))], floor=-1, ceiling=1)
    as_wall = room([(-0.2, 5), (0.2, 5)], floor=-1, ceiling=1)
    assert Shadows(pillar).factor(echo).item() == pytest.approx(Shadows(as_wall).factor(echo).item(), abs=1e-4)
    over_a_counter = Shadows(room([(-50, 5), (50, 5)], top=-0.2, floor=-1, ceiling=1)).factor(echo).item()
    assert abs(over_a_counter) == pytest.approx(float(level > 0), abs=0.07)
