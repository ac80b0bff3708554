"""The link's modes: each rate, its fade margin, and for how much of the year rain and multipath leave it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from losmimo_core.basics.arrays import Indices, Levels, Reals, decibels
from losmimo_core.evaluation.availability.multipath import Multipath
from losmimo_core.evaluation.availability.outage import multipath_of, rain_outage
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.radio.modems import modem_of
from losmimo_core.evaluation.radio.modulations import (
    LinkMode,
    link_modes,
    rate_margins,
    stream_bits,
    stream_modulations,
)
from losmimo_core.evaluation.radio.receivers import sender_rows
from losmimo_core.world.layout import Layout
from losmimo_core.world.radio import Modulation
from losmimo_core.world.world import World

Bound = Literal["at least", "at most"] | None

MOST_STREAMS = 256


@dataclass(frozen=True)
class Mode:
    """The link carries `throughput_bps` until it fades by more than `fade_margin_db`.

    The percentages are of an average year, and None where the plan gives no climate for them. With a `bound`, the
    rain is outside the range of ITU-R P.530, and the availability is known only to be at least, or at most, this.
    """

    name: str
    throughput_bps: float
    fade_margin_db: float
    rain_outage_percent: float | None
    multipath_outage_percent: float | None
    bound: Bound

    @property
    def availability_percent(self) -> float | None:
        outages = [part for part in (self.rain_outage_percent, self.multipath_outage_percent) if part is not None]
        return max(100 - sum(outages), 0.0) if outages else None


@dataclass(frozen=True, eq=False)
class Modes:
    """`modes` run from the fastest down. `streams` are each stream's modulation in clear air, if it reaches one.

    `promised` is the fastest mode that keeps the required availability, if one is required and any mode does.
    """

    modes: tuple[Mode, ...]
    streams: tuple[Modulation | None, ...]
    stream_snrs_db: Levels
    promised: Mode | None
    multipath: Multipath | None
    rain_revision: int | None
    senders: Indices
    """The rows of the transmit antennas that send."""
    rate_bps: float
    """What the link is good for: the promised rate or, with no availability required, that in clear air."""

    @property
    def causes(self) -> list[str]:
        """What the availabilities count: "rain", "multipath", both or neither."""
        return ["rain"] * (self.rain_revision is not None) + ["multipath"] * (self.multipath is not None)

    @property
    def sources(self) -> str:
        """The methods behind the availabilities, such as "rain: ITU-R P.530-19"."""
        revisions = {"rain": self.rain_revision, "multipath": self.multipath and self.multipath.revision}
        return "; ".join(f"{cause}: ITU-R P.530-{revision}" for cause, revision in revisions.items() if revision)


def modes_of(judge: Judge, layout: Layout) -> Modes | None:
    """Return the link's modes, if it has any. Margins count from dry weather.

    Each margin is the least of that in the link as planned and in the worst of its range of k. With errors, it is
    the margin as built.
    """
    world, radio, climate = judge.world, judge.world.radio, judge.world.climate
    if not world.has_modes:
        return None
    judge, tx, rx = judge.dry(), layout.tx.positions, layout.rx.positions
    streams = [case.streams(tx, rx) for case in judge.fading_cases(tx, rx)]
    table, multipath = modem_of(radio).table, multipath_of(world, tx, rx)

    def as_built(rates: Reals) -> Levels:
        return judge.measure_as_built(lambda built: rate_margins(built.gram, radio.receiver, table, rates), layout)

    grams = np.array([each.gram for each in streams])
    steps = link_modes(grams, radio.receiver, table, as_built if world.errors.names else None)
    modes = tuple(_mode(world, step, multipath) for step in steps)
    as_planned = [each.received for each in streams[: len(judge.readings)]]
    snrs = min(as_planned, key=lambda received: float(stream_bits(received, table).sum()))
    promised = _promised(modes, climate.required_availability)
    counted = promised if climate.required_availability else next(iter(modes), None)
    return Modes(
        modes=modes,
        streams=tuple(stream_modulations(snrs, table)),
        stream_snrs_db=decibels(snrs),
        promised=promised,
        rate_bps=counted.throughput_bps if counted else 0.0,
        multipath=multipath,
        rain_revision=None if climate.rain_rate_001 is None else climate.rain_revision,
        senders=sender_rows(radio, len(layout.tx), len(layout.rx)),
    )


def _mode(world: World, step: LinkMode, multipath: Multipath | None) -> Mode:
    rain = rain_outage(world, step.fade_margin_db)
    bound: Bound = None if rain is None or rain.bound is None else "at least" if rain.bound == "at most" else "at most"
    fading = None if multipath is None else float(multipath.year_percent(step.fade_margin_db))
    throughput = step.bits * (world.radio.bandwidth or 0.0)
    return Mode(
        step.name(world.max_rank), throughput, step.fade_margin_db, rain.percent if rain else None, fading, bound
    )


def _promised(modes: Sequence[Mode], required: float | None) -> Mode | None:
    if required is None:
        return None
    certain = (mode for mode in modes if mode.bound != "at most")
    return next((mode for mode in certain if (mode.availability_percent or 0.0) >= 100 * required - 1e-9), None)
