"""The single faults that would best explain what a model leaves over of a measurement."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, product

import numpy as np

from losmimo_core.basics.arrays import ChannelMatrix, Indices, Lengths, Points, Reals, unit_vectors
from losmimo_core.studies.acceptance.model import Echoes, Fault, Model
from losmimo_core.studies.acceptance.ports import fitted
from losmimo_core.world.ends import ENDS, other_end

_MOVERS, _SWAPPERS = 4, 8  # of each end's antennas, those that fit worst
_PHASE_STEP = 0.2  # rad
_WIDEST_TURN = 12.0  # rad, as a root mean square across the far end
_UNSEEN = 0.05  # a way of moving that turns phases less than this share of another does not show
_AS_GOOD = 0.985  # of an antenna's own power, for the smallest of several moves
_NEAR_ECHOES = 0.25  # rad
_SCALES = (0.4, 2.5)
_MOST_SCALES = 300
_ENTRIES_A_BATCH = 1 << 18
_BEST_SWAPS = 4
_ANGLES = np.radians(np.arange(-59, 60, 2.0))


class Suspects:
    """Looks for one fault more than the `known` ones."""

    def __init__(self, model: Model, measured: ChannelMatrix, known: Sequence[Fault], echoes: Echoes) -> None:
        self._model, self._measured, self._known, self._echoes = model, measured, list(known), echoes
        self._channel, self._places = model.channel(known, echoes), model.positions(known)
        self._misses = np.abs(measured - fitted(measured, self._channel).applied(self._channel)) ** 2

    def all(self) -> Iterator[Fault]:
        counts = [len(array) for array in self._model.layout.arrays]
        if not any(fault.kind == "distance" for fault in self._known):
            yield from self._distance()
        if not self._known and min(counts) > 2:
            yield from self._turns()
        if max(counts) * self._model.ports <= 2:
            return
        for end in ENDS:
            yield from self._swaps(end)
            # Of two antennas, nothing tells which one has moved.
            if len(self._places[end]) > 2 and len(self._places[other_end(end)]) > 1:
                yield from filter(None, (self._move(end, row) for row in self._worst(end, _MOVERS)))

    def _by_rows(self, matrix: ChannelMatrix | Reals, end: str) -> ChannelMatrix:
        """Return a matrix with an end's ports as its rows."""
        return np.asarray(matrix if end == "rx" else matrix.swapaxes(-1, -2))

    def _worst(self, end: str, count: int) -> list[int]:
        """Return those measured antennas that fit worst."""
        by_antenna = self._by_rows(self._misses, end).real.reshape(len(self._places[end]), -1).sum(axis=1)
        return [int(row) for row in np.argsort(-by_antenna, kind="stable")[:count]]

    def _left(self, channels: Callable[[slice], ChannelMatrix], count: int) -> Reals:
        step = max(_ENTRIES_A_BATCH // self._measured.size, 1)
        parts = (channels(slice(first, first + step)) for first in range(0, count, step))
        return np.concatenate([fitted(self._measured, part).left for part in parts])

    def _swaps(self, end: str) -> Iterator[Fault]:
        ports, total = self._model.ports, len(self._places[end]) * self._model.ports
        antennas = sorted(self._worst(end, _SWAPPERS))
        groups = [[np.arange(ports) + row * ports for row in antennas]]
        groups += [[np.array([row * ports + port]) for row in antennas for port in range(ports)]] * (ports > 1)
        orders = [*self._mirrored(end)]
        for one, other in (pair for group in groups for pair in combinations(group, 2)):
            orders.append(np.arange(total))
            orders[-1][one], orders[-1][other] = other, one
        if not orders:
            return
        rows, every = self._by_rows(self._channel, end), np.array(orders)
        left = self._left(lambda some: self._by_rows(rows[every[some]], end), len(every))
        for best in np.argsort(left, kind="stable")[:_BEST_SWAPS]:
            yield Fault("swapped", end, order=every[best], tries=total**2)

    def _mirrored(self, end: str) -> Iterator[Indices]:
        """Yield the orders of an array that was numbered from its other side, or from its top."""
        array, ports = self._model.layout.end(end), self._model.ports
        face = array.face - array.face.mean(axis=0)
        for flip in ((-1, 1), (1, -1), (-1, -1)):
            images = np.linalg.norm(face[:, None] * flip - face, axis=-1).argmin(axis=1)
            if len(set(images)) == len(array) and (images != np.arange(len(array))).sum() > 2:
                yield (images[:, None] * ports + np.arange(ports)).ravel()

    def _move(self, end: str, heard_as: int) -> Fault | None:
        model, far = self._model, other_end(end)
        own_ports = np.arange(model.ports) + heard_as * model.ports
        row = int(model.order(self._known, end)[own_ports[0]]) // model.ports
        if any(fault.kind == "moved" and (fault.end, fault.row) == (end, row) for fault in self._known):
            return None
        measured, channel = self._by_rows(self._measured, end), self._by_rows(self._channel, end)
        gains = fitted(np.delete(measured, own_ports, axis=0), np.delete(channel, own_ports, axis=0)).b
        place, axes = self._places[end][row], model.seat(end, row)[0].axes[:2]
        slopes = model.wavenumber * unit_vectors(self._places[far] - place) @ axes.T
        _, sizes, ways = np.linalg.svd((slopes - slopes.mean(axis=0)) / np.sqrt(len(slopes)), full_matrices=False)
        if sizes[0] < 1e-9:
            return None
        is_seen = sizes > _UNSEEN * sizes[0]
        a_radian = ways[is_seen] / sizes[is_seen, None]  # the moves that turn the far end's phases by so much

        def agreement(offsets: Lengths, echoes: Echoes) -> Reals:
            there = place + offsets @ axes
            tx, rx = (there, self._places[far]) if end == "tx" else (self._places[far], there)
            rows = self._by_rows(model.between(tx, rx, echoes), end)[:, model.order(self._known, far)] * gains
            rows = rows.reshape(len(offsets), model.ports, -1)
            heard = np.abs((rows.conj() * measured[own_ports]).sum(axis=-1)) ** 2
            return np.asarray((heard / np.maximum((np.abs(rows) ** 2).sum(axis=-1), 1e-200)).sum(axis=1))

        reach = max(np.ptp(self._places[end], axis=0).max(), model.layout.end(end).closest[0])
        turns = _lattice(np.minimum(sizes[is_seen] * reach, _WIDEST_TURN), _PHASE_STEP)
        scores = agreement(turns @ a_radian, {})
        # An even array repeats, so several moves may fit alike.
        as_good = turns[scores >= _AS_GOOD * scores.max()]
        start = as_good[np.linalg.norm(as_good @ a_radian, axis=1).argmin()]
        if self._echoes:  # their phases turn far faster than those of the direct rays
            steps = np.maximum(sizes[is_seen] / model.wavenumber, 2 * _NEAR_ECHOES / 60)
            nearby = start + _lattice(np.full(len(start), 2 * _NEAR_ECHOES), steps)
            start = nearby[agreement(nearby @ a_radian, self._echoes).argmax()]
        fault = Fault("moved", end, row, unknowns=len(start), tries=len(self._places[end]) * len(turns) / 10)
        turn = self._refined(lambda turn: replace(fault, size=turn @ a_radian), start)
        return replace(fault, size=turn @ a_radian, turn=float(np.linalg.norm(turn)))

    def _distance(self) -> Iterator[Fault]:
        model, (tx, rx) = self._model, (self._places[end] for end in ENDS)
        lengths = np.linalg.norm(rx[:, None] - tx, axis=-1)
        shaping = lengths - lengths.mean(axis=0) - lengths.mean(axis=1, keepdims=True) + lengths.mean()
        turn = model.wavenumber * float(np.sqrt((shaping**2).mean()))  # it goes with 1 / distance
        if turn < 1e-6:
            return
        step, distance = min(_PHASE_STEP / 2 / turn, 0.05), model.layout.distance
        scales = 1 + step * np.arange(-_MOST_SCALES // 2, _MOST_SCALES // 2)
        scales = scales[(scales >= _SCALES[0]) & (scales <= _SCALES[1])]
        moved = rx + (distance / scales - distance)[:, None, None] * model.layout.direction
        rows, columns = (model.order(self._known, end) for end in ("rx", "tx"))
        left = self._left(lambda some: model.between(tx, moved[some], {})[:, rows][..., columns], len(scales))
        as_good = scales[1 - left >= _AS_GOOD * (1 - left.min())]
        fault = Fault("distance", unknowns=1, tries=len(scales) / 5)

        def longer(turned: Reals) -> Fault:
            return replace(fault, size=distance / np.clip(1 + turned / turn, *_SCALES) - distance)

        # The echoes' phases follow from no distance that is known this roughly.
        found = self._refined(longer, (as_good[[np.abs(as_good - 1).argmin()]] - 1) * turn, with_echoes=False)
        yield replace(longer(found), turn=float(abs(found[0])))

    def _turns(self) -> Iterator[Fault]:
        """Yield a plane's turns as a whole, which single moves would mimic. A turned line is another distance."""
        model = self._model
        planes = [
            array.end
            for array in model.layout.arrays
            if min(array.size) > 0 and not model.world.end(array.end).surfaces
        ]
        for end, axis in product(planes[-1:], range(3)):
            moved = model.turned(self._places[end], end, axis, _ANGLES)
            channels = partial(self._with_end_at, end, moved)
            left = self._left(channels, len(_ANGLES))
            as_good = _ANGLES[1 - left >= _AS_GOOD * (1 - left.min())]
            fault = Fault("unexplained", end, axis, unknowns=1, tries=len(_ANGLES))
            start = as_good[[np.abs(as_good).argmin()]]
            angle = self._refined(partial(_with_size, fault), start, with_echoes=False)
            before, after = (model.channel(faults, {}) for faults in ([], [_with_size(fault, angle)]))
            yield replace(fault, size=angle, turn=float(np.sqrt(fitted(after, before).left)))

    def _with_end_at(self, end: str, moved: Points, some: slice) -> ChannelMatrix:
        places = self._places | {end: moved[some]}
        return self._model.between(places["tx"], places["rx"], {})

    def _refined(self, fault_of: Callable[[Reals], Fault], start: Reals, with_echoes: bool = True) -> Reals:
        """Return the unknowns [rad] of a fault that leave least over, near a start."""
        from scipy.optimize import least_squares

        scale = np.linalg.norm(self._measured)

        def misses(ones: Reals) -> Reals:
            """The change counts from 1, as the routine sizes its steps by where it starts."""
            channel = self._model.channel(
                [*self._known, fault_of(start + ones - 1)], self._echoes if with_echoes else {}
            )
            missed = (self._measured - fitted(self._measured, channel).applied(channel)).ravel() / scale
            return np.concatenate([missed.real, missed.imag])

        found = least_squares(misses, np.ones(len(start)), diff_step=np.full(len(start), 1e-4), ftol=1e-4, max_nfev=8)
        return np.asarray(start + found.x - 1)


def _with_size(fault: Fault, size: Reals) -> Fault:
    return replace(fault, size=size)


def _lattice(reaches: Reals, steps: Reals | float) -> Reals:
    """Return points (N, axes) that reach so far to each side of 0."""
    counts = np.ceil(reaches / steps).astype(int)
    return np.asarray((np.indices(tuple(2 * counts + 1)).reshape(len(counts), -1).T - counts) * steps)
