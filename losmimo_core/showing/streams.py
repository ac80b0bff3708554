"""The plots of one evaluation."""

import numpy as np

from losmimo_core.basics.arrays import decibels
from losmimo_core.basics.charts import Chart, HeatMap, Series
from losmimo_core.evaluation import metrics
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.zone import of_the_sample


def eigenvalue_chart(result: Evaluation) -> Chart:
    numbers, gains = np.arange(1, result.max_rank + 1), result.stream_gains
    shares = [
        Series("Eigenvalue", numbers, 100 * gains / max(gains.sum(), 1e-300), "bars"),
        Series("Power, by water-filling", numbers, 100 * result.stream_powers, "points"),
    ]
    return Chart(of_the_sample(result, "Eigenvalues and power"), "Stream", "Share (%)", shares)


def stream_snr_chart(result: Evaluation) -> Chart:
    numbers, snrs = np.arange(1, result.max_rank + 1), result.stream_snrs
    in_use = Series("", numbers, np.where(snrs > 0, decibels(snrs), np.nan), "bars")
    title = of_the_sample(result, "Stream SNR") if result.zone else "SNR of the streams in use"
    return Chart(title, "Stream", "SNR (dB)", [in_use])


def capacity_chart(result: Evaluation) -> Chart:
    here = float(np.clip(result.reference_snr_db, -100, 200))
    levels = np.linspace(min(-10, here - 10), max(40, here + 10), 51)
    gains = result.stream_gains * 10 ** ((levels[:, None] - here) / 10)
    curves = [
        Series("Bound", levels, metrics.capacity_bound(gains), "dashed"),
        Series("This layout", levels, metrics.capacity(gains)),
    ]
    return Chart(
        of_the_sample(result, "Capacity against SNR"),
        "Reference SNR (dB)",
        "Capacity (bit/s/Hz)",
        curves,
        [(here, "this link")],
    )


def orthogonality_map(result: Evaluation, title: str = "Orthogonality ratio") -> HeatMap:
    end = "Transmit" if len(result.layout.tx) <= len(result.layout.rx) else "Receive"
    label = f"{end} {'port (V, H)' if result.plan.radio.polarisation == 'dual' else 'antenna'}"
    cells = len(result.orthogonality_db)
    numbers = 1 + np.arange(cells) * -(-result.max_rank // cells)
    return HeatMap(
        of_the_sample(result, title), label, label, "Ratio (dB)", numbers, numbers, result.orthogonality_db, (-30, 0)
    )
