import math
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize

import losmimo_core as lm
from losmimo_core.evaluation.radio.modems import CurveModem
from losmimo_core.showing.summary import mounting_rows, summary_rows
from losmimo_core.studies.link import study_link
from losmimo_core.studies.tolerances.allowance import allowance
from losmimo_core.studies.tolerances.target import Target
from tests.helpers import WAVELENGTH, C, link, plain_channel, solved

PAIRS = {"tx__elements": 2, "rx__elements": 2}
DISHES = {"tx__face_far_end": True, "rx__face_far_end": True}


def test_power_that_a_full_stream_cannot_use_goes_to_the_next():
    # 15/1000 of the power fills the first stream's 4 bits; the second then has an SNR of 9.85.
    gains = np.array([1000.0, 10.0])
    assert CurveModem(None, 4).powers(gains) == pytest.approx([0.015, 0.985])
    assert CurveModem(None, 4).smooth(gains) == pytest.approx(4 + math.log2(10.85))


@pytest.mark.parametrize(("gap", "bits"), [(6, 7), (3, None), (None, 2), (9, 0.5)])
def test_the_modems_allocation_is_the_optimum(gap, bits):
    gains = -np.sort(-(10 ** np.random.default_rng(1).uniform(0, 3.5, (6, 4))))
    found = CurveModem(gap, bits).smooth(gains)
    for row, rate in zip(gains / 10 ** ((gap or 0) / 10), found, strict=True):
        best = minimize(
            lambda powers, row=row: -np.log2(1 + powers * row).sum(),
            np.zeros(4),
            bounds=[(0, min((2 ** (bits or 60) - 1) / gain, 1)) for gain in row],
            constraints={"type": "ineq", "fun": lambda powers: 1 - powers.sum()},
            tol=1e-12,
        )
        assert rate == pytest.approx(-best.fun, abs=1e-5)


@pytest.mark.parametrize("gains", [[0, 0], [1e-90, 1e-95], [1e30, 0], [5.0]])
def test_extreme_channels_never_take_more_than_all_the_power(gains):
    powers = CurveModem(6, 32).powers(np.array(gains, float))
    assert powers.min() >= 0
    assert 0 < powers.sum() <= 1 + 1e-12


@pytest.mark.parametrize("snr", range(5, 60, 6))
def test_the_modem_is_never_below_zero_forcing_or_equal_power(snr):
    limits = {"radio__modem_gap": "5 dB", "radio__max_bits": 6, "radio__bandwidth": "1 MHz", "radio__snr": f"{snr} dB"}
    result = solved(link(tx__elements=3, rx__elements=4, tx__spacing="0.35 m", rx__spacing="0.35 m", **limits))
    channel = plain_channel(result.layout.tx.positions, result.layout.rx.positions, WAVELENGTH)
    gram = channel.conj().T @ channel * (4 * np.pi * 100 / WAVELENGTH) ** 2 * 10 ** ((snr - 5) / 10) / 3
    rates = {row[0]: row[2] for row in study_link(result, rain_curve=False).receivers.rows}
    for snrs in (np.linalg.eigvalsh(gram), 1 / np.linalg.inv(gram).diagonal().real):
        rival = 1e6 * np.minimum(np.log2(1 + snrs), 6).sum()
        assert min(result.throughput_bps, 1e9 * rates["Water-filling"]) >= rival * (1 - 1e-7)


def test_shannons_figure_is_never_called_throughput(cli):
    plan = link(**PAIRS, radio__bandwidth="100 MHz", environment__rain_rate_001="30 mm/h")
    lm.save_plan(plan, "plan.toml")
    lm.export(solved(plan), "built.csv")
    chart = lm.sweep(plan, "link.distance=90m:100m:2").plots("throughput_bps")[0]
    for text in (
        cli("design", "plan.toml", "--budget").out,
        cli("survey", "plan.toml", "built.csv").out,
        chart.y_label,
    ):
        assert "Shannon's limit" in text
        assert not re.search("(?i)modem|throughput", text)
    assert "Modem throughput" in dict(summary_rows(solved(plan.with_values({"radio.max_bits": 8}))))


def test_a_table_of_modulations_is_a_modem_everywhere():
    Path("modes.csv").write_text("name,bits,snr_db\nQPSK,2,10\n16QAM,4,17\n")
    result = solved(link(**PAIRS, radio__bandwidth="1 MHz", radio__modulations="modes.csv", radio__snr="40 dB"))
    study = study_link(result)
    assert result.throughput_bps == 8e6 == 1e9 * study.rain.series[-1].y[0] == 1e9 * study.receivers.rows[2][2]
    assert result.shannon_throughput_bps == pytest.approx(2e6 * math.log2(1 + 1e4), rel=1e-4)
    # Half the rate is QPSK on both streams.
    assert Target(result.world, result.layout).fade_margin == pytest.approx(40 - 10, abs=0.1)


def test_the_reports_aim_is_the_profiles():
    ground = {"site.tx_ground": "100 m", "site.rx_ground": "700 m", "site.k_factor": 0.8}
    plan = link(link__distance="30 km", tx__height="60 m", rx__height="20 m", **DISHES).with_values(ground)
    expected = np.degrees(list(solved(plan).path.elevations.values()))
    for label in ("Aim at the far end", "Its face"):
        assert tilts(plan, label) == pytest.approx(expected, abs=0.0015)


def tilts(plan, label):
    result = solved(plan)
    texts = [dict(mounting_rows(result, array))[label] for array in result.layout.arrays]
    found = [re.search(r"([0-9.]+)° (up|down)", text) for text in texts]
    return [float(match[1]) * (1 if match[2] == "up" else -1) if match else 0 for match in found]


@pytest.mark.parametrize("label", ["Its face", "Aim at the far end"])
@pytest.mark.parametrize("rise", [0, 300])
@pytest.mark.parametrize("on_map", [False, True])
def test_tilts_count_from_each_ends_own_horizon(label, rise, on_map):
    places = {"site.tx_latitude": "45, 7", "site.rx_latitude": "45.35993, 7"}
    places |= {"site.tx_altitude": "50 m", "site.rx_altitude": f"{50 + rise} m"}
    heights = {"link.distance": "40 km", "link.azimuth": "70 deg", "tx.height": "50 m", "rx.height": f"{50 + rise} m"}
    plan = link(**DISHES).with_values(places if on_map else heights)
    # ITU-R P.530: the slope between the antennas, less d / 2a.
    expected = [math.degrees(math.atan(slope - 40 / (2 * 6371 * 4 / 3))) for slope in (rise / 4e4, -rise / 4e4)]
    assert tilts(plan, label) == pytest.approx(expected, abs=0.0015)


def test_a_short_link_keeps_its_plain_angles():
    assert tilts(link(), "Its face") == [0, 0]
    assert tilts(link(link__elevation="30 deg", **DISHES), "Its face") == pytest.approx([30, -30], abs=0.002)


def test_the_fade_margin_is_where_the_needed_throughput_is_left():
    needs = {"environment__required_throughput": "4 Mb/s", "environment__rain_rate_001": "30 mm/h"}
    plan = link(radio__snr="50 dB", radio__bandwidth="1 MHz", radio__modem_gap="5 dB", radio__max_bits=10, **needs)
    assert Target(plan.world, lm.design(plan)).fade_margin == pytest.approx(45 - 10 * math.log10(15), abs=0.02)


def test_tolerances_keep_the_throughput_in_a_fade_and_stay_within_good_workmanship():
    plan = lm.load_plan("microwave-hop")
    layout = lm.design(plan)
    allowed = allowance(plan, layout)
    assert allowed.position <= 0.1
    assert allowed.distance <= 50
    # At the margin the capacity of a link that is weaker by the gap is what the modem carries.
    faded = f"{24 - 5 - allowed.fade_margin} dBm"

    def share_kept(factor):
        errors = {"position": f"{allowed.position / 2} m", "distance": f"{allowed.distance / 2} m", "seed": 7}
        errors |= dict.fromkeys(("rotation", "tilt"), f"{factor * allowed.aim / 2} rad")
        spread = lm.tolerance(plan.with_values({"tolerance": errors, "radio.tx_power": faded}), layout)
        return (spread.samples["capacity_bps_hz"] >= 0.95 * spread.nominal["capacity_bps_hz"]).mean()

    assert share_kept(1) >= 0.95 > share_kept(1.25)
    assert allowed.is_buildable
    assert "under 0.02 mm" in str(replace(allowed, position=3e-7))
    assert "Nobody can build" in str(replace(allowed, aim=0.0))


def test_tolerances_keep_the_streams_at_a_high_snr():
    plan = lm.load_plan("paper-upa", {"radio.snr": "140 dB", "tx.spacing": "10 mm", "tolerance.keep": "99 %"})
    layout = lm.design(plan)
    allowed = allowance(plan, layout)
    errors = {"position": f"{allowed.position / 2} m", "distance": f"{allowed.distance / 2} m", "seed": 7}
    ranks = lm.tolerance(plan.with_values({"tolerance": errors}), layout).statistics("effective_rank")
    assert ranks["p05"] >= 0.99 * ranks["nominal"]


def test_the_band_is_averaged_over_its_own_frequencies():
    # Two pairs that are orthogonal at the carrier are not so at the edges of a wide band.
    spacing = f"{math.sqrt(WAVELENGTH * 50)} m"
    result = solved(link(**PAIRS, tx__spacing=spacing, rx__spacing=spacing, radio__bandwidth="20 GHz"))
    frequencies = 28e9 + 20e9 * (np.arange(2000) + 0.5 - 1000) / 2000
    overlap = np.abs(np.cos(np.pi * 50 * WAVELENGTH / (100 * C / frequencies)))
    gains = 200 * np.array([1 + overlap, 1 - overlap])
    level = (1 + (1 / gains).sum(axis=0)) / 2
    expected = 20e9 * np.log2(level * gains).sum(axis=0).mean()
    assert result.throughput_bps == pytest.approx(expected, rel=1e-4)
    assert expected < 0.995 * 20e9 * result.capacity_bps_hz


@pytest.mark.parametrize(("snr", "streams"), [(20, 4), (0, 2), (-10, 1)])
def test_the_bound_spreads_the_received_power_over_the_best_number_of_streams(snr, streams):
    result = solved(
        link(tx__elements=4, rx__elements=4, tx__spacing="9 mm", rx__spacing="9 mm", radio__snr=f"{snr} dB")
    )
    expected = streams * math.log2(1 + 16 * 10 ** (snr / 10) / streams**2)
    assert result.capacity_bound_bps_hz == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("senders", "receivers"), [(2, 5), (5, 2)])
@pytest.mark.parametrize("ports", [1, 2])
def test_equal_power_is_shared_among_all_transmit_ports(senders, receivers, ports):
    arrays = {"tx__elements": senders, "rx__elements": receivers, "tx__spacing": "0.3 m", "rx__spacing": "0.4 m"}
    result = solved(link(**arrays, radio__polarisation="dual" if ports == 2 else "vertical"))
    channel = plain_channel(result.layout.tx.positions, result.layout.rx.positions, WAVELENGTH)
    gram = channel @ channel.conj().T * (4 * np.pi * 100 / WAVELENGTH) ** 2
    expected = ports * np.log2(np.linalg.det(np.eye(receivers) + 100 / (senders * ports) * gram).real)
    assert result.capacity_equal_power_bps_hz == pytest.approx(expected, rel=1e-5)


def test_the_papers_table_says_why_the_plots_are_higher(cli):
    assert "only a local optimum" in cli("paper", "--only", "table_2").out
