"""A short link as built, against a plain simulation of one mirror image, on draws of its own."""

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.plan.fields.field import Stage
from tests.helpers import WAVELENGTH, both, codes, link, plain_rank, solved

WALL = 1.5
LIMITS = {"tx__max_size": ["0.12 m", "0.12 m"], "rx__max_size": ["0.3 m", "0.3 m"]}


def beside_a_wall(**values):
    wall = {"environment__left_wall": f"{WALL} m", "environment__wall_material": "metal"}
    aim = {"link__distance": "8 m", "design__method": "freeform", "design__objective": "capacity"}
    return link(**both(elements=[2, 2]) | LIMITS | wall | aim | values)


def capacity(gains):
    """Water-filling, by trying each number of streams."""
    best = 0
    for count in range(1, gains.shape[-1] + 1):
        used = gains[:, :count]
        level = (1 + (1 / used).sum(axis=1, keepdims=True)) / count
        rate = np.log2(level * used).sum(axis=1)
        best = np.maximum(best, np.where(level[:, 0] * used[:, -1] > 1, rate, 0))
    return best


def simulated(layout, trials=3000):
    """Return the capacity at 20 dB that 95 % keep, with each antenna off by 1 mm and the wall by 20 mm."""
    random = np.random.default_rng(7)
    tx, rx = (array.positions + 0.001 * random.normal(size=(trials, 4, 3)) for array in layout.arrays)
    image = tx.copy()
    image[..., 0] = -2 * (WALL + 0.02 * random.normal(size=(trials, 1))) - tx[..., 0]
    direct, echo = (np.linalg.norm(rx[:, :, None] - source[:, None], axis=-1) for source in (tx, image))
    channel = 8 * (np.exp(-2j * np.pi * direct / WAVELENGTH) / direct - np.exp(-2j * np.pi * echo / WAVELENGTH) / echo)
    return np.quantile(capacity(100 * np.linalg.svd(channel, compute_uv=False) ** 2), 0.05)


@pytest.fixture(scope="module")
def for_the_drawing():
    return solved(beside_a_wall(design__robust=False))


def test_the_design_beats_the_drawn_one_and_the_one_that_ignores_the_wall(for_the_drawing):
    result = solved(beside_a_wall())
    ignoring = lm.design(beside_a_wall(environment__left_wall=None, environment__wall_material=None))
    assert result.as_built.capacity_bps_hz == pytest.approx(simulated(result.layout), rel=0.03)
    assert simulated(result.layout) >= max(simulated(ignoring), simulated(for_the_drawing.layout))
    assert "fragile" not in codes(result)


def test_a_layout_that_holds_on_paper_only_is_called_fragile(for_the_drawing):
    built = for_the_drawing.as_built.capacity_bps_hz
    assert built == pytest.approx(simulated(for_the_drawing.layout), rel=0.05)
    assert built < 0.9 * for_the_drawing.capacity_bps_hz
    assert "fragile" in codes(for_the_drawing)


def test_with_no_echo_and_no_error_nothing_is_as_built():
    assert solved(link(**both(elements=2))).as_built is None


def test_roll_costs_what_turning_one_array_by_hand_does():
    plan = link(**both(elements=[4, 4]), link__distance="10 m", tolerance__roll="2 deg")
    result, random, ranks = solved(plan), np.random.default_rng(3), []
    tx, rx = (array.positions for array in result.layout.arrays)
    for angle in np.radians(2) * np.sqrt(2) * random.normal(size=1500):  # both ends roll
        cos, sin = np.cos(angle), np.sin(angle)
        ranks.append(plain_rank(tx @ np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]]), rx))
    lost = 16 - np.quantile(ranks, 0.05)
    assert 16 - result.as_built.effective_rank == pytest.approx(lost, rel=0.25)


def test_a_saved_layout_goes_when_an_error_that_shaped_it_changes(tmp_path, for_the_drawing):
    path, other_errors = tmp_path / "plan.toml", {"tolerance.surfaces": "5 mm"}
    lm.save_plan(beside_a_wall(), path, for_the_drawing.layout)
    assert lm.load_plan(path).result is not None
    assert lm.load_plan(path, other_errors).result is None
    lm.save_plan(for_the_drawing.plan, path, for_the_drawing.layout)
    assert lm.load_plan(path, other_errors).result is not None


def test_an_edit_of_an_error_outdates_only_a_layout_that_it_shaped():
    for robust, stage in ((None, Stage.LAYOUT), (False, Stage.FIGURES)):
        plan = beside_a_wall(design__robust=robust)
        assert plan.with_values({"tolerance.surfaces": "5 mm"}).first_outdated(plan) is stage
