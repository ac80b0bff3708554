import numpy as np
import pytest
from hypothesis import given
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from losmimo_core.channel import exact, wavefronts
from losmimo_core.channel.exact import free_space_gains, mirror_halves
from tests.benchmarks.peers import quadriga_channel
from tests.helpers import WAVELENGTH, both, lam, link, paper, plain_channel, plain_rank, planes, solved
from tests.support.plans import seeds


def cloud(seed, counts=(5, 7)):
    random = np.random.default_rng(seed)
    return random.normal(size=(counts[0], 3)) * 0.2, random.normal(size=(counts[1], 3)) * 0.3 + (0.4, 5, 1)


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


@pytest.mark.parametrize("points", [[], [[0, 0]], [[0, 0, np.nan]], "text"])
def test_bad_positions_are_refused(points):
    with pytest.raises(lm.InputError, match="rows of finite"):
        lm.evaluate_positions(points, [[0, 5, 0]], 28e9)


@pytest.mark.parametrize(
    ("values", "is_mirrored"),
    [
        ({"link__elevation": "20 deg", "rx__tilt": "15 deg"}, True),
        ({"link__azimuth": "20 deg", "tx__rotation": "15 deg"}, True),
        ({"link__azimuth": "20 deg", "link__elevation": "1e-6 deg"}, False),
        ({"link__elevation": "20 deg", "rx__rotation": "1e-4 deg"}, False),
    ],
)
def test_a_link_that_only_climbs_or_only_turns_splits_in_two(values, is_mirrored):
    ends = both(elements=[8, 6], spacing="0.3 m")
    tx, rx = (array.positions for array in lm.design(link(**ends, **values)).arrays)
    assert (mirror_halves(tx, rx, 1e-9 * WAVELENGTH) is not None) == is_mirrored
    plain = np.linalg.svd(plain_channel(tx, rx, WAVELENGTH), compute_uv=False) ** 2
    found = free_space_gains(tx, rx, WAVELENGTH, WAVELENGTH / (4 * np.pi))
    np.testing.assert_allclose(found, plain, atol=1e-9 * plain[0])
