import numpy as np
import pytest

from losmimo_core.evaluation.radio.fades import bits_in_fades
from losmimo_core.evaluation.radio.modems import CurveModem


@pytest.mark.parametrize("streams", [1, 2, 4, 8])
def test_the_quick_rates_are_the_modems_own(streams):
    gains = -np.sort(-(10 ** np.random.default_rng(0).uniform(-2, 7, (300, streams))))
    gains[0, -1] = 0
    modem, fades = CurveModem(4.0, 10), np.array([0.0, 12.0, 40.0])
    for fade, bits in zip(fades, bits_in_fades(gains / modem.gap, 10, fades), strict=True):
        assert bits == pytest.approx(modem.smooth(gains * 10 ** (-fade / 10)), abs=1e-6)
