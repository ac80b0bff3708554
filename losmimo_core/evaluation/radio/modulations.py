"""Adaptive modulation: what each stream carries, and the rates that a link steps through as it fades.

`gram` (..., n, n) is H*H for n transmit ports, scaled so that its entries are SNRs at one transmitter's power.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Gains, GramMatrix, Indices, Levels, Reals, decibels
from losmimo_core.evaluation.radio.receivers import fade_margins
from losmimo_core.world.radio import Modulation

_CODED_GAP_DB = 4.0
_GENERIC_MOST_BITS = 12
_NARROWEST_MODE_DB = 0.1  # streams that differ by less step down together


def generic_modulations(gap_db: float | None = None, most_bits: float | None = None) -> tuple[Modulation, ...]:
    """Return QPSK and 16-QAM up to 4096-QAM or `most_bits`, each `gap_db` short of Shannon's limit."""
    gap = _CODED_GAP_DB if gap_db is None else gap_db
    highest = max(int(most_bits or _GENERIC_MOST_BITS), 2)
    return tuple(_qam(bits, gap) for bits in (2, *range(4, highest + 1)))


def _qam(bits: int, gap_db: float) -> Modulation:
    return Modulation("QPSK" if bits == 2 else f"{2**bits}-QAM", float(bits), usual_snr_db(bits, gap_db))


def usual_snr_db(bits: float, gap_db: float = _CODED_GAP_DB) -> float:
    """Return the SNR that a coded modulation of so many bits a symbol needs."""
    return round(10 * math.log10(2**bits - 1) + gap_db, 1)


@dataclass(frozen=True)
class LinkMode:
    """The link carries at least `bits` a symbol, over all streams, until it fades by more than `fade_margin_db`.

    `streams` says how many streams use each modulation, the fastest first.
    """

    streams: tuple[tuple[int, Modulation], ...]
    bits: float
    fade_margin_db: float

    def name(self, all_streams: int) -> str:
        """Return the modulation's own name if all streams use it, or else how many use which."""
        if self.streams[0][0] == all_streams:
            return self.streams[0][1].name
        return " + ".join(f"{count} × {modulation.name}" for count, modulation in self.streams)


def stream_modulations(snrs: Gains, table: Sequence[Modulation]) -> list[Modulation | None]:
    """Return the fastest modulation that each stream's SNR (a power ratio) reaches, if any."""
    ladder = _ladder(table)
    reached = np.searchsorted([step.snr_db for step in ladder], decibels(snrs), side="right")
    return [ladder[count - 1] if count else None for count in reached]


def stream_bits(snrs: Gains, table: Sequence[Modulation]) -> Reals:
    """Return the bits a symbol of each stream (..., n) on that modulation."""
    ladder = _ladder(table)
    reached = np.searchsorted([step.snr_db for step in ladder], decibels(snrs), side="right")
    return np.asarray(np.array([0.0, *(step.bits for step in ladder)])[reached])


def _stairs(
    gram: GramMatrix, receiver: str, ladder: Sequence[Modulation], in_step: bool
) -> tuple[Levels, Levels, Reals]:
    """Return each stream's margins (cases, n, ladder), and each case's staircase of margins and bits.

    From the deepest fade up, every threshold that a stream passes adds its bits. Streams `in_step` all go by
    the weakest.
    """
    margins = fade_margins(gram, receiver, [step.snr_db for step in ladder])
    margins = margins.reshape(-1, *margins.shape[-2:])
    if in_step:
        margins = np.broadcast_to(margins.min(axis=1, keepdims=True), margins.shape)
    flat = margins.reshape(len(margins), -1)
    order = np.argsort(-flat, axis=-1, kind="stable")
    added_bits = np.diff([step.bits for step in ladder], prepend=0.0)
    return margins, np.take_along_axis(flat, order, axis=-1), added_bits[order % len(ladder)].cumsum(axis=-1).round(6)


def rate_margins(
    gram: GramMatrix, receiver: str, table: Sequence[Modulation], rates: Reals, in_step: bool = False
) -> Levels:
    """Return the fade (..., rates) that leaves each total of bits a symbol; far below 0 for one past the table."""
    _, margins, bits = _stairs(gram, receiver, _ladder(table), in_step)
    stairs = np.array([np.searchsorted(row, rates - 2e-6) for row in bits])
    found = np.take_along_axis(np.pad(margins, ((0, 0), (0, 1)), constant_values=-1e3), stairs, axis=-1)
    return found.reshape(*gram.shape[:-2], len(rates))


def link_rates(gram: GramMatrix, receiver: str, table: Sequence[Modulation], in_step: bool = False) -> Reals:
    """Return in rising order the totals of bits that a fading link passes, and those with all streams alike."""
    alike = gram.shape[-1] * np.array([step.bits for step in _ladder(table)])
    passed = alike if in_step else _stairs(gram, receiver, _ladder(table), in_step)[2]
    return np.union1d(passed.round(6), alike.round(6))


def link_modes(
    gram: GramMatrix, receiver: str, table: Sequence[Modulation], counted: Levels | None = None, in_step: bool = False
) -> list[LinkMode]:
    """Return the distinct total rates from clear air down, as all of the channel fades alike. A dead link has none.

    Leading axes of `gram` are cases, such as values of k. Each rate has its margin in the case worst for it, unless
    others are `counted` for the `link_rates`.
    """
    ladder, rates = _ladder(table), link_rates(gram, receiver, table, in_step)
    margins, _, _ = _stairs(gram, receiver, ladder, in_step)
    drawn = rate_margins(gram, receiver, table, rates, in_step).reshape(-1, len(rates))
    counted = drawn.min(axis=0) if counted is None else counted
    modes: list[LinkMode] = []
    least_margin = 0.0
    for rate, by_case, margin in zip(rates[::-1], drawn.T[::-1], counted[::-1], strict=True):
        if margin >= least_margin:
            reached = margins[by_case.argmin()] >= by_case.min()
            modes.append(LinkMode(_tally(reached.sum(axis=-1), ladder), float(rate), float(margin)))
            least_margin = margin + _NARROWEST_MODE_DB
    return modes


def _tally(steps_reached: Indices, ladder: Sequence[Modulation]) -> tuple[tuple[int, Modulation], ...]:
    counts = np.bincount(steps_reached, minlength=len(ladder) + 1)[1:]
    return tuple((int(count), step) for count, step in zip(counts, ladder, strict=True) if count)[::-1]


def _ladder(table: Sequence[Modulation]) -> list[Modulation]:
    """Return the modulations worth using, the slowest first: each is faster than all that need less."""
    ladder: list[Modulation] = []
    for modulation in sorted(table, key=lambda entry: (entry.snr_db, -entry.bits)):
        if not ladder or modulation.bits > ladder[-1].bits:
            ladder.append(modulation)
    return ladder
