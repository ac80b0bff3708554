import math

import pytest
from pytest import approx

from tests.helpers import link, solved
from tests.support.plans import BUDGET


def test_the_budget_of_two_polarisations_holds_the_larger_rain_loss():
    result = solved(link(link__distance="1 km", radio__polarisation="dual", environment__rain_rate="25 mm/h"))
    assert result.rain_loss_db == approx(4.6236, abs=1e-3)  # the itur package's; vertical is 3.8911


def test_one_pair_follows_friis():
    result = solved(link(**BUDGET, tx__feeder_loss="2 dB"))
    received = 20 + 30 + 25 - 2 - (32.4478 + 20 * math.log10(28e3) + 20 * math.log10(0.1))
    snr_db = received - (-173.975 + 80 + 7)
    assert result.reference_snr_db == pytest.approx(snr_db, abs=1e-3)
    assert result.throughput_bps == pytest.approx(1e8 * math.log2(1 + 10 ** (snr_db / 10)), rel=1e-4)
