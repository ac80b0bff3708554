"""A hop in the 3D view."""

import numpy as np
from pytest import approx

import losmimo_core as lm
from losmimo_gui.scene.stage import Stage
from tests.helpers import solved
from tests.support.hops import dishes, hop, over_tile, write_tile


def corners(stage, role):
    return np.concatenate([each.faces.reshape(-1, 3) for each in stage.faces.solids if each.role == role])


def test_the_water_bulges_between_the_towers_feet_and_the_echo_touches_it():
    result = solved(hop(30, (80, 80), environment__ground="sea-water", **dishes(10)))
    for shorten in (False, True):
        stage = Stage(result, shorten)
        water, towers = corners(stage, "water"), corners(stage, "tower")
        (echo,) = [line.points for line in stage.outlines if line.role == "echo"]
        assert water[:, 2].max() - towers[:, 2].min() == approx(15 * 15 / (12.74 * 4 / 3), rel=1e-3)
        assert np.linalg.norm(water - echo[1], axis=1).min() < 0.01
        assert towers[:, 2].max() == approx(stage.antennas["tx"][:, 2].max())


def test_hills_stand_where_they_are_and_dishes_are_told_apart(user):
    write_tile(ridge=400)
    lm.save_plan(over_tile(**dishes(10)), "plan.toml")
    user.load("plan.toml")
    view = user.window.scene.view
    ground = corners(view.stage, "terrain")
    # The ridge runs east and the path north-east, so on the right the ridge is met farther on.
    crest = ground[ground[:, 2] > ground[:, 2].max() - 60]
    assert np.corrcoef(crest[:, 0], crest[:, 1])[0, 1] > 0.9
    lower, upper = view.pixels(view.stage.antennas["rx"])
    assert lower[1] - upper[1] > 7
    assert view.stage.antennas["tx"][:, 2].min() == approx(-5)
