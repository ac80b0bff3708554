import numpy as np
import pytest

from losmimo_core.basics.digits import dust_of, tidy


@pytest.mark.parametrize(
    ("value", "largest", "text"),
    [
        (-0.15000000000000002, 0, "-0.15"),
        (-0.0, 0, "0.0"),
        (1 / 3, 0, "0.333333333333333"),
        (1.234e-17, 0, "1.234e-17"),
        (-1.234e-17, 2, "0.0"),
        (12.15 - 12, 12, "0.15"),
        (691003.15 - 691003, 691003, "0.15"),
        (0.15 + 1e-9, 12, "0.150000001"),
    ],
)
def test_dust_goes_and_digits_stay(value, largest, text):
    assert repr(tidy(value, dust_of(largest))) == text


def test_no_number_moves_by_more_than_its_last_digit():
    random = np.random.default_rng(0)
    for value in (random.normal(size=2000) * 10.0 ** random.integers(-300, 300, 2000)).tolist():
        assert abs(tidy(value) - value) <= 6e-15 * abs(value)
