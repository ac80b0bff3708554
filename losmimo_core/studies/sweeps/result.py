"""What a sweep has found, as a table and as a plot."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Cell, Chart, HeatMap, Series, Table
from losmimo_core.basics.messages import MethodName, say, titled
from losmimo_core.evaluation.radio.modems import throughput_label
from losmimo_core.studies.sweeps.axis import Axis

SWEEP_FIGURES = {
    "effective_rank": "Effective rank",
    "capacity_bps_hz": "Capacity (bit/s/Hz)",
    "effective_rank_amplitude": "Amplitude effective rank",
    "max_rank": "Most streams",
    "capacity_bound_bps_hz": "Capacity bound (bit/s/Hz)",
    "condition_number_db": "Condition number (dB)",
    "worst_orthogonality_db": "Worst orthogonality (dB)",
    "reference_snr_db": "Reference SNR (dB)",
    "throughput_bps": "Modem's or Shannon's rate (bit/s)",
    "gas_loss_db": "Gas loss (dB)",
    "rain_loss_db": "Rain loss (dB)",
    "tx_size_m": titled("Transmitter size"),
    "rx_size_m": titled("Receiver size"),
    "min_spacing_m": titled("Closest pair"),
}

ZONE_FIGURES = ("throughput_bps", "capacity_bps_hz", "effective_rank")


@dataclass(frozen=True, eq=False)
class Sweep:
    """Arrays have the shape (methods, points of the first axis[, points of the second]).

    `values` has one more axis, in the order of `SWEEP_FIGURES`.
    A point that is `done` but NaN has its entry in `reasons`.
    """

    axes: tuple[Axis, ...]
    methods: tuple[str, ...]
    is_frozen: bool
    has_modem: bool
    values: Array
    reasons: Array
    winners: Array
    done: Array
    has_zone: bool = False

    def copy(self) -> "Sweep":
        values, reasons, winners, done = (a.copy() for a in (self.values, self.reasons, self.winners, self.done))
        return replace(self, values=values, reasons=reasons, winners=winners, done=done)

    @property
    def is_complete(self) -> bool:
        return bool(self.done.all())

    def figure(self, name: str) -> Array:
        return self.values[..., list(SWEEP_FIGURES).index(name)]

    def table(self) -> Table:
        """Return a row for each finished point."""
        keys = [axis.key for axis in self.axes]
        rows: list[list[Cell]] = []
        for index in map(tuple, np.argwhere(self.done)):
            place = [float(axis.values[step]) for axis, step in zip(self.axes, index[1:], strict=True)]
            units = [axis.unit for axis in self.axes]
            numbers = [int(v) if v.is_integer() else v for v in (*place, *self.values[index].tolist())]
            rows.append([*numbers, self.methods[index[0]], self.winners[index], self.reasons[index], *units])
        return Table(
            "Sweep",
            [*keys, *SWEEP_FIGURES, "method", "designed_by", "unavailable", *(f"unit_of_{key}" for key in keys)],
            rows,
        )

    def plots(self, name: str) -> list[Chart | HeatMap]:
        """Return one chart with a curve a method or, over two keys, a map a method."""
        values, x = self.figure(name), self.axes[0]
        label = f"{throughput_label(self.has_modem)} (bit/s)" if name == "throughput_bps" else SWEEP_FIGURES[name]
        title = "layout frozen" if self.is_frozen else "designed anew at each point"
        if self.has_zone:
            title += ", in the zone's share"
        if len(self.axes) == 1:
            curves = [
                Series(MethodName(m), x.values, values[n], notes=self.reasons[n].tolist())
                for n, m in enumerate(self.methods)
            ]
            return [Chart(title.capitalize(), x.label, label, curves)]
        y = self.axes[1]
        return [
            HeatMap(say("{}, {}", MethodName(m), title), x.label, y.label, label, x.values, y.values, values[n])
            for n, m in enumerate(self.methods)
        ]
