"""Works out the link's modes, in each direction."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from losmimo_core.basics.arrays import Levels, Reals, decibels
from losmimo_core.evaluation.availability.mode import Bound, Mode, Modes, fastest_in_wind
from losmimo_core.evaluation.availability.outage import Weather
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.radio.direction import Direction, pair_loss_db, sway_loss_db
from losmimo_core.evaluation.radio.modems import stepped_modem
from losmimo_core.evaluation.radio.modulations import (
    LinkMode,
    link_modes,
    link_rates,
    stream_modulations,
)
from losmimo_core.evaluation.radio.receivers import sender_rows
from losmimo_core.world.layout import Layout

MOST_STREAMS = 256
_OF_THE_AVAILABILITY: dict[Bound, Bound] = {"at most": "at least", "at least": "at most", None: None}


def modes_of(judge: Judge, layout: Layout) -> Modes | None:
    """Return the link's modes, if it has any. Margins count from dry weather.

    Each margin is the least of that in the link as planned and in the worst of its range of k. With errors, it is
    the margin as built.
    """
    world, radio, climate = judge.world, judge.world.radio, judge.world.climate
    if not world.has_modes:
        return None
    modem = stepped_modem(radio)
    ways = [_OneWay(each, layout) for each in judge.dry().directions]
    grams = np.array([each.gram for each in ways[0].streams])
    rates = link_rates(grams, radio.receiver, modem.table, modem.in_step)
    margins = [way.margins(rates) for way in ways]
    directions = tuple(way.direction(rates, own) for way, own in zip(ways, margins, strict=True))
    modes = []
    for step in link_modes(grams, radio.receiver, modem.table, np.min(margins, axis=0), modem.in_step):
        row = np.searchsorted(rates, step.bits)
        each_way = [
            way.mode(replace(step, fade_margin_db=float(own[row])), direction)
            for way, own, direction in zip(ways, margins, directions, strict=True)
        ]
        modes.append(_worse(each_way))
    as_planned = [each.received for each in ways[0].streams[: len(judge.readings)]]
    snrs = min(as_planned, key=lambda received: float(modem.at(received)))
    promised = _promised(modes, climate.required_availability)
    counted = promised if climate.required_availability else fastest_in_wind(modes)
    return Modes(
        modes=tuple(modes),
        streams=tuple(stream_modulations(modem.counted(snrs), modem.table)),
        stream_snrs_db=decibels(snrs),
        promised=promised,
        multipath=ways[0].weather.multipath,
        rain_revision=None if climate.rain_rate_001 is None else climate.rain_revision,
        senders=sender_rows(radio, len(layout.tx), len(layout.rx)),
        rate_bps=counted.throughput_bps if counted else 0.0,
        directions=directions,
        table=modem.table,
    )


class _OneWay:
    """One direction of a layout, in the cases from which a fade counts."""

    def __init__(self, judge: Judge, layout: Layout) -> None:
        self._judge, self._layout, self._world = judge, layout, judge.world
        self._modem = stepped_modem(self._world.radio)
        tx, rx = layout.tx.positions, layout.rx.positions
        self.streams = [case.streams(tx, rx) for case in judge.fading_cases(tx, rx)]
        self.weather, self._sway_loss = Weather(self._world, tx, rx), sway_loss_db(self._world)

    def margins(self, rates: Reals) -> Levels:
        measure = partial(self._modem.margins, efficiencies=rates)
        if self._world.errors.names:
            return self._judge.measure_as_built(measure, self._layout)
        return np.asarray(np.min([measure(each) for each in self.streams], axis=0))

    def direction(self, rates: Reals, margins: Levels) -> Direction:
        count = self.streams[0].gram.shape[-1]
        alike = {step: float(margins[np.abs(rates - count * step.bits).argmin()]) for step in self._modem.table}
        loss = pair_loss_db(self._world, self._layout.tx.positions, self._layout.rx.positions)
        radio, (senders, hearers) = self._world.radio, map(len, self._layout.arrays)
        rows = sender_rows(radio, hearers, senders) if radio.is_return else sender_rows(radio, senders, hearers)
        return Direction(self._world, len(rows) * radio.ports, alike, loss)

    def _rate(self, step: LinkMode) -> float:
        radio = self._world.radio
        if radio.sheet:  # its own figure, to the last digit
            count, modulation = step.streams[0]
            return count * radio.sheet[self._modem.table.index(modulation)].rate
        return step.bits * (radio.bandwidth or 0.0)

    def mode(self, step: LinkMode, direction: Direction) -> Mode:
        fastest, slowest = step.streams[0][1], step.streams[-1][1]
        outage = self.weather.outage(step.fade_margin_db, fastest)
        return Mode(
            name=step.name(self._world.max_rank),
            throughput_bps=self._rate(step),
            fade_margin_db=step.fade_margin_db,
            rain_outage_percent=outage.rain.percent if outage.rain else None,
            multipath_outage_percent=outage.multipath,
            bound=_OF_THE_AVAILABILITY[outage.rain.bound if outage.rain else None],
            level_dbm=direction.level_dbm(fastest),
            worst_month_percent=None if outage.worst_month is None else 100 - outage.worst_month,
            cross_polar_outage_percent=outage.cross_polar,
            holds_in_wind=step.fade_margin_db >= self._sway_loss,
            slowest=slowest,
            is_return=self._world.radio.is_return,
        )


def _worse(each_way: Sequence[Mode]) -> Mode:
    """The higher frequency may have the stronger signal, and still lose more time to rain."""
    weaker = min(each_way, key=lambda mode: mode.fade_margin_db)
    rarer = min(each_way, key=lambda mode: (mode.availability_percent or 0.0, mode.fade_margin_db))
    return replace(
        rarer,
        fade_margin_db=weaker.fade_margin_db,
        level_dbm=weaker.level_dbm,
        is_return=weaker.is_return,
        holds_in_wind=all(mode.holds_in_wind for mode in each_way),
    )


def _promised(modes: Sequence[Mode], required: float | None) -> Mode | None:
    if required is None:
        return None
    certain = (mode for mode in modes if mode.bound != "at most" and mode.holds_in_wind)
    return next((mode for mode in certain if (mode.availability_percent or 0.0) >= 100 * required - 1e-9), None)
