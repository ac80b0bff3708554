import json
from pathlib import Path

import numpy as np
import pytest
from scipy.io import loadmat
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from tests.helpers import WAVELENGTH
from tests.support.plans import L_SHAPE, both


def test_matlab(tilted_link):
    lm.export(tilted_link, "a.mat")
    stored = loadmat("a.mat")
    assert np.array_equal(np.hstack([stored["tx_position"], stored["rx_position"]]).T, both(tilted_link))
    np.testing.assert_allclose([stored["tx_normal"][:, 0], stored["rx_normal"][:, 0]], [[75, -5], [-90, -8]])


def test_sionna_positions_land_on_ours_under_its_own_rotation(tilted_link):
    lm.export(tilted_link, "a.json", "sionna")
    document = json.loads(Path("a.json").read_text())
    for array in tilted_link.layout.arrays:
        device = document[array.end]
        turn, local = (
            Rotation.from_euler("ZYX", device["orientation_rad"]),
            np.transpose(device["normalized_positions"]),
        )
        np.testing.assert_allclose(turn.apply(local * WAVELENGTH) + device["position_m"], array.positions, atol=1e-12)
        assert not local[:, 0].any()
        assert turn.apply([1, 0, 0]) @ tilted_link.layout.direction * (1 if array.end == "tx" else -1) > 0.9


@pytest.mark.parametrize("name", ["hfss", "cst"])
def test_solver_files_face_z_and_are_not_mirrored(tilted_link, name):
    for path, array in zip(lm.export(tilted_link, "a.txt", name), tilted_link.layout.arrays, strict=True):
        lines = [line.split() for line in path.read_text().splitlines() if line[0] not in "!#"]
        if name == "hfss":
            assert lines.pop(0) == ["4"]
            local = np.array([[cell.removesuffix("mm") for cell in line[:3]] for line in lines], float) / 1000
        else:
            local = np.array([line[1:4] for line in lines], float)
        forward = tilted_link.layout.direction * (1 if array.end == "tx" else -1)
        ours = np.cross(array.positions[1] - array.positions[0], array.positions[3] - array.positions[0]) @ forward
        assert np.sign(np.cross(local[1], local[3])[2]) == np.sign(ours)
        np.testing.assert_allclose(np.abs(local[:, :2]), L_SHAPE, atol=1e-9)
