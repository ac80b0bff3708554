"""A modem's readings against the plan: a dish, the path, or the separation."""

from dataclasses import dataclass, field, replace

import numpy as np

from losmimo_core.basics.arrays import Levels, Reals
from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.ensemble.case import Case
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.studies.acceptance.check import Check, Finding, LinkFigures, listed
from losmimo_core.studies.acceptance.modem_levels import (
    ACCURACY_DB,
    LOW_DB,
    echo_dip,
    low_dishes,
    pair_gains,
    planned_back_off,
    planned_levels,
    unread,
)
from losmimo_core.studies.acceptance.separation import fitting_products, in_words, misfit, snrs_db
from losmimo_core.world.measurement import Readings

_WEAK_STREAMS_DB = 3.0
_HEADER = ("Reading", "Planned", "Measured", "Difference (dB)")


@dataclass
class _Told:
    """What is known so far. `common_db` is all levels' excess over the plan, and `by_pair_db` (M, L) the dishes'."""

    by_pair_db: Levels
    common_db: float | None = None
    findings: list[Finding] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    rows: list[tuple[str, float | None, float, float]] = field(default_factory=list)

    def amplitudes(self, ports: int, common_db: float) -> Reals:
        return np.asarray(np.kron(10 ** ((self.by_pair_db + common_db) / 20), np.ones((ports, ports))))


def check_readings(design: Evaluation, readings: Readings, callback: Callback = silent) -> Check:
    """Name what a modem's levels and stream SNRs, read in clear air, show to be wrong."""
    if design.world.zone:
        raise InputError("Readings are compared with a fixed link, and a zone's terminal has no fixed place.")
    if not readings.levels and not readings.streams:
        raise InputError(f"{readings.source} holds no level and no stream's SNR.")
    radio, (tx, rx) = design.world.radio, design.layout.arrays
    case = Case(radio, propagation_of(design.world).without(Rain.name))
    streams = case.streams(tx.positions, rx.positions)
    planned, told = snrs_db(streams), _Told(np.zeros((len(rx), len(tx))))
    if len(readings.streams) > len(planned):
        counts = f"{len(readings.streams)} streams, and the plan has {len(planned)}"
        raise InputError(f"{readings.source} has {counts}. Give those of one direction.")
    allowed = planned_back_off(radio, planned)
    if readings.levels:
        _judge_levels(design, readings, told, allowed)
    backed_off = float(np.clip(-(told.common_db or 0.0), 0, allowed))
    if readings.streams:
        snrs = np.sort([snr for _, snr in readings.streams])[::-1]
        wanted = planned[-len(snrs) :]
        if told.common_db is None:
            backed_off = float(np.clip((wanted - snrs).min(), 0, allowed))
        _judge_streams(design, case, snrs + (backed_off if told.common_db is None else 0), told, callback)
        names = [name for name, _ in sorted(readings.streams, key=lambda stream: -stream[1])]
        told.rows += [
            _row(f"Stream {name} (dB)", *pair) for name, *pair in zip(names, wanted - backed_off, snrs, strict=True)
        ]
    else:
        lost = (told.common_db or 0.0) + backed_off
        amplitudes = told.amplitudes(radio.ports, lost if abs(lost) > ACCURACY_DB else 0.0)
        snrs = snrs_db(Streams(radio, streams.channel * amplitudes, case.snr)) - backed_off
        told.remarks.append("Levels alone cannot tell the separation: the rate takes it to be as planned.")
    if backed_off > ACCURACY_DB:
        told.remarks.append("Only readings at the radio's highest power can tell its back-off from a loss on the path.")
    # A modulation's threshold counts from the highest power, but SNRs are shown at the power that they were read at.
    tells_rank = radio.receiver == "svd" and bool(readings.streams)
    before = replace(_figures(design, planned, tells_rank), stream_snrs_db=planned - backed_off)
    missing = _missing(design, readings, len(planned))
    figures = LinkFigures() if missing else _figures(design, snrs + backed_off, tells_rank)
    measured = replace(figures, stream_snrs_db=snrs if readings.streams else None)
    if missing:
        told.remarks.append(f"The readings tell no rate, since {missing}.")
    findings, remarks, table = tuple(told.findings), tuple(told.remarks), Table("Readings", _HEADER, told.rows)
    assumed = "" if missing else _assumed(readings, backed_off, allowed, -(told.common_db or 0.0))
    return Check("readings", readings.source, before, measured, findings, remarks, table, "", missing, assumed)


def _missing(design: Evaluation, readings: Readings, streams: int) -> str:
    if readings.streams:
        return f"only {len(readings.streams)} of {streams} streams have an SNR" * (len(readings.streams) < streams)
    absent = unread(design, readings.levels)
    return f"no level was read for {listed(absent)}" if absent else ""


def _assumed(readings: Readings, backed_off: float, allowed: float, loss: float) -> str:
    sentences = [] if readings.streams else ["Levels alone do not prove the separation or the rank."]
    if round(backed_off, 1):
        sentences.append(
            f"The radio is assumed to have sent {backed_off:.1f} dB under its full power: "
            f"the planned modulation backs off by up to {allowed:g} dB."
        )
    if loss - backed_off > ACCURACY_DB:
        sentences.append(f"The levels are {loss - backed_off:.0f} dB lower than back-off can explain.")
    return " ".join(sentences)


def _judge_levels(design: Evaluation, readings: Readings, told: _Told, back_off: float) -> None:
    radio, planned = design.world.radio, planned_levels(design, readings)
    has_power = radio.tx_power is not None
    excess = np.array([level.dbm for level in readings.levels]) - planned.dbm
    is_clean = np.ones(len(excess), bool)
    for dish in low_dishes(readings.levels, excess, planned, has_power):
        told.findings.append(dish.finding)
        is_clean &= ~dish.own
        receivers, senders = np.array(planned.cells)[dish.own].T
        is_sender = dish.labels[0].startswith("TX")
        told.by_pair_db[np.s_[:, senders[0]] if is_sender else np.s_[receivers[0], :]] -= dish.loss_db
    common = float(np.median(excess[is_clean]))
    names = [f"{level.sender} to {level.hearer} {level.port}".strip() for level in readings.levels]
    backed_off = float(np.clip(-common, 0, back_off))
    shift = -backed_off if has_power else common
    for name, level, wanted in zip(names, readings.levels, planned.dbm + shift, strict=True):
        told.rows.append(_row(f"{name} (dBm)", wanted, level.dbm))
    reference = np.median((excess - planned.peak)[is_clean])
    if stray := np.flatnonzero(is_clean & (excess + planned.dip < reference - 1.5 * LOW_DB)).tolist():
        paths = listed([names[row] for row in stray])
        text = f"Low, though no one antenna explains it: {paths}. Read again, and look for something in that path."
        told.findings.append(Finding("unexplained", (), text))
    if planned.dip.max() > ACCURACY_DB:
        told.remarks.append(f"The echo can lower a level by {planned.dip.max():.0f} dB, and hide a fault of that size.")
    if not has_power:
        told.remarks.append("The plan has no power, so the levels are compared only with each other.")
        return
    told.common_db = common
    if np.median((excess + planned.dip)[is_clean]) < -max(LOW_DB, back_off + ACCURACY_DB):
        beyond = f", of which the radio's back-off explains {back_off:g} dB at most" if back_off else ""
        text = (
            f"The levels are all {-common:.0f} dB under the plan{beyond}. Look at the path: an obstacle, or rain. "
            "The readings cannot tell that from a lower power, or from a whole end off its aim."
        )
        told.findings.append(Finding("unexplained", (), text))
    elif reference > LOW_DB:
        told.remarks.append(f"The levels are {common:.0f} dB over the plan. Check its power and gains.")


def _judge_streams(design: Evaluation, case: Case, snrs: Levels, told: _Told, callback: Callback) -> None:
    layout, radio = design.layout, case.radio
    amplitudes = told.amplitudes(radio.ports, min(told.common_db or 0.0, 0.0))
    direct = Case(radio, case.propagation.without_echoes())
    channels = [each.propagation.matrix(layout.tx.positions, layout.rx.positions) for each in (case, direct)]
    both = [snrs_db(Streams(radio, channel * amplitudes, case.snr))[-len(snrs) :] for channel in channels]
    expected, weaker = np.min(both, axis=0), slice(len(snrs) // 2, None)
    shortfall = float((expected - snrs)[weaker].mean())
    if shortfall < _WEAK_STREAMS_DB + echo_dip(pair_gains(design, 0)[1]).mean():
        return
    fits = fitting_products(direct, layout, amplitudes, snrs, callback)
    best = min((error for _, error in fits), default=np.inf)
    products = [product for product, error in fits if error < min(best + 1, LOW_DB)]
    as_a_loss = misfit(snrs, expected + (snrs - expected).mean())
    weak = f"The weaker streams are {shortfall:.0f} dB under"
    if products and (told.common_db is not None or as_a_loss > best + ACCURACY_DB):
        text = (
            f"{weak} what the link's power should give, as with {in_words(products, layout)}. Measure both "
            "separations and the distance. Interference would read much the same."
        )
        told.findings.append(Finding("distance", (), text))
    elif told.common_db is None:
        separation = f", or {in_words(products, layout)}" if products else ""
        text = (
            f"{weak} the plan. These readings cannot tell whether the cause is a dish or the path{separation}. "
            "Next, read the level from each transmitter at each receiver, and add those to the readings."
        )
        told.findings.append(Finding("unexplained", (), text))
    else:
        text = f"{weak} what the levels should give, and no separation explains it. Look for interference."
        told.findings.append(Finding("unexplained", (), text))


def _row(name: str, planned: float, measured: float) -> tuple[str, float, float, float]:
    return name, round(float(planned), 1), round(float(measured), 1), round(float(measured - planned), 1) + 0.0


def _figures(design: Evaluation, snrs: Levels, tells_rank: bool) -> LinkFigures:
    """Only behind precoding are the streams' SNRs the channel's eigenvalues."""
    ratios, bandwidth = 10 ** (snrs / 10), design.world.radio.bandwidth
    rank = float(metrics.effective_rank(ratios)) if tells_rank else None
    rate = None if bandwidth is None else float(design.modem.at(ratios)) * bandwidth
    return LinkFigures(rank, float(metrics.spectral_efficiency(ratios)), rate, snrs)
