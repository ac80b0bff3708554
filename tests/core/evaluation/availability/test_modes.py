import json
import math

import pytest
from pytest import approx

import losmimo_core as lm
from losmimo_core.cli.main import main
from losmimo_core.showing.summary import result_document
from tests.helpers import both, codes, keys, solved
from tests.support.hops import RAIN, dishes, high, hop
from tests.support.plans import RADIO, modes_of

RAIN_AT_28_GHZ = {"horizontal": (0.2051, 0.9679), "vertical": (0.1964, 0.9277)}  # k and α: P.838-3, table 5


CLIMATE = {"environment__dn1": -350, "environment__terrain_roughness": "20 m"}
MODEM = {"radio__bandwidth": "56 MHz", "radio__modulations": "generic", "radio__snr": "45 dB"}

MULTIPATH = keys(environment__dn1=-400, environment__terrain_roughness="20 m")


def rain_loss_db(percent, km, ghz, rate, k, alpha):
    """P.530, 2.4.1."""
    r = 1 / (0.477 * km**0.633 * rate ** (0.073 * alpha) * ghz**0.123 - 10.579 * (1 - math.exp(-0.024 * km)))
    c0 = 0.12 + 0.4 * math.log10(ghz / 10) ** 0.8
    c1, c2, c3 = 0.07**c0 * 0.12 ** (1 - c0), 0.855 * c0 + 0.546 * (1 - c0), 0.139 * c0 + 0.043 * (1 - c0)
    return k * rate**alpha * km * r * c1 * percent ** -(c2 + c3 * math.log10(percent))


@pytest.mark.parametrize(
    ("polarisation", "worse"), [("dual", "horizontal"), ("horizontal", "horizontal"), ("vertical", "vertical")]
)
def test_a_mode_is_lost_to_rain_when_its_worse_polarisation_is(polarisation, worse):
    plan = hop(5, (40, 40), 28, radio__polarisation=polarisation, environment__rain_rate_001="42 mm/h", **RADIO)
    modes = [mode for mode in modes_of(plan) if 0.001 < mode["rain_outage_percent"] < 1]
    assert len(modes) >= 3
    for mode in modes:
        loss = rain_loss_db(mode["rain_outage_percent"], 5, 28, 42, *RAIN_AT_28_GHZ[worse])
        assert loss == approx(mode["fade_margin_db"], rel=2e-3)


def test_each_mode_has_its_margin_and_its_availability():
    document = result_document(solved(hop(**dishes(24.4864), **MODEM, **CLIMATE)))
    assert document["multipath_occurrence_percent"] == approx(20.5912, rel=1e-3)
    assert document["rx"]["heights_m"] == approx([60 - 12.2432, 60 + 12.2432])
    assert document["throughput_bps"] == 24 * 56e6
    fastest, *_, slowest = document["modes"]
    # Half the power to each stream, and 3 dB from two receive antennas.
    assert (fastest["name"], fastest["fade_margin_db"]) == ("4096-QAM", approx(45 - 40.1, abs=0.01))
    assert (slowest["name"], slowest["throughput_bps"]) == ("QPSK", 4 * 56e6)
    worst_month = 20.5912 * 10 ** (-(45 - 8.8) / 10)
    assert 100 - slowest["availability_percent"] == approx((worst_month / 2.85) ** (1 / 0.87), rel=0.01)


@pytest.mark.parametrize(("revision", "loss"), [(17, 8.2452), (19, 14.1238)])
def test_a_margin_equal_to_the_rain_loss_is_there_for_the_rest_of_the_year(revision, loss):
    values = MODEM | {"radio__snr": f"{8.8 + loss} dB", "environment__rain_rate_001": "42 mm/h"}
    modes = solved(hop(60, (200, 200), 11, environment__rain_revision=revision, **values)).modes
    assert modes.modes[-1].availability_percent == approx(99.9, abs=1e-4)
    assert modes.sources == f"rain: ITU-R P.530-{revision}"


def test_the_promised_rate_is_the_fastest_that_keeps_the_availability():
    plan = hop(**dishes(24.4864), **MODEM, **CLIMATE, environment__required_availability="99.99 %")
    modes = solved(plan).modes
    row = modes.modes.index(modes.promised)
    assert modes.modes[row - 1].availability_percent < 99.99 <= modes.promised.availability_percent
    assert "unavailable" in codes(solved(plan.with_values({"radio.snr": "20 dB"})))


@pytest.mark.parametrize(
    ("ghz", "km", "climate", "left_out"),
    [
        (6, 50, RAIN, "multipath usually"),
        (23, 8, MULTIPATH, "rain usually"),
        (80, 2, RAIN, None),
        (6, 50, MULTIPATH, None),
        (11, 30, RAIN | MULTIPATH, None),
        (11, 30, {}, None),
    ],
)
def test_an_availability_says_what_it_leaves_out(ghz, km, climate, left_out):
    found = [each.message for each in solved(high(ghz, km, **climate)).warnings if each.code == "partial-availability"]
    assert [left_out in message for message in found] == [True] * bool(left_out)


def test_a_faster_mode_is_never_more_available_and_the_json_names_the_causes(capsys):
    climate = keys(environment__geoclimatic_factor=5e-5, environment__dn75=25, radio__tx_power="8 dBm") | RAIN
    lm.save_plan(high(6, 32, **climate | both(height="25 m")), "plan.toml")
    assert main(["design", "plan.toml", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    shares = [mode["availability_percent"] for mode in document["modes"]]
    assert document["multipath_occurrence_percent"] > 2000 and shares == sorted(shares) and len(shares) > 8
    assert (document["availability"]["causes"], document["availability_causes"]) == (["rain"], ["rain", "multipath"])


def test_the_generic_table_heeds_the_modems_limits():
    plan = high(6, 20, radio__max_bits=8, radio__modem_gap="6 dB")
    before, after = solved(plan), solved(plan.with_values({"radio.modulations": "generic"}))
    assert (after.modes.modes[0].name, after.throughput_bps) == ("256-QAM", 8 * 56e6)
    assert after.modes.modes[0].fade_margin_db == before.modes.modes[0].fade_margin_db
