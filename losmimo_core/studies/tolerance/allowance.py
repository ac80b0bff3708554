"""The inverse tolerance question: how exactly must the installer work?"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Gains, Reals
from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, part_of, silent
from losmimo_core.basics.units import format_length, format_number
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.ensemble.case import case_of
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Merit
from losmimo_core.evaluation.radio.modems import modem_of
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import Layout
from losmimo_core.world.world import World

_FADES_TRIED = 6

_ROUGH_TRIALS = 250
_SAFETY_SIGMAS = 3.0
# The widest ± that is offered: ordinary workmanship does better, whatever the link would forgive.
_WIDEST_POSITION, _WIDEST_DISTANCE, _WIDEST_AIM = 0.1, 50.0, math.radians(2)
# The finest ± that anyone can hold on a site.
_FINEST_POSITION, _FINEST_DISTANCE, _FINEST_AIM = 2e-5, 1e-4, math.radians(0.005)


class Target(Merit):
    """The least share of any of these figures that an installation keeps of the drawn layout's."""

    name = "kept"

    def __init__(self, world: World, layout: Layout) -> None:
        super().__init__(world)
        self._curve = modem_of(world.radio).curve
        drawn = case_of(world).streams(layout.tx.positions, layout.rx.positions)
        full = float(self._curve.efficiency(drawn))
        needed, width = world.climate.required_throughput, world.radio.bandwidth
        # By default half of the throughput is needed, as for the availability.
        least = needed / width if needed and width and world.climate.rain_rate_001 is not None else full / 2
        self.fade_margin = max(self._curve.margin([drawn], least), 0.0)
        # A modem is touchiest where its highest modulation only just holds.
        touchiest = np.clip(self._curve.margin([drawn], 0.999 * full), 0, self.fade_margin)
        self._fades = np.union1d(np.linspace(0, self.fade_margin, _FADES_TRIED), touchiest)
        self._designed = np.maximum(self._figures(drawn.gains[None]), 1e-300)

    def smooth(self, gains: Gains) -> Reals:
        return np.asarray((self._figures(gains) / self._designed).min(axis=0))

    def _figures(self, gains: Gains) -> Reals:
        rates = [self._curve.smooth(gains * 10 ** (-fade / 10)) for fade in self._fades]
        return np.array([metrics.effective_rank(gains), metrics.capacity(gains), *rates])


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

    @property
    def is_buildable(self) -> bool:
        return self.position >= _FINEST_POSITION and self.distance >= _FINEST_DISTANCE and self.aim >= _FINEST_AIM

    def _spans(self) -> list[str]:
        spans: list[tuple[float, float, Callable[[float], str]]] = [
            (self.position, _FINEST_POSITION, format_length),
            (self.distance, _FINEST_DISTANCE, format_length),
            (self.aim, _FINEST_AIM, _degrees),
        ]
        return ["± " + text(span) if span >= finest else "under " + text(finest) for span, finest, text in spans]

    def table(self) -> Table:
        names = ("Each antenna, along each axis", "The link's length", "Each array's rotation, and its tilt")
        rows = list(zip(names, self._spans(), strict=True))
        return Table("Installation tolerances", ("What", "Within two standard deviations"), rows)

    def __str__(self) -> str:
        rate = "modem's throughput" if self.has_modem else "capacity"
        fade = f" in fades of up to {self.fade_margin:.0f} dB" if self.fade_margin >= 1 else ""
        advice = "" if self.is_buildable else " Nobody can build to that: ask to keep less, or choose another layout."
        position, distance, aim = self._spans()
        return say(
            "Hold positions to {}, the distance to {} and the aim to {}, all at once ", position, distance, aim
        ) + (
            f"(± is two standard deviations). Then {100 * self.confidence:g} installations of 100 keep "
            f"{100 * self.keep:g} % of the effective rank, and of the {rate}{fade}.{advice}"
        )


def _largest(holds: Callable[[float], bool]) -> float:
    """Return the largest share, up to 1, that holds. It is sought from below: a large error can be lucky again."""
    low = 0.0
    for high in (4.0**power for power in range(-8, 1)):
        if not holds(high):
            for _ in range(5):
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


def allowance(plan: Plan, layout: Layout, scheduler: str | None = None, callback: Callback = silent) -> Allowance:
    """Return errors that together keep `tolerance.keep` of the `Target`, in `tolerance.confidence` of installations.

    Position, distance and aim each get an equal share of the loss; then all three are scaled to meet the target.
    """
    world = plan.world_for(layout)
    wanted, target, largest = plan.tolerance, Target(world, layout), _widest_sigmas(plan, layout)
    runs = 0

    def keeps(sigmas: list[float], share: float, trials: int, quantile: float) -> bool:
        nonlocal runs
        runs += 1
        position, distance, aim = sigmas
        errors = replace(world.errors.only(position=position, distance=distance, rotation=aim, tilt=aim), trials=trials)
        done = min(runs / 50, 0.99)
        progress = part_of(callback, done, done, "Finding the tolerances")
        kept = Judge(replace(world, errors=errors), progress).installed([target], layout, scheduler)[target.name]
        return bool(np.quantile(kept, quantile) >= share)

    misses, third = 1 - wanted.confidence, 1 - (1 - wanted.keep) / 3

    def alone(axis: int) -> float:
        return _largest(lambda share: keeps((share * largest * np.eye(3)[axis]).tolist(), third, _ROUGH_TRIALS, misses))

    shares = np.array([alone(axis) for axis in range(3)])
    # A margin for the luck of the draw, so that a fresh simulation meets the target too.
    trials = max(wanted.trials, round(100 / misses))
    strict = misses - _SAFETY_SIGMAS * math.sqrt(misses * (1 - misses) / trials)

    def scaled(factor: float) -> list[float]:
        return [float(sigma) for sigma in np.minimum(3 * factor * shares, 1) * largest]

    position, distance, aim = scaled(_largest(lambda f: f < 0.01 or keeps(scaled(f), wanted.keep, trials, strict)))
    degrees = _rounded_down(math.degrees(2 * aim))
    return Allowance(
        _rounded_down(2 * position),
        _rounded_down(2 * distance),
        math.radians(degrees),
        wanted.keep,
        wanted.confidence,
        target.fade_margin,
        modem_of(world.radio).has_limits,
    )
