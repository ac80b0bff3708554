"""How many antennas, and how much room, a target needs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Lengths
from losmimo_core.basics.charts import Chart, Series
from losmimo_core.basics.errors import InputError, NoDesignError, PlannerError
from losmimo_core.basics.messages import MethodName, say, titled
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.basics.units import format_length
from losmimo_core.designs.search.area import default_size, search_mount
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.shaping import Shape, with_shape
from losmimo_core.evaluation.merits import MERITS
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.counting import fewest_on_surfaces
from losmimo_core.studies.suiting import require_two_flat_arrays
from losmimo_core.studies.sweeps.result import SWEEP_FIGURES
from losmimo_core.world.mounts.polygon import cropped

_TRADE_OFF_SHARES = (1 / 32, 1 / 16, 1 / 8, 3 / 16, 1 / 4, 3 / 8, 1 / 2, 3 / 4, 1)
_SMALLER_COUNTS_CHECKED = 3
_MOST_ON_SURFACES = 64


def _receivers(plan: Plan, most: int) -> list[tuple[int, int]]:
    """Return the shapes to try, fewest antennas first: lines for a line, and near-squares for a plane."""
    if min(plan.rx.elements) == 1:
        return [(1, count) if plan.rx.elements[1] > 1 else (count, 1) for count in range(1, most + 1)]
    ratio = plan.tx.elements[0] / plan.tx.elements[1] if min(plan.tx.elements) > 1 else 1
    grids = [(a, b) for b in range(1, most + 1) for a in range(1, most // b + 1)]
    shapes = {(a, b) for a, b in grids if abs(a - b * ratio) <= max(ratio, 1) or abs(a - b) <= 1}
    if plan.rx.is_free and plan.design.method in ("auto", "freeform"):  # these need no full grid
        shapes |= {(count, 1) for count in set(range(1, most + 1)) - {a * b for a, b in shapes}}
    return sorted(shapes, key=lambda shape: (shape[0] * shape[1], abs(shape[0] - shape[1] * ratio), shape[1]))


def _with_receiver(plan: Plan, shape: tuple[int, int]) -> Plan:
    changes: dict[str, object] = {"rx.elements": list(shape)}
    if min(shape) == 1 < min(plan.rx.elements) and plan.rx.is_free and not (plan.rx.max_size or plan.rx.outline):
        changes["rx.max_size"] = [format_length(side) for side in default_size(plan.world, "rx")]  # it is still a plane
    return plan.with_values(changes)


def size(
    plan: Plan,
    rank: float | None = None,
    capacity: float | None = None,
    most: int | None = None,
    callback: Callback = silent,
    throughput: float | None = None,
) -> Evaluation:
    """Return the design with the fewest receive antennas that reaches one target within the limits.

    That is a `rank`, a `capacity` [bit/s/Hz] or a `throughput` [bit/s]. With a zone, or antennas on several surfaces,
    the transmitter's antennas are counted instead, by default up to 64.
    Counts are doubled, then bisected, then checked a few below, up to `most` (by default 8 for each transmit antenna).
    """
    asked = {"rank": rank, "capacity": capacity, "throughput": throughput}
    given = [(name, value) for name, value in asked.items() if value is not None]
    if len(given) != 1 or not 0 < given[0][1] < math.inf:
        raise InputError("Give one target above zero: an effective rank, a capacity or a rate.")
    ((name, target),) = given
    if throughput and plan.radio.bandwidth is None:
        raise InputError("missing. There is no rate without a bandwidth.", "radio.bandwidth")
    if plan.is_spread:
        most = max(_MOST_ON_SURFACES, plan.tx.count) if most is None else most
        if not 1 <= most <= limits.SPREAD_ANTENNAS:
            raise InputError(f"The most antennas to try must be from 1 to {limits.SPREAD_ANTENNAS}.")
        return fewest_on_surfaces(plan, name, target, most, callback)
    most = min(max(64, 8 * plan.tx.count), limits.ANTENNAS_PER_END) if most is None else most
    if not 1 <= most <= limits.ANTENNAS_PER_END:
        raise InputError(f"The most antennas to try must be from 1 to {limits.ANTENNAS_PER_END}.")
    ports = plan.radio.ports
    if rank is not None and rank > ports * plan.tx.count:
        raise NoDesignError(
            f"{plan.tx.count} transmit antennas carry {ports * plan.tx.count} streams at most, not {rank:g}.",
            "tx.elements",
        )
    base = plan.with_values({"design.split": None, "design.objective": name})
    counts = [count for count in _receivers(plan, most) if ports * count[0] * count[1] >= (rank or 0)]
    figures: dict[int, tuple[float, Evaluation | None]] = {}

    def reaches(index: int) -> bool:
        if index not in figures:
            done = 1 - 0.85 ** len(figures)
            step = part_of(callback, done, 1 - 0.85 * (1 - done), f"Trying {math.prod(counts[index])} antennas")
            result = _within_limits(_with_receiver(base, counts[index]), step)
            figures[index] = (0.0 if result is None else getattr(result, MERITS[name].key), result)
        # Full rank is only ever approached, so it counts once it prints as full.
        is_full = rank == ports * min(plan.tx.count, math.prod(counts[index]))
        return figures[index][0] >= target - 5e-4 * is_full

    while counts and not _has_room(base, counts[-1]):
        counts = counts[: len(counts) - max(1, len(counts) // 16)]
    low, high = -1, 0
    while high < len(counts) and not reaches(high):
        low, high = high, len(counts) if high == len(counts) - 1 else min(2 * high + 2, len(counts) - 1)
    if high >= len(counts):
        best = max((figure for figure, _ in figures.values()), default=0.0)
        largest = math.prod(counts[-1]) if counts else 0
        raise NoDesignError(
            f"No receiver of up to {largest} antennas reaches {target:g} within the limits; the best gave {best:.6g}. "
            f"Lower the target, or allow more room"
            + ("." if plan.design.method == "auto" else say(", or use the method {}.", MethodName("auto")))
        )
    while high - low > 1:
        low, high = (low, (low + high) // 2) if reaches((low + high) // 2) else ((low + high) // 2, high)
    # More antennas are not always better: a closed form likes some counts more than their neighbours.
    while (
        lower := next((i for i in range(high - 1, max(high - 1 - _SMALLER_COUNTS_CHECKED, -1), -1) if reaches(i)), None)
    ) is not None:
        high = lower
    winner = figures[high][1]
    assert winner is not None
    return winner


def _has_room(plan: Plan, count: tuple[int, int]) -> bool:
    try:
        trial = _with_receiver(plan, count)
        if trial.rx.spacing:
            return bool(((np.array(count) - 1) * trial.rx.spacing <= trial.world.rx.mount.size).all())
        return not trial.rx.is_free or search_mount(trial.world, "rx") is not None
    except PlannerError:
        return False


def _within_limits(plan: Plan, callback: Callback) -> Evaluation | None:
    try:
        result = evaluate(plan, design(plan, callback), callback)
    except PlannerError:
        return None
    return None if any(result.breaks_limits[end].any() for end in plan.free_ends) else result


@dataclass(frozen=True)
class TradeOff:
    """The best design for each size [m] of the mounting area at `end`; None where the antennas do not fit."""

    end: str
    objective: str
    sizes: Sequence[float]
    results: Sequence[Evaluation | None]

    def chart(self) -> Chart:
        name = "effective_rank" if self.objective == "rank" else "capacity_bps_hz"
        values = np.array([getattr(result, name) if result else np.nan for result in self.results])
        notes = [MethodName(result.layout.method) if result else "the antennas do not fit" for result in self.results]
        curve = Series("", np.array(self.sizes), values, notes=notes)
        return Chart(
            "Best result against size",
            titled(f"Longer side of the {self.end} mounting area"),
            SWEEP_FIGURES[name],
            [curve],
        )


def _whole_size(plan: Plan, end: str) -> Lengths:
    given = plan.end(end)
    if given.outline:
        return np.asarray(np.ptp(given.outline, axis=0))
    if given.max_size:
        return np.array(given.max_size)
    mount = search_mount(plan.world, end)
    return np.asarray(mount.size + (mount.size > 0) * np.array(mount.body.size))  # its size bounds the centres


def _smaller_area(plan: Plan, end: str, share: float, whole: Lengths) -> Changes:
    if outline := plan.end(end).outline:
        return with_shape(plan, end, Shape(None, cropped(np.array(outline), share)))
    return {f"{end}.max_size": [format_length(side, 6) for side in share * whole]}


def trade_off(plan: Plan, callback: Callback = silent) -> TradeOff:
    """Return what `auto` reaches as the receiver's mounting area (else the transmitter's) shrinks."""
    require_two_flat_arrays(plan, "Smaller areas")
    end = "rx" if plan.rx.is_free else "tx"
    if not plan.end(end).is_free:
        raise InputError("both ends are given, so their size is settled. Remove a spacing.", "rx.spacing")
    # The curve shows what each size gives, which a minimum would cut short.
    unasked = dict.fromkeys(f"design.min_{name}" for name in plan.world.design.minimums)
    aim = "rank" if plan.objective in ("rank", "size") else "capacity"
    plan = plan.with_values(unasked | ({"design.objective": aim} if aim != plan.design.objective else {}))
    whole = _whole_size(plan, end)
    sizes: list[float] = []
    results: list[Evaluation | None] = []
    for number, share in enumerate(_TRADE_OFF_SHARES):
        span = number / len(_TRADE_OFF_SHARES), (number + 1) / len(_TRADE_OFF_SHARES)
        trial = plan.with_values(_smaller_area(plan, end, share, whole) | {"design.method": "auto"})
        sizes.append(float(share * whole.max()))
        results.append(_within_limits(trial, part_of(callback, *span, say("Trying {}", format_length(sizes[-1])))))
        callback(Progress(span[1], "", TradeOff(end, plan.objective, list(sizes), list(results))))
    return TradeOff(end, plan.objective, sizes, results)
