import pytest

import losmimo_core as lm
from losmimo_core.basics import units
from tests.helpers import paper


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
