"""Walls and boxes at any angle: against mirror images worked out here, and against the same room turned."""

import numpy as np
import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.channel.effects.shadows import Shadows
from losmimo_core.evaluation.blockage import blocked_rays
from losmimo_core.world.room.echoes import WallMirrors
from tests.core.test_shadows import HALL, RX, SETTING, TX, factor, factors, loss_db, room
from tests.helpers import both, link, solved


def turned(points, angle):
    """Turn points (..., 2 or 3) anticlockwise about the vertical."""
    points = np.array(points, float)
    level = (points[..., 0] + 1j * points[..., 1]) * np.exp(1j * angle)
    points[..., 0], points[..., 1] = level.real, level.imag
    return points


@pytest.mark.parametrize("angle", [0.3, 1.0, 2.5, -2.0])
def test_a_slanted_wall_mirrors_the_transmitter(angle):
    place = room(turned([(2, 3), (2, 7)], angle))
    (echo,) = WallMirrors(place).echoes(SETTING, TX, turned(RX, angle))
    assert echo.sources[0] == approx(turned([4, 0, 0], angle))
    assert echo.bounces[0, 0] == approx(turned([2, 5, 0], angle))
    assert echo.cosines.item() == approx(4 / np.hypot(4, 10))
    assert Shadows(place).factor(echo).item() == approx(1)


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


def test_a_box_that_reaches_past_an_antenna_shadows_only_from_the_side_where_it_stands():
    random = np.random.default_rng(4)
    for _ in range(30):
        # A tall, thin board that passes beside the transmitter shadows as a wall does, but for its end's ripple.
        beside, slant = random.uniform(0.05, 0.6) * random.choice([-1, 1]), random.uniform(-0.6, 0.6)
        way = turned([0, 1], slant)
        ends = [(beside, 0) + reach * way for reach in (-random.uniform(0.3, 3), random.uniform(0.3, 3))]
        board = (*np.mean(ends, axis=0), 0), (1e-6, np.linalg.norm(ends[1] - ends[0]), 1e6)
        assert abs(factor(room(boxes=[board], turn=slant))) == approx(abs(factor(room(ends))), abs=0.1)


def test_a_box_is_the_same_with_its_sides_named_the_other_way_round():
    random = np.random.default_rng(5)
    tx, rx = random.normal(0, 0.7, (12, 3)), random.normal(0, 4, (12, 3))
    width, depth, height = 1.5, 0.6, 0.9
    one = factors(room(boxes=[((0, 0, 0), (width, depth, height))], loss=20, turn=0.4), tx, rx)
    other = factors(room(boxes=[((0, 0, 0), (depth, width, height))], loss=20, turn=0.4 + np.pi / 2), tx, rx)
    assert one == approx(other, abs=1e-6)


def test_a_wall_that_lets_some_through_hides_no_other_from_a_large_array():
    random = np.random.default_rng(6)
    clutter = random.uniform((-4, 6), (8, 9), (40, 1, 2)) + random.normal(0, 0.3, (40, 2, 2))
    place = room([(-5, -2), (-5, 4), (-0.9, 4)], [(0.9, 4), (9, 4), (9, -2)], *clutter, loss=3)
    tx, rx = random.normal(0, 0.05, (24, 3)), random.normal(RX, 0.05, (24, 3))
    assert factors(place, tx, rx)[:, :2] == approx(factors(place, tx[:2], rx), abs=1e-6)


def test_an_echo_is_kept_while_any_pair_hears_it():
    # The screen hides the wall from the first receive antenna. The second stands in front of it.
    place = room([(2, -5), (2, 15)], [(-50, 7), (2, 7)])
    rx = np.array([(0, 10.0, 0), (0, 6.0, 0)])
    (echo,) = [echo for echo in WallMirrors(place).echoes(SETTING, TX, rx) if echo.sources[0, 0] == approx(4)]
    hidden, heard = loss_db(Shadows(place).factor(echo).ravel())
    assert hidden > 60 and heard == approx(0, abs=0.1)


def test_closing_joints_does_not_swallow_a_wall_of_very_short_pieces():
    arc = [(0.5 * np.cos(angle), 5 + 0.5 * np.sin(angle)) for angle in np.linspace(0, np.pi, 250)]
    ends = room(arc).walls.ends.reshape(-1, 2)
    assert np.ptp(ends, axis=0) == approx([1, 0.5], abs=0.04)


def test_the_budget_adds_up_after_blockage():
    plan = lm.make_plan(
        {"link.frequency": "28 GHz", "link.distance": "10 m", "tx.elements": 1, "rx.elements": 1, "radio.snr": "20 dB"}
        | {"obstacle.1.centre": "0; 5; 0 m", "obstacle.1.size": "900; 0.1; 900 m", "obstacle.1.loss": "7 dB"}
    )
    assert [line.value for line in solved(plan).budget[-3:]] == approx([20, -7, 13], abs=0.01)


@pytest.mark.parametrize("way", [1, -1])
def test_a_wall_that_runs_through_a_mirror_shadows_the_echo_with_its_part_in_front(way):
    place = room([(2, -5), (2, 15)], [(1.3, 3), (4.1, 3)][::way])
    (echo,) = [echo for echo in WallMirrors(place).echoes(SETTING, TX, RX) if echo.sources[0, 0] == approx(4)]
    assert Shadows(place).factor(echo).item() == approx(factor(room([(1.3, 3), (2.7, 3)]), tx=[(4, 0, 0)]), abs=1e-4)


def test_a_box_leaves_alone_the_rays_that_stop_short_of_it():
    short, through = factors(room(boxes=[((0, 5, 0), (900, 0.1, 900))], loss=9), rx=[(0, 4, 0), (0, 10, 0)]).ravel()
    assert short == 1 and loss_db(through) == approx(9, abs=0.01)


def test_a_sample_of_a_large_arrays_rays_finds_the_share_that_is_blocked():
    plan = link(link__distance="10 m", **both(elements=[16, 16], spacing="1 cm"))
    left_half = room([(-5, 0.2), (0, 0.2)])
    assert list(blocked_rays(left_half, lm.design(plan)).shares().values()) == approx([0.5], abs=0.15)


def test_a_faulty_wall_is_named_by_its_number():
    walls = [{"start": "1; 1 m", "stop": "1; 2 m"}, {"start": "3; 3 m", "stop": "3; 3 m"}]
    with pytest.raises(lm.InputError, match=r"wall\.2\.stop"):
        solved(link(wall=walls))
