"""The link's modes: each rate, its fade margin, and for how much of the year rain and multipath leave it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from losmimo_core.basics.arrays import GramMatrix, Indices, Levels, decibels
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.gram import gram_matrix
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.evaluation.availability.modulations import (
    LinkMode,
    generic_modulations,
    link_modes,
    stream_modulations,
    stream_snrs,
)
from losmimo_core.evaluation.availability.multipath import FadingPath, Multipath, multipath_17, multipath_19
from losmimo_core.evaluation.availability.rain_fade import rain_paths
from losmimo_core.evaluation.budget import reference_snr
from losmimo_core.evaluation.ranges import readings
from losmimo_core.evaluation.worst_case import hardest_refractions
from losmimo_core.reading.modulations import Modulation
from losmimo_core.world.layout import Layout
from losmimo_core.world.radio import Radio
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

    @property
    def causes(self) -> list[str]:
        """What the availabilities count: "rain", "multipath", both or neither."""
        return ["rain"] * (self.rain_revision is not None) + ["multipath"] * (self.multipath is not None)

    @property
    def sources(self) -> str:
        """The methods behind the availabilities, such as "rain: ITU-R P.530-19"."""
        revisions = {"rain": self.rain_revision, "multipath": self.multipath and self.multipath.revision}
        return "; ".join(f"{cause}: ITU-R P.530-{revision}" for cause, revision in revisions.items() if revision)


def modulation_table(radio: Radio) -> Sequence[Modulation]:
    """Return the radio's own table, or else the generic one for its modem's gap and most bits."""
    return radio.modulations or generic_modulations(radio.modem_gap, radio.max_bits)


def sender_rows(radio: Radio, senders: int, receivers: int) -> Indices:
    """Return the transmit antennas that send. Without precoding each has its own streams, and spare ones are silent."""
    count = senders if radio.receiver == "svd" else min(senders, receivers)
    return np.linspace(0, senders - 1, count).round().astype(int)


def stream_gram(radio: Radio, propagation: Propagation, layout: Layout) -> GramMatrix:
    """Return H*H in SNRs, with the power shared equally among the streams."""
    tx, rx = layout.tx.positions, layout.rx.positions
    tx = tx[sender_rows(radio, len(tx), len(rx))]
    gram = gram_matrix(propagation.matrix(tx, rx))
    return np.asarray(gram * reference_snr(radio, propagation) / len(gram))


def table_throughput(radio: Radio, gram: GramMatrix) -> float:
    """Return the rate [bit/s] with each stream on the fastest modulation that it reaches."""
    reached = stream_modulations(stream_snrs(gram, radio.receiver), modulation_table(radio))
    return sum(modulation.bits for modulation in reached if modulation) * (radio.bandwidth or 0.0)


def multipath_of(world: World, layout: Layout) -> Multipath | None:
    climate, hop = world.climate, world.hop
    if hop is None:
        return None
    profile = hop.profile
    mean_ground = float(np.trapezoid(profile.ground, profile.distances)) / profile.length
    middles = hop.middles(layout.tx.positions, layout.rx.positions)
    path = FadingPath(profile.length, world.frequency, *middles, mean_ground, hop.latitude)
    if climate.geoclimatic_factor is not None and climate.dn75 is not None:
        return multipath_19(path, climate.geoclimatic_factor, climate.dn75)
    if climate.dn1 is not None and climate.terrain_roughness is not None:
        return multipath_17(path, climate.dn1, climate.terrain_roughness)
    return None


def modes_of(world: World, layout: Layout, callback: Callback = silent) -> Modes | None:
    """Return the modes of a hop, or of any link with a modulation table. Margins count from dry weather.

    Each margin is the least of that in the link as planned and in the worst of its range of k.
    """
    radio, climate = world.radio, world.climate
    is_wanted = radio.modulations or world.hop or climate.required_availability
    if not is_wanted or radio.bandwidth is None or world.max_rank > MOST_STREAMS:
        return None
    as_planned = [propagation_of(reading) for reading in readings(world)]
    hardest = [case for reading in readings(world) for case in hardest_refractions(reading, layout, callback)]
    grams = np.array([stream_gram(radio, case.without(Rain.name), layout) for case in (*as_planned, *hardest)])
    table, multipath = modulation_table(radio), multipath_of(world, layout)
    modes = tuple(_mode(world, step, multipath) for step in link_modes(grams, radio.receiver, table))
    snrs = stream_snrs(min(grams[: len(as_planned)], key=partial(table_throughput, radio)), radio.receiver)
    return Modes(
        modes=modes,
        streams=tuple(stream_modulations(snrs, table)),
        stream_snrs_db=decibels(snrs),
        promised=_promised(modes, climate.required_availability),
        multipath=multipath,
        rain_revision=None if climate.rain_rate_001 is None else climate.rain_revision,
        senders=sender_rows(radio, len(layout.tx), len(layout.rx)),
    )


def _mode(world: World, step: LinkMode, multipath: Multipath | None) -> Mode:
    rain_outage: float | None = None
    bound: Bound = None
    if (rate := world.climate.rain_rate_001) is not None:
        paths = rain_paths(world.setting, rate, world.climate.rain_revision)
        worst = max(paths, key=lambda path: float(path.loss_db(0.01))).exceedance(step.fade_margin_db)
        rain_outage = worst.percent
        bound = worst.bound and ("at least" if worst.bound == "at most" else "at most")
    fading = None if multipath is None else float(multipath.year_percent(step.fade_margin_db))
    throughput = step.bits * (world.radio.bandwidth or 0.0)
    return Mode(step.name(world.max_rank), throughput, step.fade_margin_db, rain_outage, fading, bound)


def _promised(modes: Sequence[Mode], required: float | None) -> Mode | None:
    if required is None:
        return None
    certain = (mode for mode in modes if mode.bound != "at most")
    return next((mode for mode in certain if (mode.availability_percent or 0.0) >= 100 * required - 1e-9), None)
