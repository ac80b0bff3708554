"""One independent task of a sweep: a run of its points."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.tasks import Callback
from losmimo_core.basics.units import WAVELENGTH_UNIT
from losmimo_core.channel.exact import spherical_waves
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.figures import figures_of
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import merits_of
from losmimo_core.evaluation.zone import over_the_zone
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.sweeps.axis import Axis
from losmimo_core.studies.sweeps.following import Point, between, searched
from losmimo_core.studies.sweeps.result import SWEEP_FIGURES
from losmimo_core.world.layout import Layout


@dataclass(frozen=True, eq=False)
class Task:
    """`layout` is a frozen sweep's. `neighbours` are those found at the points just before and after `points`."""

    plan: Plan
    layout: Layout | None
    axes: tuple[Axis, ...]
    method: int
    points: range
    neighbours: tuple[Layout | None, Layout | None] | None = None

    def steps(self) -> tuple[Array, ...]:
        return np.unravel_index(np.array(self.points), [len(axis.values) for axis in self.axes])

    def point(self, number: int) -> Point:
        steps = np.unravel_index(number, [len(axis.values) for axis in self.axes])
        changes = {axis.key: axis.typed(int(step)) for axis, step in zip(self.axes, steps, strict=True)}
        try:
            return Point(self.plan.with_values(changes))
        except PlannerError as error:
            return Point(reason=str(error))


@dataclass(frozen=True, eq=False)
class Outcome:
    """Each point's figures, the reason if it has none, and the method that placed its antennas.

    `layout` is the one designed for the last point.
    """

    values: Array
    reasons: list[str]
    winners: list[str]
    layout: Layout | None = None


def is_batched(plan: Plan, axes: Sequence[Axis]) -> bool:
    """Whether the points differ only in free-space geometry, and so need no plan each."""
    is_placed = plan.tx.height is not None or plan.map_frame is not None
    keys = {axis.key for axis in axes}
    in_wavelengths = len(keys) == 2 and any(axis.unit == WAVELENGTH_UNIT for axis in axes)
    is_plain = propagation_of(plan.world).is_free_space and plan.radio.bandwidth is None
    return (
        is_plain and not is_placed and not in_wavelengths and keys <= {"link.distance", "link.frequency", "radio.snr"}
    )


def _sizes(layout: Layout) -> dict[str, float]:
    closest = min(array.closest[0] for array in layout.arrays)
    sizes = {f"{array.end}_size_m": max(array.size) for array in layout.arrays}
    return sizes | {"min_spacing_m": closest if math.isfinite(closest) else math.nan}


def run_points(task: Task, callback: Callback) -> Outcome:
    reasons, winners = [""] * len(task.points), [task.layout.method if task.layout else ""] * len(task.points)
    if task.layout is not None and is_batched(task.plan, task.axes):
        return Outcome(_run_batch(task, task.layout), reasons, winners)
    values = np.full((len(task.points), len(SWEEP_FIGURES)), np.nan)
    points = _designed(task, callback)
    for row, point in enumerate(points):
        reasons[row], plan, layout = point.reason, point.plan, task.layout or point.layout
        if plan is None or layout is None:
            continue
        try:
            layout = layout.mounted_as(plan.world) if task.layout else layout
            figures = _figures(plan, layout, callback) | _sizes(layout)
        except PlannerError as error:
            reasons[row] = str(error)
        else:
            winners[row] = winners[row] or layout.method
            values[row] = [figures.get(name) for name in SWEEP_FIGURES]
    return Outcome(values, reasons, winners, points[-1].layout)


def _figures(plan: Plan, layout: Layout, callback: Callback) -> dict[str, float]:
    """A zone has only the figures that hold in its share."""
    world = plan.world_for(layout)
    if world.zone is None:
        return vars(figures_of(world, layout, callback, in_full=False))
    merits = merits_of(world)
    held = over_the_zone(Judge(world, callback), merits, layout.tx.positions, layout.rx)
    return {merit.key: held[merit.name] for merit in merits} | {"max_rank": world.max_rank}


def _designed(task: Task, callback: Callback) -> list[Point]:
    points = [task.point(number) for number in task.points]
    if task.layout:
        return points
    if task.neighbours is None:
        return [searched(point, callback) for point in points]
    first = Point(task.point(task.points[0] - 1).plan, task.neighbours[0])
    last = Point(task.point(task.points[-1] + 1).plan, task.neighbours[1])
    return between(first, points, last, callback)


def _run_batch(task: Task, layout: Layout) -> Array:
    plan, count = task.plan, len(task.points)
    varied = {axis.key: axis.base[steps] for axis, steps in zip(task.axes, task.steps(), strict=True)}
    distance = np.broadcast_to(varied.get("link.distance", plan.link.distance), count)[:, None, None]
    # Another frequency is the same as a link scaled up or down at this one.
    scale = (
        np.broadcast_to(varied.get("link.frequency", plan.link.frequency), count)[:, None, None] / plan.link.frequency
    )
    snr_db = np.broadcast_to(varied.get("radio.snr", plan.radio.snr), count)
    rx = layout.rx.positions + (distance - plan.link.distance) * plan.direction
    gram = gram_matrix(spherical_waves(layout.tx.positions * scale, rx * scale, plan.wavelength, 1.0))
    gains = gram_gains(gram)
    snrs = gains * ((distance * scale).ravel() ** 2 * 10 ** (snr_db / 10))[:, None]
    figures: dict[str, Array | float] = {
        "effective_rank": metrics.effective_rank(gains),
        "capacity_bps_hz": metrics.capacity(snrs),
        "effective_rank_amplitude": metrics.effective_rank(np.sqrt(gains)),
        "max_rank": plan.max_rank,
        "capacity_bound_bps_hz": metrics.capacity_bound(snrs),
        "condition_number_db": metrics.condition_number_db(gains),
        "worst_orthogonality_db": metrics.worst_orthogonality_db(metrics.correlations(gram)),
        "reference_snr_db": snr_db,
        "throughput_bps": np.nan,
        "gas_loss_db": 0.0,
        "rain_loss_db": 0.0,
        **_sizes(layout),
    }
    return np.column_stack([np.broadcast_to(figures[name], count) for name in SWEEP_FIGURES])
