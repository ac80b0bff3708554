"""The one road to a figure: cases, the channel in each, the receiver and the modem, and a statistic over the cases.

Antennas are (..., N, 3) [m]. Each method gives its figures by the name of their merit.
"""

from collections.abc import Callable, Sequence
from contextlib import closing
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.basics.tasks import Callback, Progress, run_tasks, silent
from losmimo_core.channel.effects.rain import Rain
from losmimo_core.channel.propagation import as_matrix
from losmimo_core.evaluation.ensemble.band import band_frequencies, most_slices
from losmimo_core.evaluation.ensemble.case import Case, case_of, readings, states, states_as_built
from losmimo_core.evaluation.ensemble.draws import Draws, low_side
from losmimo_core.evaluation.ensemble.installations import Installations, installations, seconds_an_installation
from losmimo_core.evaluation.ensemble.placements import Placements
from losmimo_core.evaluation.ensemble.ranges import Ranges
from losmimo_core.evaluation.ensemble.scan import FOR_MODES, Scan, Thoroughness
from losmimo_core.evaluation.merits import Merit
from losmimo_core.evaluation.radio.streams import Streams
from losmimo_core.evaluation.radio.terminals import Precoded, served_gains
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

ByMerit = dict[str, Reals]
Merits = Sequence[Merit]
_SECONDS_AS_BUILT = 0.25
_FEWEST_TRIALS, _USUAL_TRIALS = 20, 256
_MOST_SECONDS_AS_BUILT = 2.0
_MANY_ANTENNAS = 256
_ENTRIES_A_PART = 1 << 20


@dataclass(frozen=True, eq=False)
class Lowest:
    """Each figure at its own lowest, and each merit's guide. Unless `is_resolved`, a range was too rough to sample."""

    figures: ByMerit
    guides: ByMerit
    is_resolved: bool = True


class Judge:
    """Judges layouts in one world. `callback` is called now and then, and may cancel."""

    def __init__(self, world: World, callback: Callback = silent) -> None:
        self.world, self._callback = world, callback
        self._slices: dict[Case, list[Case]] = {}
        self._sample: tuple[Layout, list[Installations]] | None = None

    @cached_property
    def states(self) -> list[Ranges]:
        """The plan's ranges in each state that a design must hold in. The first is the link as planned."""
        return [Ranges(state) for state in states(self.world)]

    @cached_property
    def readings(self) -> list[Case]:
        return [case_of(reading) for reading in readings(self.world)]

    def dry(self) -> "Judge":
        """Return the judge of the same link without any rain that the plan states."""
        effects = tuple(effect for effect in self.world.effects if effect.name != Rain.name)
        return self if effects == self.world.effects else Judge(replace(self.world, effects=effects), self._callback)

    @property
    def directions(self) -> list["Judge"]:
        """A judge for each direction alone."""
        return [self if each is self.world else Judge(each, self._callback) for each in self.world.directions]

    def frequencies(self, pairs: int) -> Reals:
        """Return the frequencies over which a rate of so many antenna pairs is averaged."""
        return band_frequencies(self.world, self.world.radio.bandwidth or 0.0, most_slices(pairs))

    def slices(self, merit: Merit, case: Case, pairs: int) -> list[Case]:
        """Return the cases whose mean is a merit's figure."""
        if not merit.spans_band:
            return [case]
        if case not in self._slices:
            self._slices[case] = [case.at_frequency(frequency) for frequency in self.frequencies(pairs)]
        return self._slices[case]

    def planned(self, merits: Merits, tx: Points, rx: Points) -> ByMerit:
        """Return the figures of the link as drawn."""
        return _lowest_of([self._in_case(merits, case, tx, rx) for case in self.readings])

    def _in_case(self, merits: Merits, case: Case, tx: Points, rx: Points) -> ByMerit:
        slices = {merit.name: self.slices(merit, case, tx.shape[-2] * rx.shape[-2]) for merit in merits}
        values: dict[str, list[Reals]] = {merit.name: [] for merit in merits}
        for each in dict.fromkeys(each for own in slices.values() for each in own):
            self._callback(Progress(1.0, "Evaluating"))
            streams = each.streams(tx, rx)
            for merit in merits:
                if each in slices[merit.name]:
                    values[merit.name].append(merit.of(streams))
        return {name: np.mean(own, axis=0) for name, own in values.items()}

    def lowest(self, merits: Merits, tx: Points, rx: Points, effort: Thoroughness | None = None) -> Lowest:
        """Return the lowest figures over the ranges, in every state.

        With an `effort`, the ranges are scanned for one layout's dips. Without, a batch is judged on a few cases
        alone, so that its figures may be too high.
        """
        found = [self._lowest_in(ranges, merits, tx, rx, effort) for ranges in self.states]
        figures, guides = _lowest_of([each.figures for each in found]), _lowest_of([each.guides for each in found])
        return Lowest(figures, guides, all(each.is_resolved for each in found))

    def _lowest_in(self, ranges: Ranges, merits: Merits, tx: Points, rx: Points, effort: Thoroughness | None) -> Lowest:
        hardest, is_resolved = dict.fromkeys(merits, ranges.few_cases), True
        if not ranges.axes:
            gains = ranges.case(ranges.few_cases[0]).streams(tx, rx).gains
            guides = {merit.name: merit.guide(gains) for merit in merits}
        elif effort is None:
            gains = ranges.snrs(tx, rx, ranges.few_cases)
            guides = {merit.name: merit.guide(gains).min(axis=0) for merit in merits}
        else:
            scan = self._scan(ranges, tx, rx, effort)
            dips = {merit: scan.dips(merit.guide) for merit in merits}
            guides = {merit.name: values.min() for merit, (values, _) in dips.items()}
            hardest = {merit: np.concatenate([ranges.few_cases, places]) for merit, (_, places) in dips.items()}
            is_resolved = scan.is_resolved
        figures = dict(guides)
        for merit in merits:
            if not merit.is_smooth:
                as_planned = self._in_case([merit], ranges.planned, tx, rx)[merit.name]
                in_range = [merit.of(ranges.case(shares).streams(tx, rx)) for shares in hardest[merit] if ranges.axes]
                figures[merit.name] = np.min([as_planned, *in_range], axis=0)
        return Lowest(figures, guides, is_resolved)

    def _scan(self, ranges: Ranges, tx: Points, rx: Points, effort: Thoroughness) -> Scan:
        return Scan(ranges, tx, rx, effort, partial(self._callback, Progress(1.0, "Finding the worst case")))

    def fading_cases(self, tx: Points, rx: Points) -> list[Case]:
        """Return the cases from which a fade margin counts: the readings, then a hop's hardest values of k."""
        cases, world = list(self.readings), self.world
        if world.hop and world.hop.k_range:
            over_k = replace(world, design=replace(world.design, distance_range=None, band=None))
            for ranges in map(Ranges, readings(over_k)):
                _, dips = self._scan(ranges, tx, rx, FOR_MODES).dips(lambda gains: gains[..., -1])
                at_ends = [ranges.nominal.at_k(k) for k in world.hop.k_range]
                cases += map(ranges.case, dips)
                cases += [Case(world.radio, each) for each in (*at_ends, at_ends[0].without_echoes())]
        return cases

    def installed(self, merits: Merits, layout: Layout, scheduler: str | None = None) -> ByMerit:
        """Return the figures of each of the world's trials, at that installation's worst."""
        trials = self.world.errors.trials
        batches, found = installations(self.world, layout, trials), dict[int, ByMerit]()

        def report() -> None:
            finished = sum(batches[number].count for number in found)
            self._callback(Progress(finished / trials, f"Trial {finished} of {trials}"))

        with closing(run_tasks(partial(_of_batch, merits), batches, report, scheduler)) as outcomes:
            for number, figures in outcomes:
                found[number] = figures
        return {merit.name: np.concatenate([found[n][merit.name] for n in sorted(found)]) for merit in merits}

    def as_built(self, merits: Merits, layout: Layout) -> ByMerit:
        """Return the figures that the plan's share of installations reach, on as many trials as a moment allows."""
        found = [batch.figures(merits, self._tick) for batch in self._sample_of(layout)]
        return {merit.name: self._reached([each[merit.name] for each in found]) for merit in merits}

    def measure_as_built(self, measure: Callable[[Streams], Reals], layout: Layout) -> Reals:
        """Return the same for any measure, which may add an axis of its own."""
        return self._reached([batch.lowest(measure, self._tick) for batch in self._sample_of(layout)])

    def _reached(self, batches: Sequence[Reals]) -> Reals:
        """It is one installation's figure, so a rate is one that the modem has."""
        return np.asarray(
            np.quantile(np.concatenate(batches), 1 - self.world.errors.confidence, axis=0, method="lower")
        )

    def _sample_of(self, layout: Layout) -> list[Installations]:
        if self._sample is None or self._sample[0] is not layout:
            seconds = seconds_an_installation(self.world, layout)
            # Errors of single antennas average out over so many that all installations are alike.
            are_alike = self.world.errors.names == ["position"] and min(map(len, layout.arrays)) >= _MANY_ANTENNAS
            usual = np.clip(_MOST_SECONDS_AS_BUILT / seconds, 2 if are_alike else _FEWEST_TRIALS, _USUAL_TRIALS)
            trials = int(max(usual, _SECONDS_AS_BUILT / seconds // _USUAL_TRIALS * _USUAL_TRIALS))
            self._sample = layout, installations(self.world, layout, min(trials, max(self.world.errors.trials, 200)))
        return self._sample[1]

    def _tick(self) -> None:
        self._callback(Progress(1.0, "Simulating installations"))

    def placed(self, merits: Merits, tx: Points, terminals: Placements) -> ByMerit:
        """Return the figures (P, K) of each terminal of some placements, as built and at the carrier."""
        gains = []
        step = max(_ENTRIES_A_PART // (terminals.turns.shape[1] * len(terminals.terminal) * len(tx)), 1)
        for first in range(0, len(terminals.turns), step):
            report = partial(self._callback, Progress(first / len(terminals.turns), "Trying places in the zone"))
            gains.append(served_gains(terminals.part(first, step).channel(tx, report), terminals.turns.shape[1]))
        streams = Precoded(self.world.radio, np.concatenate(gains))
        return {merit.name: merit.of(streams) for merit in merits}

    def on_draws(self, merits: Merits, tx: Points, rx: Points, draws: Draws) -> ByMerit:
        """Return a smooth stand-in for each merit's guide as built, from a search's own few `draws` and cases."""
        batch = np.broadcast_shapes(tx.shape[:-2], rx.shape[:-2])
        tx, rx = (np.broadcast_to(end, (*batch, *end.shape[-2:])) for end in (tx, rx))
        by_case = []
        for case in self.cases_for_draws:
            paths = case.propagation.by_path(tx, rx + case.shift)
            by_pair = np.sum([field * draws.turns(rays)[..., None, None] for rays, field in paths], axis=0)
            gains = Streams(case.radio, as_matrix(by_pair, case.radio.ports), case.snr).gains
            by_case.append({merit.name: merit.guide(gains) for merit in merits})
        return {name: low_side(each, self.world.errors.confidence)[0] for name, each in _lowest_of(by_case).items()}

    @cached_property
    def cases_for_draws(self) -> list[Case]:
        every = map(Ranges, states_as_built(self.world))
        return [ranges.case(shares) for ranges in every for shares in ranges.few_cases]


def _of_batch(merits: Merits, batch: Installations, callback: Callback) -> ByMerit:
    return copy(batch).figures(merits, partial(callback, Progress(0.0)))  # the copy's rays go when it is done


def _lowest_of(figures: Sequence[ByMerit]) -> ByMerit:
    return {name: reduce(np.minimum, [each[name] for each in figures]) for name in figures[0]}
