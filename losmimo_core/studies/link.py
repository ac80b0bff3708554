"""What a real link delivers: the budget, simple receivers, rain and availability."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array, Reals, decibels
from losmimo_core.basics.charts import Cell, Chart, Series, Table
from losmimo_core.basics.tasks import Callback, part_of, silent
from losmimo_core.basics.units import format_bit_rate
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.availability.modes import stream_gram
from losmimo_core.evaluation.availability.modulations import stream_modulations
from losmimo_core.evaluation.availability.rain import PERCENT_RANGE
from losmimo_core.evaluation.availability.rain_fade import RainFade
from losmimo_core.evaluation.band import Band
from losmimo_core.evaluation.budget import reference_snr
from losmimo_core.evaluation.modem import best_efficiency, has_modem_limits, modem_efficiency, throughput_label
from losmimo_core.pipeline.evaluating import Evaluation

_RAIN_RATES = np.array([0, 1, 2.5, 5, 10, 15, 20, 30, 40, 50, 65, 80, 100.0])


@dataclass(frozen=True)
class Availability:
    """`percent` of a year above `required` [bit/s]. `relation` is "=", or "<" or ">" at the edge of P.530's range."""

    percent: float
    relation: str
    required: float
    has_modem: bool
    revision: int

    def __str__(self) -> str:
        words = {"=": "", "<": "less than ", ">": "more than "}[self.relation]
        edge = "" if self.relation == "=" else " (the edge of that method's range)"
        bound = "" if self.has_modem else ", by Shannon's limit"
        return (
            f"Availability in rain alone (ITU-R P.530-{self.revision}){bound}: "
            f"at least {format_bit_rate(self.required)} for {words}{self.percent:.6g} % of the year{edge}."
        )


@dataclass(frozen=True)
class LinkStudy:
    """`remark` is the availability in words. It is empty where a table of modes says more, and nobody asked for it."""

    budget: Table
    receivers: Table
    rain: Chart | None
    availability: Availability | None
    remark: str = ""


def study_link(result: Evaluation, callback: Callback = silent, rain_curve: bool = True) -> LinkStudy:
    plan = result.plan
    budget = Table(
        "Link budget", ("Item", "Value", "Unit"), [(b.label, round(b.value, 2) + 0.0, b.unit) for b in result.budget]
    )
    receivers = _receivers(result)
    if plan.radio.bandwidth is None:
        return LinkStudy(budget, receivers, None, None)
    band = Band(result.world, result.layout, part_of(callback, 0.5, 0.5, "Rain"))
    availability = _availability(result, band)
    is_wanted = result.modes is None or plan.environment.required_throughput is not None
    remark = str(availability) if availability and is_wanted else ""
    return LinkStudy(budget, receivers, _rain_curve(result, band) if rain_curve else None, availability, remark)


def _rain_curve(result: Evaluation, band: Band) -> Chart:
    air = result.plan.environment
    # The rate of 0.01 % gets no mark: its cells are shorter than the path, so the curve would overstate its loss.
    marks = [(air.rain_rate, "this plan")] if air.rain_rate else []
    rates = np.union1d(_RAIN_RATES, [air.rain_rate, air.rain_rate_001 or 0.0])
    shannon, modem = np.transpose([band.throughput(Rain(rate)) for rate in rates])
    has_modem = has_modem_limits(result.world.radio)
    curves = [Series("Shannon's limit", rates, shannon / 1e9)]
    if has_modem:
        curves.append(Series("Modem", rates, modem / 1e9))
    title = f"{throughput_label(has_modem)} in rain"
    return Chart(title, "Rain on the whole path (mm/h)", "Bit rate (Gbit/s)", curves, marks)


def _availability(result: Evaluation, band: Band) -> Availability | None:
    air = result.plan.environment
    if air.rain_rate_001 is None:
        return None
    required = air.required_throughput or band.throughput(Rain(0.0))[1] / 2

    def survives(percent: float) -> bool:
        return band.throughput(RainFade(air.rain_rate_001 or 0.0, percent, air.rain_revision))[1] >= required

    rare, common = PERCENT_RANGE
    has_modem = has_modem_limits(result.world.radio)
    if survives(rare):
        return Availability(100 - rare, ">", required, has_modem, air.rain_revision)
    if not survives(common):
        return Availability(100 - common, "<", required, has_modem, air.rain_revision)
    for _ in range(14):
        middle = (rare * common) ** 0.5
        rare, common = (rare, middle) if survives(middle) else (middle, common)
    return Availability(round(100 - common, 4), "=", required, has_modem, air.rain_revision)


def _receivers(result: Evaluation) -> Table:
    """Each transmit antenna sends its own stream at equal power; spare ones, spread evenly, stay silent."""
    plan, layout = result.plan, result.layout
    propagation = propagation_of(result.world)
    snr = reference_snr(result.world.radio, propagation)
    gram = stream_gram(replace(result.world.radio, receiver="zero-forcing"), propagation, layout)
    pair_snr = snr * 10 ** (-result.blockage_loss_db / 10)  # one pair stands in the same shadows, on average

    def row(name: str, snrs: Array, efficiency: Reals | None = None) -> list[Cell]:
        weakest = float(decibels(snrs[snrs > 0].min(), -2000)) if snrs.any() else np.nan
        change = weakest - float(decibels(pair_snr, -2000))
        efficiency = modem_efficiency(result.world.radio, snrs) if efficiency is None else efficiency
        if table := result.world.radio.modulations:
            efficiency = np.array(sum(step.bits for step in stream_modulations(snrs, table) if step))
        rate = None if plan.radio.bandwidth is None else float(efficiency) * plan.radio.bandwidth / 1e9
        levels = [round(level, 2) + 0.0 for level in (weakest, change, change + float(decibels(len(snrs))))]
        return [name, float(metrics.spectral_efficiency(snrs)), rate, *levels]

    header = (
        "Receiver",
        "Shannon (bit/s/Hz)",
        "Modem (Gbit/s)" if has_modem_limits(result.world.radio) else "Shannon (Gbit/s)",
        "Weakest stream (dB)",
        "Gain, same total (dB)",
        "Gain, same each (dB)",
    )
    rows = [
        row("Water-filling", result.stream_snrs, best_efficiency(result.world.radio, result.stream_gains)),
        row("MMSE", metrics.linear_receiver_snrs(gram, regularised=True)),
        row("Zero-forcing", metrics.linear_receiver_snrs(gram, regularised=False)),
        row("One antenna pair", np.array([pair_snr])),
    ]
    if result.world.radio.modulations:
        rows[0][2] = None  # a table's rates are for equal power
    return Table("Gain over one pair: same power in total, or for each antenna", header, rows)
