import math

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.plan.fields.kinds import LATITUDE, LONGITUDE
from tests.helpers import paper

PLACED = {"site.tx_altitude": "500 m", "site.bearing": "0 deg"}


@pytest.mark.parametrize(
    "text",
    [
        *("48°06'00\"N", "48 06 00 N", "N48 06.000", "48.1", 48.1, "48,1", "48,100", "48.1° N", "48.1 deg", "n 48.1"),
        *("48° 06′ 00″ N", "48º06’00”N", "48°06'00''N", "48:06:00", "48-06-00.0 N", "48d06m00s", "48 deg 6 min north"),
        *("+48 06", "48°06'", f"{math.radians(48.1)} rad", "4.81e1"),
    ],
)
def test_a_latitude_as_people_write_it(text):
    assert math.degrees(LATITUDE.parse(text, None)) == pytest.approx(48.1, abs=1e-12)


@pytest.mark.parametrize(
    ("kind", "text", "degrees"),
    [
        (LONGITUDE, "11.2 W", -11.2),
        (LONGITUDE, "W011 12.000", -11.2),
        (LONGITUDE, "-0 30 36", -0.51),
        (LONGITUDE, "11.2E", 11.2),
        (LATITUDE, "33 51 36 s", -33.86),
        (LATITUDE, "33d51m36sS", -33.86),
        (LATITUDE, 1e-5, 1e-5),
    ],
)
def test_south_and_west_are_negative(kind, text, degrees):
    assert math.degrees(kind.parse(text, None)) == pytest.approx(degrees)


@pytest.mark.parametrize(
    ("kind", "text", "words"),
    [
        (LONGITUDE, "48.1 N", "swapped"),
        (LATITUDE, "11.2 W", "swapped"),
        (LATITUDE, "-48.1 S", "sign and a letter"),
        (LATITUDE, "48 60 00 N", "60 or more"),
        (LATITUDE, "91", "out of range"),
        (LATITUDE, '48°30"', "no latitude"),
        (LATITUDE, "48 06 11 12", "no latitude"),
        (LONGITUDE, "0112.000E", "no longitude"),
        (LONGITUDE, "11.2 O", "no longitude"),
    ],
)
def test_a_doubtful_coordinate_is_refused(kind, text, words):
    with pytest.raises(lm.InputError, match=words):
        kind.parse(text, None)


@pytest.mark.parametrize("key", ["site.tx_latitude", "site.tx_longitude"])
@pytest.mark.parametrize(
    "text",
    [
        *("48.1, -11.2", "48.1,-11.2", "48.1 -11.2", "48.1\t-11.2", "(48.1, -11.2)", "48,1; -11,2", "48,1 -11,2"),
        *("48°06'00.0\"N 11°12'00.0\"W", "N48 06.000 W011 12.000", "11.2W 48.1N", "48.1N11.2W", [48.1, -11.2]),
    ],
)
def test_a_pasted_pair_fills_both_fields(key, text):
    site = paper().with_values({key: text, **PLACED}).site
    assert np.degrees([site.tx_latitude, site.tx_longitude]) == pytest.approx([48.1, -11.2])


def test_a_pair_does_not_overrule_a_longitude_given_with_it():
    with pytest.raises(lm.InputError, match="whole place"):
        paper().with_values({"site.tx_latitude": "48.1, 11.2", "site.tx_longitude": "12", **PLACED})
