"""The inverse tolerance question: how exactly must the installer work?"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, part_of, silent
from losmimo_core.basics.units import format_length, format_number
from losmimo_core.evaluation.ensemble.ranges import has_range
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.radio.modems import modem_of
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.suiting import require_one_receiver
from losmimo_core.studies.tolerance.target import Target, counted_errors
from losmimo_core.world.layout import Layout
from losmimo_core.world.tolerance import Errors
from losmimo_core.world.world import World

_HELD = ("position", "distance", "rotation", "tilt", "roll")
_SOUGHT_AS = [0, 1, 2, 2, 2]  # the three angles are widened together
_ROUGH_TRIALS = 250
_SAFETY_SIGMAS = 3.0
_FIRST_ON_A_HOP = (4.0**-1, 1.0, 4.0**-2)  # shares of the widest position, distance and aim
_STEP_BACK = 0.88
# The widest ± that is offered: ordinary workmanship does better, whatever the link would forgive.
_WIDEST_POSITION, _WIDEST_DISTANCE, _WIDEST_AIM = 0.1, 50.0, math.radians(2)
# The finest ± that anyone can hold on a site.
_FINEST_POSITION, _FINEST_DISTANCE, _FINEST_AIM = 2e-5, 1e-4, math.radians(0.005)


def _degrees(angle: float) -> str:
    return f"{format_number(math.degrees(angle))}°"


@dataclass(frozen=True)
class Allowance:
    """Each figure is ± two standard deviations: `position` [m] on each axis, `distance` [m], `aim` [rad].

    They keep the share `keep` of the streams, and of the throughput in any fade up to `fade_margin` [dB].
    """

    position: float
    distance: float
    aim: float
    keep: float
    confidence: float
    fade_margin: float
    has_modem: bool
    turns: tuple[float, float, float]
    """The rotation, the tilt and the roll, each of which is `aim` unless the plan's own error is wider."""
    distance_range: tuple[float, float] | None
    """Of a layout with a range [m], which may reach further to one side than `distance`."""
    basis: str
    """The figure that `keep` is a share of, where that is not the drawing's."""

    @property
    def is_buildable(self) -> bool:
        has_distance = self.distance >= _FINEST_DISTANCE or self.distance_range is not None
        return self.position >= _FINEST_POSITION and has_distance and self.aim >= _FINEST_AIM

    @property
    def spans(self) -> list[str]:
        """The position, the distance and the aim, in words."""
        spans: list[tuple[float, float, Callable[[float], str]]] = [
            (self.position, _FINEST_POSITION, lambda length: format_length(length, 3)),
            (self.distance, _FINEST_DISTANCE, format_length),
            (self.aim, _FINEST_AIM, _degrees),
        ]
        position, distance, aim = (
            "± " + text(span) if span >= finest else "under " + text(finest) for span, finest, text in spans
        )
        if self.distance_range:
            distance = say("between {} and {}", *(format_length(each, 6) for each in self.distance_range))
        turns = zip(_HELD[2:], self.turns, strict=True)
        if wider := [f"{name} ± {_degrees(turn)}" for name, turn in turns if turn > 1.001 * self.aim]:
            aim += f" ({', '.join(wider)})"
        return [position, distance, aim]

    def table(self) -> Table:
        names = ("Each antenna, along each axis", "The link's length", "Each array's rotation, tilt and roll")
        rows = list(zip(names, self.spans, strict=True))
        return Table("Installation tolerances", ("What", "Within two standard deviations"), rows)

    @property
    def promise(self) -> str:
        rate = "modem's throughput" if self.has_modem else "capacity"
        fade = f" in fades of up to {self.fade_margin:.0f} dB" if self.fade_margin >= 1 else ""
        basis = f", {self.basis}" if self.basis else ""
        return (
            f"{100 * self.confidence:g} installations of 100 keep "
            f"{100 * self.keep:g} % of the effective rank, and of the {rate}{fade}{basis}"
        )

    def __str__(self) -> str:
        advice = "" if self.is_buildable else " Nobody can build to that: ask to keep less, or choose another layout."
        hold = say("Hold positions to {}, the distance to {} and the aim and roll to {}, all at once ", *self.spans)
        return hold + f"(± is two standard deviations). Then {self.promise}.{advice}"


def _largest(holds: Callable[[float], bool], first: float, halvings: int = 5) -> float:
    """Return the largest share, up to 1, that holds. It is sought from below: a large error can be lucky again.

    `first`, a power of 4, is too small for such luck. If it holds, the shares below it need no trial.
    """
    holds = cache(holds)
    ladder = [4.0**power for power in range(-8, 1)]
    low = 0.0
    for high in ladder[ladder.index(first) :] if holds(first) else ladder:
        if not holds(high):
            for _ in range(halvings):
                low, high = ((low + high) / 2, high) if holds((low + high) / 2) else (low, (low + high) / 2)
            return low
        low = high
    return low


def _rounded_down(value: float) -> float:
    step = 10.0 ** (math.floor(math.log10(value)) - 1) if value > 0 else 1.0
    return float(f"{math.floor(value / step + 1e-9) * step:.2g}")


def _widest_sigmas(plan: Plan, layout: Layout) -> Reals:
    gap = min(array.closest[0] for array in layout.arrays) or plan.wavelength
    position = min(gap / 4, layout.distance / 100, _WIDEST_POSITION)
    distance = min(layout.distance / 50, _WIDEST_DISTANCE)
    return np.array([position / 2, distance / 2, _WIDEST_AIM / 2])


class _Trials:
    """Simulates installations with the deviations of `_HELD`, on the same draws each time."""

    def __init__(self, world: World, layout: Layout, scheduler: str | None, callback: Callback) -> None:
        self._world = replace(world, errors=counted_errors(world))
        self._layout, self._scheduler, self._callback = layout, scheduler, callback
        self.target = Target(self._world, layout, scheduler, part_of(callback, 0, 0))
        self.counted = _sigmas(self._world.errors)
        self._simulated: dict[tuple[float, ...], Reals] = {}

    def kept(self, sigmas: Reals, trials: int, quantile: float) -> float:
        """Return the share of the target that all but the `quantile` of installations keep."""
        if not self._world.errors.names:
            return self._reached(sigmas, trials, quantile)
        if (sigmas == self.counted).all():
            return 1.0
        # Like is held against like, so that the luck of the draw cancels.
        return self._reached(sigmas, trials, quantile) / max(self._reached(self.counted, trials, quantile), 1e-300)

    def _reached(self, sigmas: Reals, trials: int, quantile: float) -> float:
        if (run := (trials, *sigmas.tolist())) not in self._simulated:
            self._simulated[run] = self._simulate(sigmas, trials)
        return float(np.quantile(self._simulated[run], quantile))

    def _simulate(self, sigmas: Reals, trials: int) -> Reals:
        errors = replace(self._world.errors, trials=trials, **dict(zip(_HELD, sigmas.tolist(), strict=True)))
        done = min((len(self._simulated) + 1) / (20 if self._world.hop else 50), 0.99)
        judge = Judge(
            replace(self._world, errors=errors), part_of(self._callback, done, done, "Finding the tolerances")
        )
        return judge.installed([self.target], self._layout, self._scheduler)[self.target.name]


def _sigmas(errors: Errors) -> Reals:
    return np.array([getattr(errors, name) for name in _HELD])


def allowance(plan: Plan, layout: Layout, scheduler: str | None = None, callback: Callback = silent) -> Allowance:
    """Return errors that together keep `tolerance.keep` of the `Target`, in `tolerance.confidence` of installations.

    Position, distance and aim each get an equal share of the loss; then all three are scaled to meet the target.
    None is tighter than the plan's own errors where the layout holds with those, nor than its range of distances.
    """
    require_one_receiver(plan)
    world, wanted, largest = plan.world_for(layout), plan.tolerance, _widest_sigmas(plan, layout)
    simulated = _Trials(world, layout, scheduler, callback)
    misses, third = 1 - wanted.confidence, 1 - (1 - wanted.keep) / 3
    least, stated = simulated.counted, _sigmas(world.errors)
    # A margin for the luck of the draw, so that a fresh simulation meets the target too.
    expected_misses = 50 if world.hop and world.hop.k_range else 100  # each such trial scans the range of k
    trials = max(wanted.trials, round(expected_misses / misses))
    strict = misses - _SAFETY_SIGMAS * math.sqrt(misses * (1 - misses) / trials)
    if (stated > least).any() and simulated.kept(stated, trials, misses) >= wanted.keep:
        least = stated
    near, far = sorted(world.design.distance_range or (world.distance, world.distance))
    in_range = max(round(min(world.distance - near, far - world.distance), 9), 0.0)
    if in_range >= 2 * largest[1]:  # every installation is judged over the whole range already
        largest[1] = 0.0

    def widened(shares: Reals) -> Reals:
        return np.asarray(np.maximum((np.minimum(shares, 1) * largest)[_SOUGHT_AS], least))

    def alone(axis: int) -> float:
        only = np.eye(3)[axis]
        start = simulated.kept(least, _ROUGH_TRIALS, misses) if least.any() else 1.0

        def holds(share: float) -> bool:
            sigmas = widened(share * only)
            return bool((sigmas == least).all()) or simulated.kept(sigmas, _ROUGH_TRIALS, misses) >= third * start

        # This only shares the loss out, so on a hop, where each trial is slow, a rough answer will do.
        return _largest(holds, _FIRST_ON_A_HOP[axis], halvings=2) if world.hop else _largest(holds, first=4.0**-5)

    shares = 3 * np.array([alone(axis) for axis in range(3)])

    def hold_together(factor: float) -> bool:
        if factor < 0.01:
            return True
        sigmas = widened(factor * shares)
        # Where twice as many rough trials miss as may, the full count is not worth its time.
        if factor > 1 / 3 and simulated.kept(sigmas, _ROUGH_TRIALS, min(2 * misses, 1.0)) < wanted.keep:
            return False
        return simulated.kept(sigmas, trials, strict) >= wanted.keep

    def hold_roughly(factor: float) -> bool:
        return factor < 0.01 or simulated.kept(widened(factor * shares), _ROUGH_TRIALS, strict) >= wanted.keep

    if world.hop:  # its slow trials find the factor roughly, and the full count only has to confirm it
        factor = _largest(hold_roughly, first=0.25, halvings=3)
        while not hold_together(factor):
            factor *= _STEP_BACK
    else:
        factor = _largest(hold_together, first=0.25)
    spans = 2 * widened(factor * shares)
    as_read = [*map(_rounded_down, spans[:2]), *np.radians([_rounded_down(angle) for angle in np.degrees(spans[2:])])]
    position, distance, rotation, tilt, roll = np.maximum(as_read, 2 * least).tolist()
    return Allowance(
        position,
        max(distance, in_range),
        min(rotation, tilt, roll),
        wanted.keep,
        wanted.confidence,
        simulated.target.fade_margin,
        modem_of(world.radio).has_limits,
        turns=(rotation, tilt, roll),
        distance_range=(min(near, world.distance - distance), max(far, world.distance + distance))
        if far > near
        else None,
        basis=_basis(world, simulated.target.designed_rank),
    )


def _basis(world: World, rank: float) -> str:
    if counted_errors(world).names:
        return f"as built, where the rank is {rank:.2f}"
    return f"at worst over the plan's ranges, where the rank is {rank:.2f}" if has_range(world) else ""
