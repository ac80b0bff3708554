"""What weak streams say of the antennas' separation."""

import numpy as np

from losmimo_core.basics.arrays import Levels, Reals, decibels
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.world.layout import Layout

_PRODUCTS = np.linspace(0.02, 1.98, 99)  # of both ends' spacings, over the planned one
_FLOOR_DB = -10.0  # no modem reads an SNR below this
_MOST_PAIRS = 128 * 128


def snrs_db(streams: Streams) -> Levels:
    """Return the SNRs behind the plan's receiver, the strongest first."""
    return np.asarray(-np.sort(-decibels(streams.received)))


def misfit(measured: Levels, expected: Levels) -> float:
    """Return the root mean square difference [dB]."""
    return float(np.sqrt(np.mean((np.maximum(measured, _FLOOR_DB) - np.maximum(expected, _FLOOR_DB)) ** 2)))


def fitting_products(
    case: Case, layout: Layout, amplitudes: Reals, measured: Levels, callback: Callback
) -> list[tuple[float, float]]:
    """Return the product under the plan's and that over it which best give the SNRs, each with its misfit [dB].

    `amplitudes` are the channel's entries over the planned ones, as the levels tell them.
    """
    if min(map(len, layout.arrays)) < 2 or len(layout.tx) * len(layout.rx) > _MOST_PAIRS:
        return []
    middles = [array.positions.mean(axis=0) for array in layout.arrays]
    fits = []
    for number, product in enumerate(_PRODUCTS.tolist()):
        callback(Progress(number / len(_PRODUCTS), "Trying other spacings"))
        tx, rx = (
            middle + (array.positions - middle) * np.sqrt(product)
            for array, middle in zip(layout.arrays, middles, strict=True)
        )
        streams = Streams(case.radio, case.propagation.matrix(tx, rx) * amplitudes, case.snr)
        fits.append((product, misfit(measured, snrs_db(streams)[-len(measured) :])))
    half = len(fits) // 2
    return [min(side, key=lambda fit: fit[1]) for side in (fits[:half], fits[half + 1 :])]


def in_words(products: list[float], layout: Layout) -> str:
    shares = " or ".join(f"{product:.2f}" for product in products)
    planned = layout.tx.closest[0] * layout.rx.closest[0]
    areas = " or ".join(f"{product * planned:.3g}" for product in products)
    return f"a product of the two ends' spacings {shares} times the plan's ({areas} m² against {planned:.3g} m²)"
