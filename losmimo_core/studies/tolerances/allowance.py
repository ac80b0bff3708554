"""The inverse tolerance question: how exactly must the installer work?"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.charts import Table
from losmimo_core.basics.tasks import Callback, part_of, silent
from losmimo_core.basics.units import format_length, format_number
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.tolerances.monte_carlo import simulate, without_errors
from losmimo_core.world.layout import Layout

_ROUGH_TRIALS = 250
_SAFETY_SIGMAS = 3.0
_LARGEST_AIM = math.radians(5)


@dataclass(frozen=True)
class Allowance:
    """Each figure is ± two standard deviations: `position` [m] on each axis, `distance` [m], `aim` [rad]."""

    position: float
    distance: float
    aim: float
    keep: float
    confidence: float

    def table(self) -> Table:
        rows = [
            ("Each antenna, along each axis", f"± {format_length(self.position)}"),
            ("The link's length", f"± {format_length(self.distance)}"),
            ("Each array's rotation, and its tilt", f"± {format_number(math.degrees(self.aim))}°"),
        ]
        return Table("Installation tolerances", ("What", "Within two standard deviations"), rows)

    def __str__(self) -> str:
        return (
            f"To keep {100 * self.keep:g} % of the capacity in {100 * self.confidence:g} installations of 100, hold "
            f"positions to ± {format_length(self.position)}, the distance to ± "
            f"{format_length(self.distance)} and the aim to "
            f"± {format_number(math.degrees(self.aim))}°, all at once. ± is two standard deviations."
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


def allowance(plan: Plan, layout: Layout, scheduler: str | None = None, callback: Callback = silent) -> Allowance:
    """Return errors that together keep `tolerance.keep` of the capacity, in `tolerance.confidence` of installations.

    Position, distance and aim each get an equal share of the loss; then all three are scaled to meet the target.
    """
    wanted = plan.tolerance
    gap = min(array.closest[0] for array in layout.arrays)
    largest = np.array([min(gap / 2, layout.distance / 100) or plan.wavelength, layout.distance / 8, _LARGEST_AIM])
    runs = 0

    def keeps(sigmas: list[float], share: float, trials: int, quantile: float) -> bool:
        nonlocal runs
        runs += 1
        position, distance, aim = sigmas
        errors = replace(
            without_errors(wanted), position=position, distance=distance, rotation=aim, tilt=aim, trials=trials
        )
        done = min(runs / 50, 0.99)
        result = simulate(plan, layout, errors, scheduler, part_of(callback, done, done, "Finding the tolerances"))
        return bool(
            np.quantile(result.samples["capacity_bps_hz"], quantile) >= share * result.nominal["capacity_bps_hz"]
        )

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
        _rounded_down(2 * position), _rounded_down(2 * distance), math.radians(degrees), wanted.keep, wanted.confidence
    )
