import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from losmimo_core.channel import exact, wavefronts
from losmimo_core.evaluation import metrics
from losmimo_core.studies.models import compare_models
from losmimo_core.world.layout import layout_of, split_array, subarray, uniform_array
from tests.benchmarks.peers import quadriga_channel
from tests.helpers import WAVELENGTH, C, lam, link, paper, plain_channel, plain_rank, planes, solved

seeds = st.integers(0, 10**6)


def cloud(seed, counts=(5, 7)):
    random = np.random.default_rng(seed)
    return random.normal(size=(counts[0], 3)) * 0.2, random.normal(size=(counts[1], 3)) * 0.3 + (0.4, 5, 1)


def turned(seed, **values):
    angles = np.random.default_rng(seed).uniform(-50, 50, 6)
    names = ("link__azimuth", "link__elevation", "tx__rotation", "tx__tilt", "rx__rotation", "rx__tilt")
    return planes(**{name: f"{angle} deg" for name, angle in zip(names, angles, strict=True)}, **values)


def correlations(channel):
    gram = channel.conj().T @ channel
    return np.abs(gram) / np.sqrt(np.outer(gram.diagonal().real, gram.diagonal().real))


@pytest.mark.parametrize("counts", [(1, 1), (5, 7), (130, 300), (300, 60)])
def test_the_channel_and_its_eigenvalues_match_plain_numpy(counts):
    tx, rx = cloud(1, counts)
    result, expected = lm.evaluate_positions(tx, rx, 28e9), plain_channel(tx, rx, WAVELENGTH)
    np.testing.assert_allclose(lm.channel_matrix(result.plan, result.layout), expected, rtol=1e-10)
    singular = np.linalg.svd(expected, compute_uv=False)
    np.testing.assert_allclose(result.eigenvalues, singular**2, atol=1e-10 * singular[0] ** 2)


def test_phases_agree_with_quadriga():
    layout = lm.design(paper())
    theirs = quadriga_channel(layout.tx.positions, layout.rx.positions, 28e9)()
    assert np.abs(np.angle(lm.channel_matrix(paper(), layout) / theirs)).max() < 1e-8


@pytest.mark.parametrize("elevation", ["0 deg", "1e-4 deg", "20 deg"])
@pytest.mark.parametrize("counts", [([4, 4], [6, 4]), ([6, 2], [2, 2]), ([3, 3], [4, 4])])
def test_the_mirror_symmetry_shortcut_changes_nothing(elevation, counts):
    layout = lm.design(planes(link__elevation=elevation, tx__elements=counts[0], rx__elements=counts[1]))
    tx, rx = layout.tx.positions, layout.rx.positions
    expected = np.linalg.svd(plain_channel(tx, rx, WAVELENGTH), compute_uv=False) ** 2
    np.testing.assert_allclose(exact.free_space_gains(tx, rx, WAVELENGTH, WAVELENGTH / 4 / np.pi), expected, rtol=1e-9)


def test_a_further_quarter_wavelength_turns_the_channel_by_minus_90_degrees():
    near, far = (link(link__distance=lam(length)[0]) for length in (1000, 1000.25))
    ratio = lm.channel_matrix(far, lm.design(far)) / lm.channel_matrix(near, lm.design(near))
    assert np.degrees(np.angle(ratio[0, 0])) == pytest.approx(-90, abs=1e-6)


def test_spherical_waves_show_the_streams_that_plane_waves_hide():
    result = solved(link(tx__elements=4, rx__elements=4, tx__spacing="0.51737 m", rx__spacing="0.51737 m"))
    assert np.sqrt(result.eigenvalues[0] / result.eigenvalues[-1]) - 1 < 3e-4
    assert np.linalg.matrix_rank(wavefronts.model_channel(result.layout, WAVELENGTH, "planar"), tol=1e-6) == 1


def test_earth_centred_coordinates_lose_no_precision():
    square = 1.67647 / 2 * np.array([[-1, 0, -1], [-1, 0, 1], [1, 0, -1], [1, 0, 1]]) + (
        3826896.631,
        460979.131,
        5064657.943,
    )
    eigenvalues = lm.evaluate_positions(square, square + np.array([0, 1500, 0]), 80e9).eigenvalues
    assert np.sqrt(eigenvalues[0] / eigenvalues[-1]) - 1 < 1e-5


@given(seeds)
def test_reciprocity_scaling_and_rigid_motion_change_nothing(seed):
    tx, rx = cloud(seed)
    turn = Rotation.random(random_state=seed).as_matrix()
    first, *others = (
        lm.evaluate_positions(*arguments)
        for arguments in ((tx, rx, 28e9), (rx, tx, 28e9), (7 * tx, 7 * rx, 4e9), (tx @ turn + 50, rx @ turn + 50, 28e9))
    )
    for other in others:
        assert (other.effective_rank, other.capacity_bps_hz) == pytest.approx(
            (first.effective_rank, first.capacity_bps_hz), rel=1e-8
        )
    assert first.effective_rank == pytest.approx(plain_rank(tx, rx))
    assert first.capacity_equal_power_bps_hz <= first.capacity_bps_hz <= first.capacity_bound_bps_hz
    assert first.effective_rank <= first.effective_rank_amplitude <= first.max_rank


@given(seeds)
def test_water_filling_beats_any_other_split_of_the_power(seed):
    random = np.random.default_rng(seed)
    gains = np.sort(10 ** random.uniform(-3, 2, 6))[::-1]
    assert metrics.water_filling(gains).sum() == pytest.approx(1)
    assert (
        metrics.capacity(gains) >= np.log2(1 + random.dirichlet(np.full(6, 0.5), 200) * gains).sum(axis=1).max() - 1e-12
    )


@pytest.mark.parametrize(
    ("metres", "expected"), [(10, 156.456516), (50, 65.834065), (100, 50.470198), (200, 40.592371), (500, 33.047509)]
)
def test_capacity_matches_bjornson_and_demirs_figure_4_30(metres, expected):
    lines = {"tx__elements": 100, "rx__elements": 100, "tx__spacing": "0.01 m", "rx__spacing": "0.01 m"}
    result = solved(link(link__frequency=f"{C / 0.01} Hz", link__distance=f"{metres} m", **lines))
    assert result.capacity_bps_hz == pytest.approx(expected, rel=4e-4)


def test_small_eigenvalues_come_from_an_svd():
    result = solved(link(tx__elements=4, rx__elements=4, tx__spacing="1 cm", rx__spacing="1 cm"))
    singular = np.linalg.svd(
        plain_channel(result.layout.tx.positions, result.layout.rx.positions, WAVELENGTH), compute_uv=False
    )
    assert result.condition_number_db == pytest.approx(20 * np.log10(singular[0] / singular[-1]), abs=1)
    assert result.condition_number_db > 170


@pytest.mark.parametrize("seed", range(8))
def test_the_quartic_model_factors_and_the_kernel_product_is_its_gram_matrix(seed):
    plan = turned(seed, tx__elements=[3, 4], rx__elements=[5, 4], rx__spacing=lam(20, 31), design__method="fixed")
    layout = lm.design(plan)
    channel, distance = lm.channel_matrix(plan, layout, "quartic"), plan.link.distance
    offsets = (layout.rx.positions - layout.rx.centre)[:, None] - layout.tx.positions
    along = offsets @ plan.direction
    lengths = distance + along + ((offsets**2).sum(axis=-1) - along**2) / (2 * distance)
    np.testing.assert_allclose(
        channel, WAVELENGTH / (4 * np.pi * distance) * np.exp(-2j * np.pi * lengths / WAVELENGTH), rtol=1e-9
    )
    for p, q in itertools.product(range(3), range(-3, 4)):
        first, second = max(-q, 0), 4 * p + max(q, 0)
        kernel = lm.paraxial_correlation(plan, layout, (p, q))
        assert kernel == pytest.approx(correlations(channel)[first, second], abs=1e-9)


@pytest.mark.parametrize("seed", range(8))
def test_the_sum_over_subarrays_follows_the_subarray_models_gram_matrix(seed):
    plan = turned(seed, tx__elements=[3, 3], rx__elements=[6, 6])
    blocks = [
        subarray((3, 3), np.array(corner) * WAVELENGTH, 20 * WAVELENGTH)
        for corner in itertools.product((-70, 50), (-60, 45))
    ]
    layout = layout_of("", uniform_array(plan.world, "tx", WAVELENGTH / 2), split_array(plan.world, "rx", blocks))
    expected = correlations(wavefronts.model_channel(layout, WAVELENGTH, "subarray"))
    for p, q in itertools.product(range(3), range(3)):
        assert lm.subarray_correlation(plan, layout, (p, q)) == pytest.approx(expected[0, 3 * p + q], abs=0.01)


def test_each_model_holds_where_it_should():
    def holding(plan):
        return {row[0] for row in compare_models(plan, lm.design(plan)).table.rows if row[-1] == "yes"}

    far = {"link__distance": "25600 lambda", "tx__spacing": "80 lambda"}
    assert holding(paper()) == {"exact"}
    assert holding(planes(**far)) == {"exact", "quartic", "subarray", "parabolic"}
    assert holding(planes(**far, link__elevation="40 deg")) == {"exact", "quartic", "subarray"}


@pytest.mark.parametrize("points", [[], [[0, 0]], [[0, 0, np.nan]], "text"])
def test_bad_positions_are_refused(points):
    with pytest.raises(lm.InputError, match="rows of finite"):
        lm.evaluate_positions(points, [[0, 5, 0]], 28e9)
