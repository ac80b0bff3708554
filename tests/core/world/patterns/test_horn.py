import numpy as np
import pytest

import losmimo_core as lm

BENCH = {
    "link.frequency": "140 GHz",
    "link.distance": "3 m",
    "tx.elements": [2, 1],
    "rx.elements": [2, 1],
    "tx.pattern": "horn",
    "design.method": "paraxial",
    "radio.tx_power": "0 dBm",
    "radio.bandwidth": "1 GHz",
}


def judged(changes):
    plan = lm.make_plan(BENCH | changes)
    return lm.evaluate(plan, lm.design(plan))


@pytest.mark.parametrize(
    ("given", "gain", "widths"),
    [
        ({"tx.gain": "25 dBi"}, 25, (9.9, 9.9)),
        ({"tx.gain": "10 dBi"}, 10, (55.7, 55.7)),
        ({"tx.beamwidth": "10 deg"}, 24.91, (10, 10)),
        ({"tx.beamwidth": ["30 deg", "8 deg"]}, 21.11, (30, 8)),
    ],
)
def test_a_horn_has_its_beamwidths_and_radiates_all_its_power(given, gain, widths):
    pattern = lm.antenna_pattern(judged(given), "tx")
    assert pattern.gain_dbi(0, 0) == pytest.approx(gain, abs=0.01)
    assert pattern.beamwidths_deg == pytest.approx(widths, rel=0.01)
    azimuth, elevation = np.meshgrid(np.arange(-179.5, 180), np.arange(-89.5, 90))
    mean = np.average(10 ** (pattern.gain_dbi(azimuth, elevation) / 10), weights=np.cos(np.radians(elevation)))
    assert 10 * np.log10(mean) == pytest.approx(0, abs=0.2 if gain > 20 else 0.5)  # as the manual says


def test_the_budget_counts_the_gain_of_the_beam_unless_one_is_stated():
    by_beam, stated = (judged({"tx.beamwidth": "10 deg"} | gain) for gain in ({}, {"tx.gain": "22 dBi"}))
    assert by_beam.reference_snr_db - stated.reference_snr_db == pytest.approx(2.91, abs=0.01)


@pytest.mark.parametrize("given", [{}, {"tx.beamwidth": "30 deg", "tx.gain": "25 dBi"}])
def test_a_horn_with_no_beam_or_an_impossible_gain_is_refused(given):
    with pytest.raises(lm.InputError, match="horn") as refusal:
        judged(given)
    assert refusal.value.key == "tx.gain"


@pytest.mark.parametrize(("distance", "is_near"), [("0.2 m", True), ("0.3 m", False)])
def test_a_horn_in_its_near_field_is_warned_of(distance, is_near):
    warnings = judged({"tx.gain": "25 dBi", "link.distance": distance}).warnings  # 16 mm wide, so 0.25 m
    assert any(each.code == "near-field" and "horn" in each.message for each in warnings) == is_near
