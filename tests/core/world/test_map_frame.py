import numpy as np
import pytest

from losmimo_core.world.map_frame import geoid_height, geoid_heights


@pytest.mark.parametrize(
    ("latitude", "longitude", "published"),
    [
        (38.628155, 269.779155, -31.628),
        (-14.621217, 305.021114, -2.969),
        (46.874319, 102.448729, -43.575),
        (-23.617446, 133.874712, 15.871),
        (38.625473, 359.9995, 50.066),
        (-0.466744, 0.0023, 17.329),
    ],
)
def test_the_geoid_meets_ngas_test_points(latitude, longitude, published):
    assert geoid_height(latitude, longitude) == pytest.approx(published, abs=0.06)


def test_the_geoid_has_no_seam():
    assert np.ptp(geoid_heights(-17, [179.9999, 180, -180, -179.9999])) < 0.001
    assert np.ptp(geoid_heights([[90], [-90]], [-100, 0, 77]), axis=1) == pytest.approx([0, 0])
