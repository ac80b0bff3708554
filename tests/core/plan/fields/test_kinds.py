import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import losmimo_core as lm
from losmimo_core.basics import units
from losmimo_core.plan.entries import shown_value
from losmimo_core.plan.sections import FIELDS
from tests.helpers import keys, paper


@pytest.mark.parametrize(
    ("key", "text"), [("rx.elements", "1,024"), ("tolerance.trials", "1,000"), ("tolerance.trials", "10.000")]
)
def test_a_count_with_a_separator_is_asked_about(key, text):
    with pytest.raises(lm.InputError, match="could mean"):
        paper().with_values({key: text})


def test_counts_with_a_plain_comma_are_still_a_pair():
    assert paper().with_values({"rx.elements": "4,12"}).rx.elements == (4, 12)


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("28GHz", units.FREQUENCY, 28e9),
        ("28 ghz", units.FREQUENCY, 28e9),
        ("2,5 m", units.LENGTH, 2.5),
        ("0,125 M", units.LENGTH, 0.125),
        ("1 500 m", units.LENGTH, 1500),
        ("1\u202f500,5\u00a0m", units.LENGTH, 1500.5),
        ("1,234.5 mm", units.LENGTH, 1.2345),
        ("1.234,5 mm", units.LENGTH, 1.2345),
        ("0.5 λ", units.LENGTH, 0.005),
        ("λ/2", units.LENGTH, 0.005),
        ("1e-3 km", units.LENGTH, 1),
        ("2 ft", units.LENGTH, 0.6096),
        ("−30°", units.ANGLE, -math.pi / 6),
        ("1 W", units.POWER, 30),
        ("59 °F", units.TEMPERATURE, 288.15),
        ("7.5 g/m³", units.DENSITY, 7.5),
    ],
)
def test_quantities_read_as_people_type_them(text, dimension, value):
    assert units.parse_quantity(text, dimension, 0.01) == pytest.approx(value)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (keys(link__distance=100), "link.distance: .* has no unit"),
        (keys(link__distance="1,500 m"), "could mean 1.500 or 1500"),
        (keys(link__distance="-3 m"), "out of range"),
        (keys(link__distance="nan m"), "no length"),
        (keys(link__distance="1e999 m"), "no length"),
        (keys(link__distance="3 GHz"), "unknown unit"),
        (keys(link__distanse="3 m"), "Did you mean link.distance"),
        (keys(radio__frequency="3 GHz"), "Did you mean link.frequency"),
        (keys(link__frequency=None), "link.frequency: missing"),
        (keys(rx__elements=0), "whole number"),
        (keys(rx__elements=2.5), "whole number"),
        (keys(rx__elements=True), "whole number"),
        (keys(rx__elements=[5000, 5000]), "past the limit"),
        (keys(tx__spacing="0 m"), "one spot"),
        (keys(design__method="parraxial"), "Did you mean paraxial"),
        (keys(radio__tx_power="20 dBm"), "radio.bandwidth: missing"),
        (keys(radio__tx_power="20 dBm", radio__snr="3 dB"), "not both"),
        (keys(environment__ground="concrete"), "tx.height: missing"),
        (keys(site__tx_latitude="3 deg"), "site.tx_longitude: missing"),
    ],
)
def test_bad_values_are_named(changes, words):
    with pytest.raises(lm.InputError, match=words):
        paper().with_values(changes)


@given(
    st.text(alphabet="0123456789.,eE+-− 'mkλ°/;x|[]", max_size=14) | st.text(max_size=8),
    st.sampled_from(sorted(FIELDS)),
)
def test_any_text_gives_a_value_or_a_clear_error(text, key):
    try:
        value = FIELDS[key].kind.parse(text, 0.01)
    except lm.InputError as error:
        assert len(str(error)) > 15
    else:
        is_text = all(isinstance(item, str) for item in (value if isinstance(value, tuple) else [value]))
        assert is_text or np.isfinite(np.array(value, float)).all()


def test_values_survive_being_shown_as_text():
    for name in lm.examples():
        plan = lm.load_plan(name)
        retyped = lm.make_plan({key: shown_value(key, value) for key, value in plan.entries.items()})
        for section in ("link", "tx", "rx", "design", "radio", "environment"):
            assert vars(getattr(retyped, section)) == vars(getattr(plan, section))
