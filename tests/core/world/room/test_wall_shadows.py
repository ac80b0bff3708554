import numpy as np
import pytest
from pytest import approx
from scipy.special import fresnel

import losmimo_core as lm
from losmimo_core.studies.link import study_link
from losmimo_core.world.room.parts import OPAQUE_DB
from tests.support.rooms import box_room
from tests.support.shadows import HALL, RX, SETTING, factor, factors, loss_db, room


def test_one_antenna_pair_is_behind_the_same_wall_as_the_others():
    walled = box_room(wall__1__start="0 m; 4 m", wall__1__stop="12 m; 4 m", wall__1__loss="12 dB")
    clear, blocked = (lm.evaluate(plan, lm.design(plan)) for plan in (box_room(), walled))
    before, after = (study_link(result).receivers.rows for result in (clear, blocked))
    assert after[3][3] == pytest.approx(20 - 12, abs=0.1)
    assert after[2][4] == pytest.approx(before[2][4], abs=0.1)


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


def test_a_ray_straight_down_passes_the_walls():
    assert factor(room(HALL, [(-4, 3), (1, 3)], top=1.0), [(2, 5, 3)], [(2, 5, 0)]) == pytest.approx(1)


def test_a_wall_that_lets_some_through_hides_no_other_from_a_large_array():
    random = np.random.default_rng(6)
    clutter = random.uniform((-4, 6), (8, 9), (40, 1, 2)) + random.normal(0, 0.3, (40, 2, 2))
    place = room([(-5, -2), (-5, 4), (-0.9, 4)], [(0.9, 4), (9, 4), (9, -2)], *clutter, loss=3)
    tx, rx = random.normal(0, 0.05, (24, 3)), random.normal(RX, 0.05, (24, 3))
    assert factors(place, tx, rx)[:, :2] == approx(factors(place, tx[:2], rx), abs=1e-6)
