import math
from pathlib import Path

import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics import units
from losmimo_core.plan.kinds import LATITUDE, LONGITUDE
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


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("5 miles", units.LENGTH, 8046.72),
        ("12' 6\"", units.LENGTH, 3.81),
        ("12′-6″", units.LENGTH, 3.81),
        ("-12 ft 6 in", units.LENGTH, -3.81),
        ("-0' 6\"", units.LENGTH, -0.1524),
        ("12'6", units.LENGTH, 3.81),
        ("1' 6 1/2\"", units.LENGTH, 0.4699),
        ("6½”", units.LENGTH, 0.1651),
        ("3/4 in", units.LENGTH, 0.01905),
        ('6"', units.LENGTH, 0.1524),
        ("12'600 m", units.LENGTH, 12600),
        ("3937 usft", units.LENGTH, 1200),
        ("3937 US survey feet", units.LENGTH, 1200),
        ("1 watt", units.POWER, 30),
        ("100 milliwatts", units.POWER, 20),
        ("500 Mb/s", units.BIT_RATE, 5e8),
        ("2 Gbps", units.BIT_RATE, 2e9),
        ("500 MBit/s", units.BIT_RATE, 5e8),
    ],
)
def test_units_as_people_write_them(text, dimension, value):
    assert units.parse_quantity(text, dimension) == pytest.approx(value, rel=1e-12)


@pytest.mark.parametrize("text", ["500 MB/s", "500 MBps", "500 Mbyte/s"])
def test_bytes_are_asked_about(text):
    with pytest.raises(lm.InputError, match="500 Mbit/s or 4000 Mbit/s"):
        units.parse_quantity(text, units.BIT_RATE)


@pytest.mark.parametrize("text", ["12' 14\"", '11/2"', "1/2", "1'000"])
def test_a_doubtful_length_is_refused(text):
    with pytest.raises(lm.InputError):
        units.parse_quantity(text, units.LENGTH)


@pytest.mark.parametrize(
    ("text", "size"),
    [("4 x 2.6 m", (4, 2.6)), ("4 by 2,6 m", (4, 2.6)), ('10" x 20"', (0.254, 0.508)), ("10×20″", (0.254, 0.508))],
)
def test_the_last_unit_counts_for_a_whole_size(text, size, tmp_path):
    lm.save_plan(paper().with_values({"rx.max_size": text}), tmp_path / "plan.toml")
    assert lm.load_plan(tmp_path / "plan.toml").rx.max_size == pytest.approx(size)


@pytest.mark.parametrize(
    ("key", "text"), [("rx.elements", "1,024"), ("tolerance.trials", "1,000"), ("tolerance.trials", "10.000")]
)
def test_a_count_with_a_separator_is_asked_about(key, text):
    with pytest.raises(lm.InputError, match="could mean"):
        paper().with_values({key: text})


def test_counts_with_a_plain_comma_are_still_a_pair():
    assert paper().with_values({"rx.elements": "4,12"}).rx.elements == (4, 12)


def test_numpy_values_make_the_same_plan_as_lists(tmp_path):
    plain = {"rx.positions_m": [[-0.5, 0.0], [0.5, 0.25]], "rx.pinned": [1], "tx.elements": [2, 1], "design.seed": 3}
    plain["rx.face_far_end"] = True
    arrays = {key: np.array(value)[()] for key, value in plain.items()}
    rows = arrays | {"rx.positions_m": list(np.float32(plain["rx.positions_m"])), "tx.elements": (np.int8(2), 1)}
    for values in (arrays, rows):
        plan = paper().with_values(values)
        lm.save_plan(plan, tmp_path / "plan.toml")
        assert plan.entries == lm.load_plan(tmp_path / "plan.toml").entries == paper().with_values(plain).entries


def test_the_functions_take_numpy_values():
    for method, correlation in (("subarrays", lm.subarray_correlation), ("paraxial", lm.paraxial_correlation)):
        plan = lm.load_plan("paper-ula", {"design.method": method})
        layout = lm.design(plan)
        assert correlation(plan, layout, np.array([1, 0])) == correlation(plan, layout, (1, 0))
    ends = layout.tx.positions, layout.rx.positions
    plain = lm.evaluate_positions(*ends, 28e9, 20).capacity_bps_hz
    assert lm.evaluate_positions(*ends, np.int64(28e9), np.float32(20)).capacity_bps_hz == plain
    swept = lm.sweep(
        plan, np.array(["link.distance=2m:3m:2", "radio.snr=1dB:2dB:2"]), np.True_, np.array(["auto", "paraxial"])
    )
    assert swept.figure("effective_rank").shape == (2, 2, 2)


def test_a_path_names_a_layout_file(tmp_path):
    (tmp_path / "rx.csv").write_text("u_m,v_m\n0,0\n1,0\n")
    assert paper().with_values({"rx.layout": Path(tmp_path / "rx.csv")}).rx.count == 2
