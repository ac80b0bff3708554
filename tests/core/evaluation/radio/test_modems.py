import math
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize

from losmimo_core.evaluation.radio.modems import CurveModem
from losmimo_core.studies.link import study_link
from losmimo_core.studies.tolerance.target import Target
from tests.helpers import WAVELENGTH, link, plain_channel, solved
from tests.support.plans import TWO_AN_END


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


def test_a_table_of_modulations_is_a_modem_everywhere():
    Path("modes.csv").write_text("name,bits,snr_db\nQPSK,2,10\n16QAM,4,17\n")
    result = solved(link(**TWO_AN_END, radio__bandwidth="1 MHz", radio__modulations="modes.csv", radio__snr="40 dB"))
    study = study_link(result)
    assert result.throughput_bps == 8e6 == 1e9 * study.rain.series[-1].y[0] == 1e9 * study.receivers.rows[2][2]
    assert result.shannon_throughput_bps == pytest.approx(2e6 * math.log2(1 + 1e4), rel=1e-4)
    # Half the rate is QPSK on both streams.
    assert Target(result.world, result.layout).fade_margin == pytest.approx(40 - 10, abs=0.1)


def test_a_modem_has_its_gap_and_its_highest_modulation():
    plan = link(radio__bandwidth="1 MHz", radio__modem_gap="10 dB")
    assert solved(plan).throughput_bps == pytest.approx(1e6 * math.log2(11))
    capped = solved(plan.with_values({"radio.max_bits": 2}))
    assert (capped.throughput_bps, capped.shannon_throughput_bps) == pytest.approx((2e6, 1e6 * math.log2(101)))
