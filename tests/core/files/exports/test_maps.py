from xml.etree import ElementTree

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from scipy.spatial.transform import Rotation

import losmimo_core as lm
from tests.helpers import link, paper, solved
from tests.support.plans import NAME, SITE, both, numbers


@pytest.mark.parametrize(
    ("bearing", "azimuth", "east_north"), [(0, 0, (0, 100)), (90, 0, (100, 0)), (60, 120, (0, -100))]
)
def test_a_bearing_is_a_compass_bearing(bearing, azimuth, east_north):
    result = solved(link(**SITE, site__bearing=f"{bearing} deg", link__azimuth=f"{azimuth} deg"))
    lm.export(result, "a.csv", "enu")
    np.testing.assert_allclose(numbers("a.csv", 2)[1], [*east_north, 0], atol=1e-9)
    np.testing.assert_allclose(lm.read_layout("a.csv").rx.positions[0], [*east_north, 0], atol=1e-9)


def test_wgs84_and_kml_agree_with_geographiclib(tilted_link):
    for name in ("wgs84", "kml", "enu"):
        lm.export(tilted_link, name, name)
    places, local = numbers("wgs84", 2), numbers("enu", 2)
    np.testing.assert_allclose(local, Rotation.from_euler("z", -30, degrees=True).apply(both(tilted_link)), atol=1e-9)
    for (latitude, longitude, height), (east, north, up) in zip(places[4:], local[4:], strict=True):
        line = Geodesic.WGS84.Inverse(48, 11, latitude, longitude)
        assert (line["s12"], line["azi1"], height) == pytest.approx(
            (np.hypot(east, north), np.degrees(np.arctan2(east, north)), 500 + up), abs=0.01
        )
    root = ElementTree.parse("kml").getroot()
    marks = np.array([point.find("{*}coordinates").text.split(",") for point in root.iterfind(".//{*}Point")], float)
    np.testing.assert_allclose(marks[:, [1, 0]], places[:, :2], rtol=0, atol=1e-9)
    np.testing.assert_allclose(places[:, 2] - marks[:, 2], 46, atol=1)  # the sea's height near Munich
    assert {mode.text for mode in root.iterfind(".//{*}altitudeMode")} == {"absolute"}
    assert root.find(".//{*}name").text == NAME.replace("\x07", " ")


def test_two_places_give_the_distance_and_either_place_gives_the_other():
    far = {"site__rx_latitude": "48.1 deg", "site__rx_longitude": "11.15 deg", "site__rx_altitude": "700 m"}
    plan, line = link(**SITE, **far, link__distance=None), Geodesic.WGS84.Inverse(48, 11, 48.1, 11.15)
    assert plan.link.distance == pytest.approx(np.hypot(line["s12"] * (1 + 600 / 6.38e6), 200), abs=0.05)
    assert np.degrees(plan.map_frame.bearing) == pytest.approx(line["azi1"], abs=1e-3)
    assert plan.link.elevation == pytest.approx(200 / line["s12"] - line["s12"] / 2 / 6.38e6, abs=1e-5)
    given = {
        "link__distance": f"{plan.link.distance} m",
        "link__elevation": f"{plan.link.elevation} rad",
        "site__bearing": f"{plan.map_frame.bearing} rad",
    }
    assert link(**far, **given).map_frame.origin == pytest.approx(plan.map_frame.origin, abs=1e-6)


def test_a_map_export_needs_a_site():
    with pytest.raises(lm.InputError, match="needs the site"):
        lm.export(solved(paper()), "a.kml")
