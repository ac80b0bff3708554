import numpy as np
import pytest
from pytest import approx

from tests.support.shadows import HALL, factor, factors, loss_db, room, turned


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


def test_a_box_leaves_alone_the_rays_that_stop_short_of_it():
    short, through = factors(room(boxes=[((0, 5, 0), (900, 0.1, 900))], loss=9), rx=[(0, 4, 0), (0, 10, 0)]).ravel()
    assert short == 1 and loss_db(through) == approx(9, abs=0.01)
