"""What a real link delivers: the budget, simple receivers, rain and availability."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals, decibels
from losmimo_core.basics.charts import Cell, Chart, Series, Table
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, part_of, silent
from losmimo_core.basics.units import format_bit_rate
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.availability.in_rain import RainAvailability, rain_availability
from losmimo_core.evaluation.ensemble.case import case_of
from losmimo_core.evaluation.figures import rates_of
from losmimo_core.evaluation.judge import Judge
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.budget import budget_table
from losmimo_core.showing.hop import cut_percent, mode_tables
from losmimo_core.showing.zone import of_the_sample, sample_note

_RAIN_RATES = np.array([0, 1, 2.5, 5, 10, 15, 20, 30, 40, 50, 65, 80, 100.0])


@dataclass(frozen=True)
class LinkStudy:
    """`remark` is the availability in words. It is empty where a table of modes says more, and nobody asked for it."""

    budget: Table
    receivers: Table | None
    rain: Chart | None
    availability: RainAvailability | None
    remark: str = ""
    streams: Table | None = None


def study_link(result: Evaluation, callback: Callback = silent, rain_curve: bool = True) -> LinkStudy:
    plan = result.plan
    budget = budget_table(result)
    if result.zone:  # its streams are precoded, so simple receivers say nothing of it
        budget = replace(budget, title=of_the_sample(result, budget.title))
        return LinkStudy(budget, None, None, None, sample_note(result))
    receivers = _receivers(result)
    if plan.radio.bandwidth is None:
        return LinkStudy(budget, receivers, None, None)
    step = part_of(callback, 0.5, 0.5, "Rain")
    availability = rain_availability(result.world, result.layout, step)
    is_wanted = result.modes is None or plan.environment.required_throughput is not None
    remark = _in_words(result, availability) if availability and is_wanted else ""
    rain, streams = _rain_curve(result, step) if rain_curve else None, next(iter(mode_tables(result)), None)
    return LinkStudy(budget, receivers, rain, availability, remark, streams)


def _in_words(result: Evaluation, found: RainAvailability) -> str:
    words = {"=": "", "<": "less than ", ">": "more than "}[found.relation]
    edge = "" if found.relation == "=" else " (the edge of that method's range)"
    bound = "" if result.modem.has_limits else ", by Shannon's limit"
    return (
        f"Availability in rain alone (ITU-R P.530-{result.world.climate.rain_revision}){bound}: "
        f"at least {format_bit_rate(found.required)} for {words}{cut_percent(found.percent):.6g} % of the year{edge}."
    )


def _rain_curve(result: Evaluation, callback: Callback) -> Chart:
    air = result.plan.environment
    # The rate of 0.01 % gets no mark: its cells are shorter than the path, so the curve would overstate its loss.
    marks = [(air.rain_rate, "this plan")] if air.rain_rate else []
    rain = np.union1d(_RAIN_RATES, [air.rain_rate, air.rain_rate_001 or 0.0])
    found = [rates_of(result.world.with_effects(Rain(rate)), result.layout, callback) for rate in rain]
    curves = [Series("Shannon's limit", rain, np.array([rates["shannon"] for rates in found]) / 1e9)]
    if result.modem.has_limits:
        curves.append(Series("Modem", rain, np.array([rates["throughput"] for rates in found]) / 1e9))
    return Chart(
        say("{} in rain", result.modem.label), "Rain on the whole path (mm/h)", "Bit rate (Gbit/s)", curves, marks
    )


def _receivers(result: Evaluation) -> Table:
    """Each transmit antenna sends its own stream at equal power; spare ones, spread evenly, stay silent."""
    world, modem, tx, rx = result.world, result.modem, result.layout.tx.positions, result.layout.rx.positions

    def behind(receiver: str) -> Gains:
        cases = Judge(replace(world, radio=replace(world.radio, receiver=receiver))).readings
        return min((case.streams(tx, rx).received for case in cases), key=lambda snrs: float(modem.at(snrs)))

    at_equal_power = {"MMSE": behind("mmse"), "Zero-forcing": behind("zero-forcing")}
    # One pair has both polarisations too, in the same shadows on average.
    ports, streams = world.radio.ports, len(at_equal_power["MMSE"])
    port_snr = case_of(world).snr * 10 ** (-result.blockage_loss_db / 10) / ports
    # A data sheet's transmitters cannot take over the power of the others.
    one_pair = np.full(ports, port_snr * ports / streams if world.radio.sheet else port_snr)

    def row(name: str, snrs: Gains, efficiency: Reals | None) -> list[Cell]:
        weakest = float(decibels(snrs[snrs > 0].min(), -2000)) if snrs.any() else np.nan
        change = 0.0 if snrs is one_pair else weakest - float(decibels(port_snr, -2000))
        width = world.radio.bandwidth
        rate = None if width is None or efficiency is None else float(efficiency) * width / 1e9
        at_equal_each = change + float(decibels(len(snrs) / ports))
        levels = [round(level, 2) + 0.0 for level in (weakest, change, at_equal_each)]
        return [name, float(metrics.spectral_efficiency(snrs)), rate, *levels]

    header = (
        "Receiver",
        "Shannon (bit/s/Hz)",
        "Modem (Gbit/s)" if modem.has_limits else "Shannon (Gbit/s)",
        "Weakest stream (dB)",
        "Gain, same total (dB)",
        "Gain, same each (dB)",
    )
    at_equal_power["One antenna pair"] = one_pair
    rows = [row("Water-filling", result.stream_snrs, None if modem.has_steps else modem.smooth(result.stream_gains))]
    rows += [row(name, snrs, modem.at(snrs)) for name, snrs in at_equal_power.items()]
    return Table("Gain over one pair: same power in total, or for each antenna", header, rows)
