"""Sweeps: one or two plan keys varied, with the layout designed anew at each point or frozen."""

import math
import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from itertools import pairwise

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.errors import Cancelled, InputError, PlannerError
from losmimo_core.basics.messages import Either, say
from losmimo_core.basics.tasks import Callback, ClusterError, Progress, part_of, run_tasks, silent
from losmimo_core.basics.units import LENGTH, WAVELENGTH_UNIT, exact_metres, number_and_unit
from losmimo_core.designs.warm_start import can_start_warm
from losmimo_core.evaluation.radio.modems import modem_of
from losmimo_core.pipeline.designing import design
from losmimo_core.plan.fields.kinds import items_of
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import ENDS
from losmimo_core.studies.sweeps.axis import Axis, numeric_kind, parse_axis, shapes_the_layout
from losmimo_core.studies.sweeps.points import Task, is_batched, run_points
from losmimo_core.studies.sweeps.result import SWEEP_FIGURES, Sweep
from losmimo_core.world.layout import Layout

_BATCH_ENTRIES = 200_000
_MOST_TASKS = 5000
_STEPS_BETWEEN_SEARCHES = 20
_SECONDS_BETWEEN_PARTIALS = 0.25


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
    axes = _checked_axes(plan, [vary] if isinstance(vary, str) else list(vary), frozen, len(methods) or 1)
    plans = [plan.with_values({"design.method": method}) for method in methods] or [plan]
    shape = (len(plans), *(len(axis.values) for axis in axes))
    names = tuple(each.design.method for each in plans)
    result = Sweep(
        axes,
        names,
        bool(frozen),
        modem_of(plan.world.radio).has_limits
        or any(axis.key in ("radio.modem_gap", "radio.max_bits") for axis in axes),
        np.full((*shape, len(SWEEP_FIGURES)), np.nan),
        np.full(shape, "", object),
        np.full(shape, "", object),
        np.zeros(shape, bool),
        plan.has_zone,
    )
    finished, shown_at = 0, 0.0

    def report() -> None:
        nonlocal shown_at
        partial = None
        if time.monotonic() - shown_at > _SECONDS_BETWEEN_PARTIALS:
            partial = result.copy()
            shown_at = time.monotonic()
        callback(Progress(finished / result.done.size, f"Point {finished} of {result.done.size}", partial))

    def run(tasks: Sequence[Task]) -> list[Layout | None]:
        nonlocal finished
        layouts: list[Layout | None] = [None] * len(tasks)
        with closing(run_tasks(run_points, tasks, report, scheduler)) as outcomes:
            for number, outcome in outcomes:
                index = (np.array(tasks[number].method), *tasks[number].steps())
                result.values[index], result.reasons[index] = outcome.values, outcome.reasons
                result.winners[index], result.done[index] = outcome.winners, True
                layouts[number] = outcome.layout
                finished += len(outcome.values)
        return layouts

    try:
        tasks = [
            task for n, each in enumerate(plans) for task in _tasks(each, n, frozen, result, part_of(callback, 0, 0))
        ]
        if gaps := _gaps(tasks, run(tasks)):
            run(gaps)
    except (Cancelled, KeyboardInterrupt):
        pass
    except ClusterError:
        callback(Progress(finished / result.done.size, "", result))
        raise
    return result


def _checked_axes(plan: Plan, vary: Sequence[str], frozen: bool, curves: int) -> tuple[Axis, ...]:
    axes = tuple(parse_axis(text, plan) for text in vary[:3])
    if len(axes) not in (1, 2) or len({axis.key for axis in axes}) != len(axes):
        raise InputError(
            say("Vary {} for a map.", Either("one key, or two different keys", "one value, or two different ones"))
        )
    points = curves * math.prod(len(axis.values) for axis in axes)
    if points > limits.SWEEP_POINTS:
        raise InputError(f"The sweep has {points} points; the limit is {limits.SWEEP_POINTS}.")
    for axis in axes:
        if frozen and shapes_the_layout(axis.key):
            raise InputError("it shapes the layout, so it cannot vary while the layout is frozen.", axis.key)
    return axes


def _tasks(plan: Plan, method: int, frozen: bool, result: Sweep, callback: Callback) -> list[Task]:
    layout, total, size = None, result.done[method].size, 1
    if frozen:
        try:
            layout = design(plan, callback)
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
    if layout is None and (numbers := _points_to_search(plan, result.axes)):
        return [Task(plan, None, result.axes, method, range(number, number + 1)) for number in numbers]
    if layout is not None:
        most = 512 if is_batched(plan, result.axes) else 8
        size = int(np.clip(_BATCH_ENTRIES // (plan.tx.count * plan.rx.count), 1, most))
    size = max(size, total // _MOST_TASKS)
    return [
        Task(plan, layout, result.axes, method, range(first, min(first + size, total)))
        for first in range(0, total, size)
    ]


def _points_to_search(plan: Plan, axes: Sequence[Axis]) -> list[int]:
    """Return the few points from which the others can follow along the last axis; none if they cannot."""
    key, length = axes[-1].key, len(axes[-1].values)
    total = math.prod(len(axis.values) for axis in axes)
    try:
        if plan.is_spread or key.startswith("design.") or key.endswith(".elements") or not can_start_warm(plan.world):
            return []
    except PlannerError:
        return []
    count = math.ceil((length - 1) / _STEPS_BETWEEN_SEARCHES) + 1
    in_a_row = np.linspace(0, length - 1, count).round().astype(int).tolist()
    numbers = [start + step for start in range(0, total, length) for step in in_a_row]
    return numbers if len(numbers) <= _MOST_TASKS else []


def _gaps(tasks: Sequence[Task], layouts: Sequence[Layout | None]) -> list[Task]:
    """Return a task for each run of points that `tasks` have passed over."""
    gaps = []
    for (before, first), (after, last) in pairwise(zip(tasks, layouts, strict=True)):
        points = range(before.points.stop, after.points.start)
        if points and before.method == after.method:
            gaps.append(replace(before, points=points, neighbours=(first, last)))
    return gaps


def _wavelengths_in_metres(plan: Plan) -> dict[str, object]:
    """A built link does not stretch with the frequency, even where its lengths were typed in wavelengths."""
    changes: dict[str, object] = {}
    for key, raw in plan.entries.items():
        is_length = getattr(numeric_kind(key), "dimension", None) is LENGTH and not shapes_the_layout(key)
        if is_length and number_and_unit(items_of(raw)[0], LENGTH)[1] == WAVELENGTH_UNIT:
            section, name = key.split(".")
            changes[key] = exact_metres(getattr(getattr(plan, section), name))
    return changes
