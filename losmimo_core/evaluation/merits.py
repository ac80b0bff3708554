"""The figures that a layout is judged by. A search can aim at any in `MERITS`, and the plan then offers it."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from enum import IntEnum
from functools import cached_property
from typing import ClassVar

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals
from losmimo_core.basics.errors import Fix, InputError
from losmimo_core.basics.messages import say
from losmimo_core.channel.effects.polarisation import Polarisation
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.availability.outage import needed_margins
from losmimo_core.evaluation.radio.modems import Modem, TableModem, modem_of, stepped_modem
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.world.world import World

_NUDGE = 1e-6
_OUT_OF_REACH_DB = 150.0


class Needs(IntEnum):
    """How much of the radio a figure depends on."""

    NOTHING = 0
    POWER = 1
    MODEM = 2


class Merit(ABC):
    """A figure of one world's link. `gains` (..., n) are the streams' SNRs at the whole power, largest first."""

    name: ClassVar[str]
    """As an objective."""
    key: ClassVar[str]
    """As a result, and in JSON."""
    aim: ClassVar[str]
    """The objective in a planner's words."""
    needs: ClassVar[Needs]

    title: str
    """The figure, with the unit in which it is shown."""
    unit = 1.0
    is_smooth = True
    """Whether `guide` is the figure itself, so that the gains alone give it."""
    spans_band = False
    """Whether it is a mean over the radio's bandwidth."""
    ceiling = math.inf
    """No layout passes this."""

    def __init__(self, world: World) -> None:
        self.world = world

    def of(self, streams: Streams) -> Reals:
        return self.smooth(streams.gains)

    @abstractmethod
    def smooth(self, gains: Gains) -> Reals:
        """Return the figure or, where it has steps, a smooth stand-in."""

    def guide(self, gains: Gains) -> Reals:
        """Return what a search climbs on."""
        return self.smooth(gains)

    def slopes(self, gains: Gains) -> Reals:
        """Return the guide's derivative by each gain."""
        steps = _NUDGE * np.maximum(gains, 1e-6 * gains[..., :1] + 1e-100)
        nudged = gains[..., None, :] + steps[..., None] * np.eye(gains.shape[-1])
        return np.asarray((self.guide(nudged) - self.guide(gains)[..., None]) / steps)


class Rank(Merit):
    name, key, aim, needs = "rank", "effective_rank", "Most streams (effective rank)", Needs.NOTHING
    title = "Effective rank"

    def smooth(self, gains: Gains) -> Reals:
        return metrics.effective_rank(gains)

    def slopes(self, gains: Gains) -> Reals:
        return metrics.effective_rank_slopes(gains)

    @cached_property
    def ceiling(self) -> float:  # type: ignore[override]
        """Leakage between the polarisations costs rank that no layout wins back. A shadow or an echo it may avoid."""
        world = self.world
        if world.radio.ports == 1:
            return float(world.max_rank)
        leaks = tuple(effect for effect in world.effects if isinstance(effect, Polarisation))
        one_pair = Propagation(world.setting, (), leaks).gains(world.tx.centre[None], world.rx.centre[None])
        return min(world.tx.count, world.rx.count) * float(metrics.effective_rank(one_pair))


class Capacity(Merit):
    name, key, aim, needs = "capacity", "capacity_bps_hz", "Most capacity (Shannon's)", Needs.POWER
    title = "Capacity (bit/s/Hz)"

    def smooth(self, gains: Gains) -> Reals:
        return metrics.capacity(gains)

    def slopes(self, gains: Gains) -> Reals:
        return metrics.capacity_slopes(gains)


class Throughput(Merit):
    """The rate [bit/s] of the plan's modem, or of another."""

    name, key, aim, needs = "throughput", "throughput_bps", "Most throughput of the modem", Needs.MODEM
    is_smooth, unit = False, 1e9

    def __init__(self, world: World, modem: Modem | None = None) -> None:
        super().__init__(world)
        if world.radio.bandwidth is None:
            fix = Fix("Use 100 MHz", {"radio.bandwidth": "100 MHz"})
            raise InputError("a design for throughput needs the radio's bandwidth.", "radio.bandwidth", fix)
        self.modem, self.width = modem or modem_of(world.radio), world.radio.bandwidth
        self.title, self.spans_band = say("{} (Gbit/s)", self.modem.label), not self.modem.has_steps
        self.ceiling = world.max_rank * (self.modem.curve.most_bits or math.inf) * self.width

    def of(self, streams: Streams) -> Reals:
        return self.modem.efficiency(streams) * self.width

    def smooth(self, gains: Gains) -> Reals:
        return self.modem.smooth(gains) * self.width

    def guide(self, gains: Gains) -> Reals:
        return self.modem.guide(gains) * self.width


class Promised(Throughput):
    """The rate that the wind and the required availability's fade each leave; with neither, that in clear air."""

    name, key, aim = "promised", "promised_throughput_bps", "Highest promised rate"

    def __init__(self, world: World) -> None:
        super().__init__(world, stepped_modem(world.radio))
        self.title = "Promised rate (Gbit/s)"
        self._in_a_fade = {direction.radio.is_return: _in_a_fade(direction) for direction in world.directions}
        self._left = min(left for left, _ in self._in_a_fade.values())

    def of(self, streams: Streams) -> Reals:
        left, modem = self._in_a_fade[streams.radio.is_return]
        return modem.efficiency(Streams(streams.radio, streams.channel, streams.snr * left)) * self.width

    def smooth(self, gains: Gains) -> Reals:
        return super().smooth(gains * self._left)

    def guide(self, gains: Gains) -> Reals:
        return super().guide(gains * self._left)


def _in_a_fade(direction: World) -> tuple[float, TableModem]:
    """Return the share of the SNR that the fade leaves, and the modem with what each modulation needs besides."""
    modem = stepped_modem(direction.radio)
    margins = np.minimum(needed_margins(direction, modem.table), _OUT_OF_REACH_DB)
    fade = float(margins.min())
    table = [replace(step, snr_db=step.snr_db + own - fade) for step, own in zip(modem.table, margins, strict=True)]
    in_the_channel = propagation_of(direction).losses.get(Rain.name, 0.0)
    return 10 ** ((in_the_channel - fade) / 10), TableModem(table, direction.radio.receiver, modem.in_step)


MERITS: dict[str, type[Merit]] = {merit.name: merit for merit in (Rank, Capacity, Throughput, Promised)}


def merits_of(world: World) -> list[Merit]:
    """Return the figures that every result has: the rank, the capacity and, with a bandwidth, the rate."""
    return [Rank(world), Capacity(world), *([Throughput(world)] if world.radio.bandwidth else [])]
