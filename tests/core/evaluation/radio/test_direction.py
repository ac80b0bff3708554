"""A hop with a data sheet: the budget, both directions, the wind and the cross-polar outage."""

import math
from dataclasses import replace

import numpy as np
import pytest

from losmimo_core import InputError, design, evaluate, make_plan
from losmimo_core.evaluation.availability.cross_polar import clear_air_percent, most_rain_db
from losmimo_core.evaluation.availability.multipath import Multipath, in_worst_month
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Promised
from losmimo_core.evaluation.radio.modems import modem_of
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.showing.budget import budget_table
from losmimo_core.showing.rigging.dishes import rigging
from losmimo_core.showing.summary import result_document, summary_rows
from losmimo_core.studies.link import study_link

ROWS = [("QPSK", 85.8, -85, 24), ("16-QAM", 169.9, -78, 22), ("64-QAM", 268.1, -70, 20), ("1024-QAM", 450, -58, 16)]
CLIMATE = {
    "environment.rain_rate_001": "32 mm/h",
    "environment.geoclimatic_factor": 5e-4,
    "environment.dn75": 25,
    "environment.required_availability": "99.9 %",
}


def sheet(rows):
    return [{"name": n, "rate": f"{r} Mbit/s", "threshold": f"{t} dBm", "power": f"{p} dBm"} for n, r, t, p in rows]


def at_both_ends(**values):
    return {f"{end}.{name}": value for end in ("tx", "rx") for name, value in values.items()}


def judged(values):
    plan = make_plan({key: value for key, value in values.items() if value is not None})
    return evaluate(plan, design(plan))


def hop(share=1.0, **changes):
    spacing = share * math.sqrt(299792458 / 18e9 * 12e3 / 2)
    ends = at_both_ends(elements=[1, 2], spacing=f"{spacing} m", height="60 m", pattern="dish", gain="39 dBi")
    link = {"link.frequency": "18 GHz", "link.distance": "12 km", "radio.polarisation": "dual"}
    return judged({**link, **ends, "design.method": "fixed", "mode": sheet(ROWS), **changes})


def lines(result):
    return {row[0]: row[1:-1] for row in budget_table(result).rows}


def test_the_budget_agrees_with_a_pathloss_report():
    places = {
        "site.tx_latitude": "12 00 15.00 N",
        "site.tx_longitude": "007 54 24.00 W",
        "site.tx_ground": "368.0 m",
        "site.rx_latitude": "11 59 39.00 N",
        "site.rx_longitude": "007 54 42.60 W",
        "site.rx_ground": "349.6 m",
    }
    ends = at_both_ends(elements=1, height="20 m", pattern="dish", gain="34.3 dBi", feeder_loss="1.7 dB")
    air = {"link.frequency": "23 GHz", "environment.gas": True, "environment.temperature": "28 °C"}
    budget = lines(judged({**places, **ends, **air, "mode": sheet([("16-QAM", 74, -82.5, 13)])}))
    report = {"Free space": -121.58, "Gas": -0.24, "Level, weakest pair": -43.62, "Fade margin": 38.88, "EIRP": 45.6}
    assert {name: budget[name][0] for name in report} == pytest.approx(report, abs=0.05)


def test_the_budget_agrees_with_a_comsearch_report():
    ends = at_both_ends(elements=1, height="60 m", pattern="dish") | {"tx.gain": "38.5 dBi", "rx.gain": "40.8 dBi"}
    link = {"link.frequency": "11.2 GHz", "link.distance": "18.927 km", "radio.polarisation": "dual"}
    budget = lines(judged({**ends, **link, "environment.gas": True, "mode": sheet([("QPSK", 50, -80, 29)])}))
    report = {"Free space": -138.97, "Gas": -0.32, "Level, weakest pair": -30.99}
    assert {name: budget[name][0] for name in report} == pytest.approx(report, abs=0.05)


@pytest.mark.parametrize(("share", "gain"), [(1, 3.01), (0.7071, 0), (0.5, -5.333)])
@pytest.mark.parametrize("stated", [{}, {"radio.bandwidth": "56 MHz", "radio.noise_figure": "9 dB"}])
def test_each_margin_is_the_level_and_the_mimo_gain_over_the_threshold(share, gain, stated):
    document = result_document(hop(share, **{"radio.field_margin": "2 dB"}, **stated))
    free_space = 20 * math.log10(4 * math.pi * 12e3 * 18e9 / 299792458)
    assert document["mimo_gain_db"] == pytest.approx(gain, abs=0.02)
    assert document["eirp_dbm"] == pytest.approx(24 + 39)
    for mode, (name, rate, threshold, power) in zip(document["modes"], ROWS[::-1], strict=True):
        level = power + 78 - free_space
        assert (mode["name"], mode["throughput_bps"]) == (name, pytest.approx(4e6 * rate, rel=1e-12))
        assert mode["level_dbm"] == pytest.approx(level, abs=0.02)
        assert mode["fade_margin_db"] == pytest.approx(level + gain - threshold - 2, abs=0.03)
    assert document["warnings"] == [] or share < 1


def test_a_mode_is_as_available_as_in_its_worse_direction():
    both = hop(**CLIMATE, **{"link.return_frequency": "19.56 GHz"})
    back = hop(**CLIMATE, **{"link.frequency": "19.56 GHz"})
    assert both.modes.modes[-1].fade_margin_db < hop(**CLIMATE).modes.modes[-1].fade_margin_db - 0.5
    for one, other in zip(both.modes.modes, back.modes.modes, strict=True):
        assert (one.availability_percent, one.level_dbm) == pytest.approx((other.availability_percent, other.level_dbm))
    assert lines(both)["Frequency"] == [18, 19.56]
    assert both.modes.mimo_gain_db == pytest.approx(back.modes.mimo_gain_db)


def test_a_design_holds_in_both_directions():
    """A spacing of high order suits one frequency and is dead at the other, 10 GHz up."""
    free = at_both_ends(spacing=None, height=None, min_height="20 m", max_height="50 m", min_spacing="2.1 m")
    band = {"link.frequency": "73 GHz", "link.return_frequency": "83 GHz", "link.distance": "600 m"}
    result = hop(**free, **band, **{"design.method": "auto"})
    assert min(way.mimo_gain_db(result.modes.budgeted) for way in result.modes.directions) > 2


def test_a_search_counts_the_promised_rate_as_the_modes_do():
    rates = set()
    for availability in ("99 %", "99.9 %", "99.97 %", "99.99 %"):
        changes = {"environment.required_availability": availability, "link.return_frequency": "19.56 GHz"}
        result = hop(**(CLIMATE | changes), **{"radio.xpif": "10 dB", "radio.xpd": "25 dB"})
        lowest = Judge(result.world).lowest([Promised(result.world)], *(a.positions for a in result.layout.arrays))
        assert lowest.figures["promised"] == pytest.approx(result.modes.rate_bps)
        rates.add(result.modes.rate_bps)
    assert len(rates) > 2


def test_sway_is_a_case_of_its_own():
    calm, windy = hop(**CLIMATE), hop(**CLIMATE, **at_both_ends(sway="1.5 deg"))
    loss = 2 * 12 * (1.5 / 1.88634) ** 2
    assert lines(windy)["Loss in the wind"] == pytest.approx([loss], abs=0.02)
    assert [mode.availability_percent for mode in windy.modes.modes] == [
        m.availability_percent for m in calm.modes.modes
    ]
    lax = CLIMATE | {"environment.required_availability": "90 %", "radio.field_margin": "6 dB"}
    assert hop(**lax).modes.promised.name == "1024-QAM"
    assert hop(**lax, **at_both_ends(sway="1.5 deg")).modes.promised.name == "64-QAM"


def test_cross_polar_outage_is_a_floor_for_the_high_modulations():
    assert clear_air_percent(162.524, 30, 20 - 30) == pytest.approx(5.537e-2, rel=1e-3)
    assert most_rain_db(18e9, 20 - 40) == pytest.approx(29.735, abs=1e-3)
    assert most_rain_db(38e9, -20) == math.inf
    leaky = hop(**CLIMATE, **{"radio.xpd": "30 dB"})
    fastest, occurrence = leaky.modes.modes[0], leaky.multipath.occurrence
    assert fastest.cross_polar_outage_percent == pytest.approx(clear_air_percent(occurrence, 30, 20 - 34.1))
    cancelled = hop(**CLIMATE, **{"radio.xpd": "30 dB", "radio.xpif": "60 dB"}).modes.modes[0]
    lost = cancelled.worst_month_percent - fastest.worst_month_percent
    assert lost == pytest.approx(fastest.cross_polar_outage_percent, rel=1e-3)
    assert fastest.worst_month_percent < fastest.availability_percent < cancelled.availability_percent
    assert hop(**CLIMATE, **{"radio.polarisation": "vertical"}).modes.modes[0].cross_polar_outage_percent is None


@pytest.mark.parametrize("depth", [3, 12, 25, 45, 65])
def test_the_worst_month_turns_back_into_the_year(depth):
    fading = Multipath(19, 60.0, None, ())
    assert in_worst_month(float(fading.year_percent(depth))) == pytest.approx(
        fading.worst_month_percent(depth), abs=0, rel=1e-6
    )


GENERIC = {"mode": None, "radio.tx_power": "26 dBm", "radio.bandwidth": "56 MHz", "radio.modulations": "generic"}


def test_the_budget_and_the_riggers_sheet_agree_and_two_dishes_double_the_rate():
    for result, line in ((hop(**GENERIC), "Level, weakest pair"), (hop(), "Level at full power")):
        assert lines(result)[line][0] == pytest.approx(rigging(result).rx[0].level_dbm, abs=0.02)
        *_, zero_forcing, one_pair = study_link(result, rain_curve=False).receivers.rows
        assert zero_forcing[2] == pytest.approx(2 * one_pair[2])


def test_only_generic_rates_are_called_gross():
    assert "gross" in dict(summary_rows(hop(**GENERIC)))["Generic rates"]
    assert "Generic rates" not in dict(summary_rows(hop()))


@pytest.mark.parametrize(
    ("key", "value"), [("radio.tx_power", "20 dBm"), ("radio.data_sheet", "a.csv"), ("link.return_frequency", "19 MHz")]
)
def test_what_contradicts_the_sheet_or_the_band_is_refused(key, value):
    with pytest.raises(InputError) as refusal:
        hop(**{key: value})
    assert refusal.value.key == key


def test_the_way_back_has_the_transposed_channel_and_a_sheets_streams_go_by_the_weakest():
    radio = replace(hop().world.radio, polarisations=("vertical",))
    weak_sender = np.array([[1, 0.1], [1, -0.1]], complex)
    out, back = (Streams(replace(radio, is_return=way), weak_sender, 2e4) for way in (False, True))
    assert out.received == pytest.approx([2e4, 200])
    assert back.received == pytest.approx([1e4 * 4 / 101] * 2)
    modem = modem_of(radio)
    slowest = modem.table[0]
    margins = modem.margins(out, np.array([slowest.bits, 2 * slowest.bits]))
    assert margins == pytest.approx([10 * math.log10(200) - slowest.snr_db] * 2)
    assert modem.efficiency(out) == pytest.approx(2 * modem.table[1].bits)


def test_precoding_from_three_dishes_to_two_keeps_each_transmitters_power():
    result = hop(**{"tx.elements": [1, 3], "radio.receiver": "svd", "link.return_frequency": "19 GHz"})
    assert [way.power_dbm() for way in result.modes.directions] == pytest.approx([24, 24])


def test_rain_alone_counts_the_cross_polar_limit_as_the_modes_do():
    result = hop(**CLIMATE, **{"radio.xpif": "0 dB", "environment.required_throughput": "1800 Mbit/s"})
    assert most_rain_db(18e9, -34.1) < result.modes.modes[0].fade_margin_db
    alone = study_link(result, rain_curve=False).availability
    assert alone.percent == pytest.approx(100 - result.modes.modes[0].rain_outage_percent)
