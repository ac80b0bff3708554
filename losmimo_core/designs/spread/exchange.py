"""Moves one antenna at a time among candidate places, which changes one antenna's columns of each channel.

The score is the mean of the weakest terminals' rates at equal power, with the other terminals' streams taken off
by least squares. That needs no eigenvalues, and at a useful SNR it is close to the judge's capacity.
"""

from collections.abc import Callable

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Indices, Mask, Reals
from losmimo_core.evaluation.ensemble.draws import low_tail, tail_count
from losmimo_core.evaluation.radio.terminals import own_blocks

_LOOKED_AT = 4  # times the share that the score counts: a terminal that is stronger without an antenna stays strong
_CHECKED = 3
_WORTH_A_MOVE = 2e-4
_ENTRIES_A_BLOCK = 1 << 17


class Exchange:
    """`table` (P, K · M, C · ports) is the channel from each candidate, in SNRs at one stream's power.

    `chosen` are the candidates at which the antennas stand.
    """

    def __init__(self, table: ChannelMatrix, chosen: Indices, ports: int, terminals: int, share: float) -> None:
        self._table, self._ports, self._terminals, self._share = table, ports, terminals, share
        self.chosen = chosen.copy()
        self._gram = np.eye(table.shape[1]) + self._gram_of(chosen)
        self.score = self._score(self._gram)

    def _gram_of(self, candidates: Indices) -> ChannelMatrix:
        columns = self._table[:, :, (candidates[:, None] * self._ports + np.arange(self._ports)).ravel()]
        columns = columns.astype(complex)
        return np.asarray(columns @ columns.conj().swapaxes(-1, -2))

    def _rates(self, gram: ChannelMatrix) -> Reals:
        """Return each terminal's (P, K) [nats]."""
        if self._terminals == 1:
            return np.asarray(np.linalg.slogdet(gram)[1][:, None])
        return np.asarray(-np.linalg.slogdet(own_blocks(np.linalg.inv(gram), self._terminals))[1])

    def _score(self, gram: ChannelMatrix) -> float:
        return float(low_tail(self._rates(gram).ravel(), self._share))

    def move(self, antenna: int, is_allowed: Mask, tick: Callable[[], None]) -> bool:
        """Move an antenna to the best of the allowed candidates (C,), and return whether that gained anything."""
        without = self._gram - self._gram_of(self.chosen[[antenna]])
        scores = np.where(is_allowed, self._scores_with_each(without, tick), -np.inf)
        best, enough = None, self.score * (1 + _WORTH_A_MOVE)
        for candidate in np.argsort(-scores, kind="stable")[:_CHECKED]:
            if scores[candidate] <= enough:  # these scores are never too low
                break
            gram = without + self._gram_of(np.array([candidate]))
            if (score := self._score(gram)) > enough:
                best, enough = (candidate, gram), score
        if best:
            (self.chosen[antenna], self._gram), self.score = best, enough
        return best is not None

    def _scores_with_each(self, without: ChannelMatrix, tick: Callable[[], None]) -> Reals:
        rates = self._rates(without)
        counted = tail_count(rates.size, self._share)
        rows = np.argsort(rates.min(axis=1), kind="stable")[: _LOOKED_AT * counted]
        step, with_each = max(_ENTRIES_A_BLOCK // self._table[0].size, 1), []
        for first in range(0, len(rows), step):
            tick()
            some = rows[first : first + step]
            gains = self._gains(np.linalg.inv(without[some]), self._table[some])
            with_each.append(rates[some, :, None].astype(np.float32) + gains)
        by_candidate = np.ascontiguousarray(np.concatenate(with_each).reshape(-1, with_each[0].shape[-1]).T)
        return np.asarray(np.partition(by_candidate, counted - 1, axis=1)[:, :counted].mean(axis=1))

    def _gains(self, inverse: ChannelMatrix, table: ChannelMatrix) -> Reals:
        """Return what each candidate adds to each terminal's rate (P, K, C), by the matrix determinant lemma."""
        solved = inverse.astype(np.complex64) @ table
        whole = (
            self._products(table[:, None], solved[:, None])
            + np.eye(self._ports, dtype=np.float32)[..., None, None, None]
        )
        if self._terminals == 1:
            return np.asarray(np.log(_determinants(whole)))
        own = solved.reshape(len(table), self._terminals, -1, table.shape[-1])
        undone = np.linalg.inv(own_blocks(inverse, self._terminals)).astype(np.complex64) @ own
        return np.asarray(np.log(_determinants(whole) / _determinants(whole - self._products(own, undone))))

    def _products(self, first: ChannelMatrix, second: ChannelMatrix) -> ChannelMatrix:
        """Return first* · second (ports, ports, P, K, C) for each candidate's columns of two (P, K, M, C · ports)."""
        ports = range(self._ports)
        return np.array(
            [
                [(first[..., a :: len(ports)].conj() * second[..., b :: len(ports)]).sum(axis=2) for b in ports]
                for a in ports
            ]
        )


def _determinants(matrices: ChannelMatrix) -> Reals:
    """Of Hermitian (n, n, ...), with n of 1 or 2. None is below 1, except by rounding."""
    if len(matrices) == 1:
        return np.asarray(np.maximum(matrices[0, 0].real, 1))
    return np.asarray(np.maximum(matrices[0, 0].real * matrices[1, 1].real - np.abs(matrices[0, 1]) ** 2, 1))
