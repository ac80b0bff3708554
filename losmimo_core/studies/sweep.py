"""Sweeps: one or two plan keys varied, with the layout designed anew at each point or frozen."""

import math
import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core import limits, metrics
from losmimo_core.arrays import Array
from losmimo_core.channel.exact import spherical_waves
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.designs.methods import design
from losmimo_core.errors import Cancelled, InputError, PlannerError
from losmimo_core.evaluation import evaluate
from losmimo_core.layout import Layout
from losmimo_core.plan.kinds import items_of
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import ENDS, FIELDS
from losmimo_core.studies.sweep_axis import Axis, numeric_kind, parse_axis, shapes_the_layout
from losmimo_core.studies.sweep_result import FIGURES, Sweep
from losmimo_core.tasks import Callback, Progress, part_of, run_tasks, silent
from losmimo_core.units import LENGTH, WAVELENGTH_UNIT, exact_metres, number_and_unit

_BATCH_ENTRIES = 200_000
_SECONDS_BETWEEN_PARTIALS = 0.25


@dataclass(frozen=True, eq=False)
class _Task:
    plan: Plan
    layout: Layout | None
    axes: tuple[Axis, ...]
    method: int
    points: range

    def steps(self) -> tuple[Array, ...]:
        return np.unravel_index(np.array(self.points), [len(axis.values) for axis in self.axes])


def sweep(
    plan: Plan,
    vary: Sequence[str],
    frozen: bool = False,
    methods: Sequence[str] = (),
    scheduler: str | None = None,
    callback: Callback = silent,
) -> Sweep:
    """Return the figures over one or two ranges, each written KEY=START:STOP:COUNT.

    `methods` gives several curves. A sweep that is cancelled or interrupted returns the points finished so far.
    """
    axes = _checked_axes(plan, [vary] if isinstance(vary, str) else vary, frozen, len(methods) or 1)
    plans = [plan.with_values({"design.method": method}) for method in methods] or [plan]
    shape = (len(plans), *(len(axis.values) for axis in axes))
    names = tuple(each.design.method for each in plans)
    result = Sweep(
        axes, names, np.full((*shape, len(FIGURES)), np.nan), np.full(shape, "", object), np.zeros(shape, bool)
    )
    finished, shown_at = 0, 0.0

    def report() -> None:
        nonlocal shown_at
        partial = None
        if time.monotonic() - shown_at > _SECONDS_BETWEEN_PARTIALS:
            partial = replace(
                result, values=result.values.copy(), reasons=result.reasons.copy(), done=result.done.copy()
            )
            shown_at = time.monotonic()
        callback(Progress(finished / result.done.size, f"Point {finished} of {result.done.size}", partial))

    try:
        tasks = [
            task for n, each in enumerate(plans) for task in _tasks(each, n, frozen, result, part_of(callback, 0, 0))
        ]
        with closing(run_tasks(_run, tasks, report, scheduler)) as outcomes:
            for number, (values, reasons) in outcomes:
                index = (np.array(tasks[number].method), *tasks[number].steps())
                result.values[index], result.reasons[index], result.done[index] = values, reasons, True
                finished += len(values)
    except (Cancelled, KeyboardInterrupt):
        pass
    return result


def _checked_axes(plan: Plan, vary: Sequence[str], frozen: bool, curves: int) -> tuple[Axis, ...]:
    axes = tuple(parse_axis(text, plan) for text in vary[:3])
    if len(axes) not in (1, 2) or len({axis.key for axis in axes}) != len(axes):
        raise InputError("Vary one key, or two different keys for a map.")
    points = curves * math.prod(len(axis.values) for axis in axes)
    if points > limits.SWEEP_POINTS:
        raise InputError(f"The sweep has {points} points; the limit is {limits.SWEEP_POINTS}.")
    for axis in axes:
        if frozen and shapes_the_layout(axis.key):
            raise InputError("it shapes the layout, so it cannot vary while the layout is frozen.", axis.key)
    return axes


def _tasks(plan: Plan, method: int, frozen: bool, result: Sweep, callback: Callback) -> list[_Task]:
    layout, total, size = None, result.done[method].size, 1
    if frozen:
        try:
            layout = replace(design(plan, callback), method="fixed")
        except PlannerError as error:
            if len(result.methods) == 1:
                raise
            result.reasons[method], result.done[method] = str(error), True
            return []
    # A worker on another machine cannot read this one's layout files.
    changes: dict[str, object] = {
        f"{end}.positions_m": positions.tolist()
        for end in ENDS
        if plan.end(end).layout and (positions := plan.end(end).positions_m) is not None
    }
    plan = plan.with_values(changes | (_wavelengths_in_metres(plan) if frozen else {}))
    if layout is not None:
        size = int(
            np.clip(
                _BATCH_ENTRIES // (plan.tx.count * plan.rx.count),
                1,
                512 if _is_batched(plan, layout, result.axes) else 8,
            )
        )
    size = max(size, total // 5000)
    return [
        _Task(plan, layout, result.axes, method, range(first, min(first + size, total)))
        for first in range(0, total, size)
    ]


def _wavelengths_in_metres(plan: Plan) -> dict[str, object]:
    """A built link does not stretch with the frequency, even where its lengths were typed in wavelengths."""
    changes: dict[str, object] = {}
    for key, raw in plan.entries.items():
        is_length = getattr(numeric_kind(key), "dimension", None) is LENGTH and not shapes_the_layout(key)
        if is_length and number_and_unit(items_of(raw)[0], LENGTH)[1] == WAVELENGTH_UNIT:
            section, name = key.split(".")
            changes[key] = exact_metres(getattr(getattr(plan, section), name))
    return changes


def _is_batched(plan: Plan, layout: Layout, axes: Sequence[Axis]) -> bool:
    """Whether the points differ only in free-space geometry, and so need no plan each."""
    is_placed = plan.tx.height is not None or plan.map_frame is not None
    keys = {axis.key for axis in axes}
    in_wavelengths = len(keys) == 2 and any(axis.unit == WAVELENGTH_UNIT for axis in axes)
    is_plain = propagation_of(plan, layout).is_free_space and plan.radio.bandwidth is None
    return (
        is_plain and not is_placed and not in_wavelengths and keys <= {"link.distance", "link.frequency", "radio.snr"}
    )


def _sizes(layout: Layout) -> dict[str, float]:
    closest = min(array.closest[0] for array in layout.arrays)
    sizes = {f"{array.end}_size_m": max(array.size) for array in layout.arrays}
    return sizes | {"min_spacing_m": closest if math.isfinite(closest) else math.nan}


def _run(task: _Task, callback: Callback) -> tuple[Array, list[str]]:
    if task.layout is not None and _is_batched(task.plan, task.layout, task.axes):
        return _run_batch(task, task.layout), [""] * len(task.points)
    values, reasons = np.full((len(task.points), len(FIGURES)), np.nan), [""] * len(task.points)
    for row, steps in enumerate(zip(*task.steps(), strict=True)):
        try:
            plan = task.plan.with_values(
                {axis.key: axis.typed(step) for axis, step in zip(task.axes, steps, strict=True)}
            )
            result = evaluate(plan, task.layout.mounted_as(plan) if task.layout else design(plan, callback), callback)
        except PlannerError as error:
            reasons[row] = str(error)
        else:
            sizes = _sizes(result.layout)
            values[row] = [sizes[name] if name in sizes else getattr(result, name) for name in FIGURES]
    return values, reasons


def _run_batch(task: _Task, layout: Layout) -> Array:
    plan, count = task.plan, len(task.points)
    varied = {axis.key: axis.base[steps] for axis, steps in zip(task.axes, task.steps(), strict=True)}
    distance = np.broadcast_to(varied.get("link.distance", plan.link.distance), count)[:, None, None]
    # Another frequency is the same as a link scaled up or down at this one.
    scale = (
        np.broadcast_to(varied.get("link.frequency", plan.link.frequency), count)[:, None, None] / plan.link.frequency
    )
    snr_db = np.broadcast_to(varied.get("radio.snr", plan.radio.snr), count)
    rx = layout.rx.positions + (distance - plan.link.distance) * plan.direction
    gram = metrics.gram_matrix(spherical_waves(layout.tx.positions * scale, rx * scale, plan.wavelength, 1.0))
    gains = metrics.gram_gains(gram)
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
    return np.column_stack([np.broadcast_to(figures[name], count) for name in FIGURES])


SWEEPABLE_KEYS = tuple(key for key in FIELDS if numeric_kind(key))
