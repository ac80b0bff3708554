"""A measured channel against the plan's: its figures, its faults, and what to do about each."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, decibels
from losmimo_core.basics.charts import HeatMap
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import Key, say
from losmimo_core.basics.tasks import Callback, Progress, blas_threads_for, silent
from losmimo_core.evaluation.merits import merits_of
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.evaluation.radio.terminals import Precoded
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.studies.acceptance.check import Check, Finding, Kind, LinkFigures
from losmimo_core.studies.acceptance.diagnosis import UNEXPLAINED, Diagnosis
from losmimo_core.studies.acceptance.fault_words import FaultWords
from losmimo_core.studies.acceptance.instructions import with_its_gain
from losmimo_core.studies.acceptance.levels import DEAD_DB, levels_of
from losmimo_core.studies.acceptance.model import Fault, Model
from losmimo_core.studies.acceptance.ports import best_gains, fitted
from losmimo_core.world.ends import ENDS
from losmimo_core.world.measurement import MeasuredChannel

_OF_THE_ECHOES = 0.5  # this much of their power may be left over too
_UNEVEN_POLARISATIONS_DB = 6.0
_FAINT_ECHO = 1e-3  # of the power
_UNEVEN_PORTS = 0.985  # of the rank
_ALWAYS_UNTOLD = "A move along the link, or a shift of a whole array, does not show in a channel."


def check_channel(design: Evaluation, measured: MeasuredChannel, callback: Callback = silent) -> Check:
    """The measurement's own scale is unknown, so it is set to give a sound pair of ports the planned level."""
    world, layout = design.world, design.layout
    shape = (len(layout.rx) * world.radio.ports, len(layout.tx) * world.radio.ports)
    if measured.matrix.shape != shape:
        sizes = (" × ".join(map(str, each)) for each in (measured.matrix.shape, shape))
        raise InputError(say("The measured channel has {} ports (receive × transmit), and the plan {}.", *sizes))
    if world.zone and ("rx.position" not in design.plan.entries or world.zone.turns):
        reason = say("missing. Say where the terminal stood for the measurement, and give {}.", Key("zone.heading"))
        raise InputError(reason, "rx.position")
    largest = np.abs(measured.matrix).max()
    if not 0 < largest < math.inf:
        raise InputError("The measured channel holds no signal: its values are all 0, or one is no number.")
    tick = partial(callback, Progress(0.5, "Trying the causes"))
    with blas_threads_for(math.prod(shape) * min(shape)):
        return _Judged(design, Model(world, layout, measured.frequency), measured.matrix / largest, tick).check(
            measured.source
        )


class _Judged:
    def __init__(self, design: Evaluation, model: Model, measured: ChannelMatrix, tick: Callable[[], None]) -> None:
        self._design, self._model, self._found = design, model, Diagnosis(model, measured, tick)
        self._best = best = self._found.best
        echo = min(math.sqrt(self._found.unknown_echo / min(measured.shape) * model.ports), 0.8)
        unsure_db = 20 * math.log10((1 + echo) / (1 - echo))
        self._levels = levels_of(measured, best.channel, model.ports, unsure_db)
        self._scale = 10 ** (-self._levels.usual_db.max() / 20)
        self._measured, self._words = measured, FaultWords(model)
        self._figures = self._figures_of(measured * self._scale)

    def check(self, source: str) -> Check:
        findings = [*self._of_the_ports("dead"), *map(self._of_a_fault, self._best.faults), *self._of_the_ports("weak")]
        if self._found.can_tell and self._best.left > UNEXPLAINED + _OF_THE_ECHOES * min(self._model.echo_share, 1):
            findings.append(Finding("unexplained", (), self._unexplained()))
        shortfall = self._uneven_gains() if all(finding.kind not in ("dead", "weak") for finding in findings) else ""
        remarks = (*self._remarks(), *filter(None, [shortfall]))
        detail = self._departures()
        return Check("channel", source, self._planned(), self._figures, tuple(findings), remarks, detail, shortfall)

    def _unexplained(self) -> str:
        if fitted(self._measured.conj(), self._found.as_planned.channel).left < UNEXPLAINED:
            return "The channel fits the plan with its phases' sign reversed. Check the analyser's convention."
        return (
            f"{self._best.left:.0%} of the measured power fits no cause that was tried. Check the ports' order, "
            "and look for an echo or an obstacle that the plan lacks, or for several faults at once."
        )

    def _uneven_gains(self) -> str:
        even = self._rank_of(self._best.channel)
        if not self._found.can_tell or (self._figures.effective_rank or 0.0) >= _UNEVEN_PORTS * even:
            return ""
        spread = max(float(np.ptp(levels)) for levels in self._levels.beside.values())
        return (
            f"The ports' gains differ by up to {spread:.0f} dB; with equal ones the rank would be {even:.2f}. "
            "Match the cables, or calibrate them out if they are the analyser's."
        )

    def _figures_of(self, channel: ChannelMatrix) -> LinkFigures:
        world = self._design.world
        streams = Streams(world.radio, channel, self._model.snr)
        served = Precoded(world.radio, streams.gains) if world.zone else streams
        figures = {merit.key: float(merit.of(served)) for merit in merits_of(world)}
        return LinkFigures(**figures, stream_snrs_db=decibels(streams.gains / len(streams.gains)))

    def _rank_of(self, channel: ChannelMatrix) -> float:
        return self._figures_of(channel).effective_rank or 0.0

    def _planned(self) -> LinkFigures:
        """A plan with echoes or errors has promised no more than its figures as built."""
        drawn = self._figures_of(self._model.link.matrix(*(array.positions for array in self._design.layout.arrays)))
        built = None if self._design.zone else self._design.as_built
        keys = [merit.key for merit in merits_of(self._design.world)] if built else []
        return replace(drawn, **{key: min(getattr(drawn, key), getattr(built, key)) for key in keys})

    def _with_gain(self, action: str, mended: ChannelMatrix) -> str:
        return with_its_gain(action, self._figures.effective_rank or 0.0, self._rank_of(mended))

    def _of_a_fault(self, fault: Fault) -> Finding:
        best, model = self._best, self._model
        mended = best.fit.applied(model.channel([each for each in best.faults if each is not fault], best.echoes))
        return self._words.finding(
            fault, best.faults, self._found.rivals[fault], partial(self._with_gain, mended=mended)
        )

    def _of_the_ports(self, kind: Kind) -> Iterator[Finding]:
        levels, fit, count = self._levels, self._best.fit, self._model.ports
        for end in ENDS:
            is_dead = levels.beside[end] <= -DEAD_DB
            low = np.flatnonzero(levels.is_low[end] & (is_dead == (kind == "dead")))
            for antenna in np.unique(low // count):
                ports = low[low // count == antenna]
                gains = np.array(fit.a if end == "rx" else fit.b)
                gains[ports] = np.median(np.abs(np.delete(gains, low)))
                mended = (replace(fit, a=gains) if end == "rx" else replace(fit, b=gains)).applied(self._best.channel)
                is_aimed = len(ports) == count and kind == "weak" and self._design.world.end(end).element.diameter > 0
                under = -levels.beside[end][ports].max()
                depth = "over 60" if under > 60 else f"{under:.0f}"
                action = f"{self._words.ports(end, ports)[0]} is {kind}, {depth} dB under the others"
                action += f": check its {'aim, ' * is_aimed}cable and connectors"
                yield Finding(kind, (self._words.antenna(end, ports[0]),), self._with_gain(action, mended))
        apart = float(np.ptp(levels.usual_db))
        if apart >= _UNEVEN_POLARISATIONS_DB and (apart >= DEAD_DB) == (kind == "dead"):
            name = "VH"[int(levels.usual_db.argmin())]
            yield Finding(
                kind,
                (),
                f"Polarisation {name} is {min(apart, 60):.0f} dB down on every path: check its radios at both ends.",
            )

    def _remarks(self) -> Iterator[str]:
        counts = [len(array) for array in self._model.layout.arrays]
        if not self._found.can_tell:
            yield "With one antenna at an end, only the ports' levels can be checked."
        elif max(counts) == 2:
            yield "With two antennas an end none can be singled out: a move or a swap shows as a distance, if at all."
        if self._found.unknown_echo > _FAINT_ECHO:
            yield "So few paths cannot part the echo from a small fault, so only a large one would be named."
        yield _ALWAYS_UNTOLD
        if any(array.spacing and len(array) > 2 for array in self._model.layout.arrays):
            yield "Where an even array repeats, cables that are all shifted on by one do not show."
        yield "The cables' loss is unknown, so the level is taken as planned."

    def _departures(self) -> HeatMap:
        """A faulty antenna's gain is fitted anew against the plan, and the others keep theirs, so nothing smears."""
        best, measured = self._best, self._measured
        is_local = all(fault.kind in ("moved", "swapped") for fault in best.faults)
        plan = self._model.channel([], best.echoes) if is_local else self._found.as_planned.channel
        fit = best.fit if is_local else self._found.as_planned.fit
        products, powers = measured * plan.conj(), np.abs(plan) ** 2
        if is_local and any(fault.end == "rx" for fault in best.faults):
            fit = replace(fit, a=best_gains(products, powers, fit.b))
        if is_local and any(fault.end == "tx" for fault in best.faults):
            fit = replace(fit, b=best_gains(products.T, powers.T, fit.a))
        percent = 100 * np.abs(measured - fit.applied(plan)) / np.sqrt(np.mean(np.abs(measured) ** 2))
        what = "port (V, H)" if self._model.ports == 2 else "antenna"
        rows, columns = (np.arange(1, count + 1) for count in measured.shape)
        levels = (0.0, max(float(percent.max()), 30.0))
        title = "Departure from the plan"
        return HeatMap(
            title, f"Transmit {what}", f"Receive {what}", "Of a path's field (%)", columns, rows, percent.T, levels
        )
