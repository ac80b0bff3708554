import math

import numpy as np
import pytest
from pytest import approx

from tests.helpers import WAVELENGTH, both, link, plain_channel, solved
from tests.support.plans import BUDGET


def test_two_pairs_in_dry_air_have_the_closed_forms_figures():
    result = solved(link(**both(elements=2, spacing=f"{math.sqrt(WAVELENGTH * 100 / 3)} m")))
    # The columns overlap by cos 60°, so the eigenvalues are 3 and 1.
    assert result.worst_orthogonality_db == approx(10 * math.log10(0.5), abs=1e-3)
    assert result.condition_number_db == approx(10 * math.log10(3), abs=1e-3)
    assert (result.gas_loss_db, result.rain_loss_db, result.blockage_loss_db) == (0, 0, 0)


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


def test_a_link_lost_in_the_air_still_has_finite_figures():
    result = solved(
        link(
            link__frequency="557 GHz",
            link__distance="20 km",
            environment__gas=True,
            tx__elements=2,
            rx__elements=2,
            **BUDGET,
        )
    )
    assert result.throughput_bps == pytest.approx(0)
    assert 1 <= result.effective_rank <= 2
