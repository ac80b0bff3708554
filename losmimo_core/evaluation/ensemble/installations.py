"""A layout as it may be built: batches of installations, each at its own worst in the plan's ranges."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from losmimo_core.basics.arrays import Gains, Indices, Reals
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.blockage import shadow_seconds
from losmimo_core.evaluation.ensemble.band import band_frequencies, most_slices
from losmimo_core.evaluation.ensemble.built_channel import BuiltChannel
from losmimo_core.evaluation.ensemble.case import states_as_built
from losmimo_core.evaluation.ensemble.draws import Draws
from losmimo_core.evaluation.ensemble.ranges import Ranges, Shares, even_shares
from losmimo_core.evaluation.ensemble.scan import Figure, deepest_dips
from losmimo_core.evaluation.merits import Merit
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_BATCH_ENTRIES = 200_000
_MOST_SLICES = 33
_SECONDS_AN_INSTALLATION = 2e-3
_DIPS, _HALVINGS = 2, 4
_ENTRIES_A_LOOK = 1 << 16


class Installations:
    """The batch `number` of a world's errors. Batches and their seeds depend on the plan alone, as the results do."""

    def __init__(self, world: World, layout: Layout, number: int, count: int) -> None:
        self._world, self._layout, self._number, self.count = world, layout, number, count

    @cached_property
    def _states(self) -> list["_InState"]:
        world, layout = self._world, self._layout
        draws = Draws(world, (len(layout.tx), len(layout.rx)), self.count, (world.errors.seed, self._number))
        return [_InState(Ranges(state), layout, draws) for state in states_as_built(world)]

    def figures(self, merits: Sequence[Merit], tick: Callable[[], None]) -> dict[str, Reals]:
        """Return each installation's figures at their worst, by merit."""
        by_state = [state.figures(merits, tick) for state in self._states]
        return {merit.name: np.min([each[merit.name] for each in by_state], axis=0) for merit in merits}

    def lowest(self, measure: Callable[[Streams], Reals], tick: Callable[[], None]) -> Reals:
        """Return each installation's lowest (count, ...) of any measure that dips where its streams do."""
        values = []
        for state in self._states:
            values.append(measure(state.channel.as_planned()))
            if state.ranges.axes:
                values += list(measure(state.hardest([_weakest, metrics.capacity], tick)))
        return np.asarray(np.min(values, axis=0))


def _weakest(gains: Gains) -> Reals:
    return gains[..., -1]


class _InState:
    def __init__(self, ranges: Ranges, layout: Layout, draws: Draws) -> None:
        self.ranges, self.channel = ranges, BuiltChannel(ranges, layout, draws)
        self._layout, self._count, self._pairs = layout, draws.count, len(layout.tx) * len(layout.rx)
        self._sampled: Gains | None = None

    def figures(self, merits: Sequence[Merit], tick: Callable[[], None]) -> dict[str, Reals]:
        figures: dict[str, Reals] = {}
        if self.ranges.axes:
            streams = self.hardest([merit.guide for merit in merits], tick)
            figures = {merit.name: merit.of(streams).min(axis=0) for merit in merits}
        # A range of rates always takes in the link as planned, as the drawing's worst case does.
        unsettled = [merit for merit in merits if not (merit.is_smooth and self.ranges.axes)]
        at_carrier = self.channel.as_planned() if any(not merit.spans_band for merit in unsettled) else None
        for merit in unsettled:
            planned = merit.of(at_carrier) if at_carrier and not merit.spans_band else self._band_mean(merit, tick)
            figures[merit.name] = np.minimum(planned, figures.get(merit.name, np.inf))
        return figures

    def _band_mean(self, merit: Merit, tick: Callable[[], None]) -> Reals:
        values = []
        for frequency in _slices(self.ranges.world, self._pairs):
            tick()
            values.append(merit.of(self.channel.as_planned(frequency)))
        return np.asarray(np.mean(values, axis=0))

    def hardest(self, guides: Sequence[Figure], tick: Callable[[], None]) -> Streams:
        """Return each installation's streams (guides, count) where each of `guides` is lowest."""
        steps = _steps(self.ranges, self._layout)
        grid = even_shares(steps)
        if self._sampled is None:
            self._sampled = self._rough_gains(grid[:, None], tick)
        places = [
            self._bottom(guide, grid[deepest_dips(guide(self._sampled), steps)[:_DIPS]], steps, tick)
            for guide in guides
        ]
        return self.channel.streams(np.array(places))

    def _bottom(self, guide: Figure, dips: Shares, steps: Indices, tick: Callable[[], None]) -> Shares:
        """Return for each installation where (count, axes) the deepest of its `dips` (n, count, axes) is lowest."""
        moves = np.concatenate([np.eye(len(steps)), -np.eye(len(steps))])[:, None, None]
        values = guide(self._rough_gains(dips, tick))
        for halving in range(1, _HALVINGS + 1):
            nearby = np.clip(dips + moves / (steps * 2**halving), 0, 1)
            found = guide(self._rough_gains(nearby.reshape(-1, *dips.shape[1:]), tick)).reshape(nearby.shape[:-1])
            for places, figures in zip(nearby, found, strict=True):
                dips, values = np.where((figures < values)[..., None], places, dips), np.minimum(figures, values)
        return np.asarray(dips[values.argmin(axis=0), np.arange(self._count)])

    def _rough_gains(self, shares: Shares, tick: Callable[[], None]) -> Gains:
        at_once, gains = max(_ENTRIES_A_LOOK // (self._count * self._pairs), 1), []
        for first in range(0, len(shares), at_once):
            tick()
            gains.append(self.channel.rough_gains(shares[first : first + at_once]))
        return np.concatenate(gains)


def _slices(world: World, pairs: int) -> list[float]:
    frequencies: list[float] = band_frequencies(
        world, world.radio.bandwidth or 0.0, min(most_slices(pairs), _MOST_SLICES)
    ).tolist()
    return frequencies


def _seconds_a_look(ranges: Ranges, layout: Layout) -> float:
    """Return a fixed estimate for one installation in one case."""
    senders, receivers = len(layout.tx), len(layout.rx)
    streams, paths = min(senders, receivers), 1 + len(ranges.nominal.reflectors)
    eigenvalues = 0.0 if streams <= 2 else streams**2 * (2e-7 + 5e-10 * streams)
    look = ranges.ports * (senders * receivers * (3e-8 * paths + 2e-10 * streams) + eigenvalues)
    return look + ranges.is_distance.any() * (ranges.seconds_a_case(senders, receivers) + 1e-7 * senders * receivers)


def _steps(ranges: Ranges, layout: Layout) -> Indices:
    steps = ranges.steps_needed(layout.tx.positions, layout.rx.positions)
    affordable = _SECONDS_AN_INSTALLATION / _seconds_a_look(ranges, layout)
    while (steps > ranges.least_steps).any() and np.prod(steps + 1.0) > affordable:
        steps[(steps / ranges.least_steps).argmax()] //= 2
    return steps


def seconds_an_installation(world: World, layout: Layout) -> float:
    """Return a fixed estimate of the time that all figures of one installation take."""
    ranges, senders, receivers = Ranges(world), len(layout.tx), len(layout.rx)
    looks = len(_slices(world, senders * receivers)) if world.radio.bandwidth else 0
    if ranges.axes:
        looks += int(np.prod(_steps(ranges, layout) + 1)) + 6 * ranges.axes * _DIPS * _HALVINGS
    traces = 1 if ranges.k_axis is None else 20
    tracing = ranges.seconds_a_case(senders, receivers) - shadow_seconds(world, 0)  # whose calls a batch shares
    return traces * tracing + looks * _seconds_a_look(ranges, layout)


def installations(world: World, layout: Layout, trials: int) -> list[Installations]:
    size = int(np.clip(_BATCH_ENTRIES // (len(layout.tx) * len(layout.rx)), 1, 256))
    starts = range(0, trials, size)
    return [Installations(world, layout, number, min(size, trials - start)) for number, start in enumerate(starts)]
