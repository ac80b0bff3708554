"""What a modem carries, in bit/s/Hz. `modem_of` is the one place that asks whether it has a table or a smooth curve.

`gains` (..., n) are each stream's SNR at the whole transmit power, largest first.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from typing import ClassVar

import numpy as np

from losmimo_core.basics.arrays import Gains, Levels, Reals
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.radio.modulations import generic_modulations, rate_margins, stream_bits
from losmimo_core.evaluation.radio.receivers import alike_snrs
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.world.radio import Modulation, Radio

_DEEPEST_FADE_DB = 200.0
_WORTH_OF_MARGIN = 0.1


class Modem(ABC):
    """`table` holds the modulations of its modes. Unless it `has_limits`, its rate is Shannon's limit."""

    table: Sequence[Modulation]
    has_limits: bool
    has_steps: ClassVar[bool]
    """A modem with steps picks one modulation for the whole band, at the carrier, and shares the power equally."""

    @property
    @abstractmethod
    def curve(self) -> "CurveModem":
        """The smooth curve through its steps."""

    @abstractmethod
    def at(self, snrs: Gains) -> Reals:
        """Return what streams with these SNRs carry together."""

    @abstractmethod
    def efficiency(self, streams: Streams) -> Reals:
        """Return what it makes of a channel."""

    @abstractmethod
    def smooth(self, gains: Gains) -> Reals:
        """Return a smooth stand-in for the efficiency."""

    @abstractmethod
    def margin(self, slices: Sequence[Streams], efficiency: float, shares: Sequence[float] = ()) -> float:
        """Return the deepest fade [dB] that leaves `efficiency` across the band; below 0 if it is never reached.

        Each polarisation takes its one of `shares` of the fade. Modes count all of it on every stream.
        """

    @abstractmethod
    def margins(self, streams: Streams, efficiencies: Reals) -> Levels:
        """Return the same (..., efficiencies) for many channels at one frequency, faded alike in both polarisations."""

    @abstractmethod
    def _evened(self, gains: Gains) -> Gains: ...

    def guide(self, gains: Gains) -> Reals:
        """Return the smooth efficiency, rising on slowly once the modem is full: a climb needs a slope."""
        curve = self.curve
        if curve.most_bits is None:
            return self.smooth(gains)
        needed = curve.gap * (2**curve.most_bits - 1)
        spare_bits = np.log2(np.maximum(self._evened(gains) / needed, 1)).sum(axis=-1)
        return np.asarray(self.smooth(gains) + _WORTH_OF_MARGIN * spare_bits)

    @property
    def label(self) -> str:
        return throughput_label(self.has_limits)


class CurveModem(Modem):
    """Stays `gap_db` below Shannon's limit, up to `most_bits` a symbol, and shares the power to suit."""

    has_steps = False

    def __init__(self, gap_db: float | None = None, most_bits: float | None = None) -> None:
        self.gap, self.most_bits = float(10 ** ((gap_db or 0.0) / 10)), most_bits
        self.table, self.has_limits = generic_modulations(gap_db, most_bits), (gap_db, most_bits) != (None, None)

    @property
    def curve(self) -> "CurveModem":
        return self

    def at(self, snrs: Gains) -> Reals:
        bits = np.log1p(snrs / self.gap) / np.log(2)
        return np.asarray(np.minimum(bits, self.most_bits or np.inf).sum(axis=-1))

    def efficiency(self, streams: Streams) -> Reals:
        return self.smooth(streams.gains)

    def smooth(self, gains: Gains) -> Reals:
        return self.at(self.powers(gains) * gains)

    def powers(self, gains: Gains) -> Reals:
        """Return the shares of the power that carry the most. They sum to less than 1 once every stream is full."""
        if self.most_bits is None:
            return metrics.water_filling(gains / self.gap)
        floors = self.gap / np.maximum(gains, 1e-200)
        depths = floors * (2**self.most_bits - 1)
        # Measured from the lowest floor, so that the power is not lost in rounding at a very low SNR.
        floors = floors - floors[..., :1]
        return np.asarray(np.clip(_water_level(floors, depths) - floors, 0.0, depths))

    def margin(self, slices: Sequence[Streams], efficiency: float, shares: Sequence[float] = ()) -> float:
        def left_after(fade: Levels) -> Reals:
            return np.asarray(self.smooth(np.array([each.faded_gains(float(fade), shares) for each in slices])).mean())

        return float(_deepest_fade(left_after, np.array(efficiency)))

    def margins(self, streams: Streams, efficiencies: Reals) -> Levels:
        gains = streams.gains[..., None, :]
        wanted = np.broadcast_to(efficiencies, (*gains.shape[:-2], len(efficiencies)))
        return _deepest_fade(lambda fades: self.smooth(gains * 10 ** (-fades[..., None] / 10)), wanted)

    def _evened(self, gains: Gains) -> Gains:
        """Powers shared to suit the modem even the streams out, just as zero forcing does."""
        return alike_snrs("zero-forcing", gains)


class TableModem(Modem):
    """Gives each stream the fastest modulation that it reaches behind the `receiver`; `in_step`, the weakest's."""

    has_steps = has_limits = True

    def __init__(self, table: Sequence[Modulation], receiver: str, in_step: bool = False) -> None:
        self.table, self._receiver, self.in_step = table, receiver, in_step

    @cached_property
    def curve(self) -> CurveModem:
        gaps = [step.snr_db - 10 * np.log10(2**step.bits - 1) for step in self.table]
        return CurveModem(float(np.median(gaps)), max(step.bits for step in self.table))

    def at(self, snrs: Gains) -> Reals:
        return np.asarray(stream_bits(self.counted(snrs), self.table).sum(axis=-1))

    def counted(self, snrs: Gains) -> Gains:
        """Return the SNR by which each stream's modulation is chosen."""
        return np.broadcast_to(snrs.min(axis=-1, keepdims=True), snrs.shape) if self.in_step else snrs

    def efficiency(self, streams: Streams) -> Reals:
        return self.at(streams.received)

    def smooth(self, gains: Gains) -> Reals:
        return self.curve.at(self._evened(gains))

    def margin(self, slices: Sequence[Streams], efficiency: float, shares: Sequence[float] = ()) -> float:
        return min(float(self.margins(streams, np.array([efficiency]))[0]) for streams in slices)

    def margins(self, streams: Streams, efficiencies: Reals) -> Levels:
        return rate_margins(streams.gram, self._receiver, self.table, efficiencies, self.in_step)

    def _evened(self, gains: Gains) -> Gains:
        return self.counted(alike_snrs(self._receiver, gains))


@lru_cache(maxsize=32)
def modem_of(radio: Radio) -> Modem:
    if radio.modulations:
        return TableModem(radio.modulations, radio.receiver, in_step=bool(radio.sheet))
    return CurveModem(radio.modem_gap, radio.max_bits)


def stepped_modem(radio: Radio) -> TableModem:
    """Return the modem of the link's modes: its own if it has steps, or else one with the generic table."""
    modem = modem_of(radio)
    return modem if isinstance(modem, TableModem) else TableModem(modem.table, radio.receiver)


def throughput_label(has_modem: bool) -> str:
    """Return the name of a bit rate. With no modem described it is a bound that no radio reaches."""
    return "Modem throughput" if has_modem else "Shannon's limit"


def _deepest_fade(left_after: Callable[[Levels], Reals], wanted: Reals) -> Levels:
    survived, too_deep = np.zeros(wanted.shape), np.full(wanted.shape, _DEEPEST_FADE_DB)
    for _ in range(21):
        middle = (survived + too_deep) / 2
        holds = left_after(middle) >= wanted
        survived, too_deep = np.where(holds, middle, survived), np.where(holds, too_deep, middle)
    return np.where(left_after(np.zeros(wanted.shape)) >= wanted, survived, -_DEEPEST_FADE_DB)


def _water_level(floors: Reals, depths: Reals) -> Reals:
    """Return the level (..., 1) that a unit of water reaches in vessels that each have a lid `depths` up."""
    # The volume grows linearly between one floor or lid and the next.
    marks = np.concatenate([floors, floors + depths], axis=-1)
    order = np.argsort(marks, axis=-1, kind="stable")
    marks = np.take_along_axis(marks, order, axis=-1)
    filling = np.where(order < floors.shape[-1], 1, -1).cumsum(axis=-1)
    layers = filling[..., :-1] * np.diff(marks, axis=-1)
    volumes = np.concatenate([np.zeros_like(marks[..., :1]), layers.cumsum(axis=-1)], axis=-1)
    last = (volumes <= 1).sum(axis=-1, keepdims=True) - 1
    mark, volume, vessels = (np.take_along_axis(values, last, axis=-1) for values in (marks, volumes, filling))
    return np.asarray(mark + (1 - volume) / np.maximum(vessels, 1))
