"""Lays as-built coordinates over a design."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array, frozen
from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.geometry import rigid_fit
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.basics.units import format_bit_rate, format_length
from losmimo_core.channel.exact import distances
from losmimo_core.channel.propagation import propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.budget import reference_snr
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.sections import ENDS
from losmimo_core.reading.coordinates.points import Points
from losmimo_core.reading.coordinates.rows import ANTENNA_NAME
from losmimo_core.world.layout import AntennaArray, Layout

MATCHES = ("auto", "name", "nearest")
_RESTORE_WORK = 2e9


@dataclass(frozen=True, eq=False)
class Survey:
    """`deviations` (N, 3) [m] are as built less designed, along u, v and depth, for the antennas in `names`."""

    design: Evaluation
    as_built: Evaluation
    matched_by: str
    names: list[str]
    deviations: Array
    missing: list[str]
    worth_moving: str | None
    capacity_regained_bps_hz: float

    def findings(self) -> list[str]:
        before, after, lengths = self.design, self.as_built, np.linalg.norm(self.deviations, axis=1)
        lines = [
            f"Matched by {self.matched_by}. Largest deviation: {format_length(round(lengths.max(), 7))} at "
            f"{self.names[lengths.argmax()]}; root mean square "
            f"{format_length(round(np.sqrt((lengths**2).mean()), 7))}.",
            f"Effective rank {after.effective_rank:.3f} as built, {before.effective_rank:.3f} as designed. "
            f"Capacity {after.capacity_bps_hz:.2f} against {before.capacity_bps_hz:.2f} bit/s/Hz.",
        ]
        if before.throughput_bps is not None and after.throughput_bps is not None:
            lines.append(
                f"Throughput {format_bit_rate(after.throughput_bps)} against {format_bit_rate(before.throughput_bps)}."
            )
        if self.missing:
            lines.append(f"Not in the survey, and counted as absent: {', '.join(self.missing[:20])}.")
        if self.worth_moving:
            return [
                *lines,
                f"Most worth moving: {self.worth_moving}, which gives back "
                f"{self.capacity_regained_bps_hz:.3g} bit/s/Hz.",
            ]
        return [*lines, "Moving any one antenna back gains nothing."]

    def table(self) -> Table:
        millimetres = (1e3 * np.column_stack([self.deviations, np.linalg.norm(self.deviations, axis=1)])).round(3) + 0.0
        rows = [(name, *values) for name, values in zip(self.names, millimetres.tolist(), strict=True)]
        return Table("Deviations", ("Antenna", "Δu (mm)", "Δv (mm)", "Δdepth (mm)", "Total (mm)"), rows)


def survey(
    design: Evaluation, points: Points, match: str = "auto", fit: bool = False, callback: Callback = silent
) -> Survey:
    """Compare surveyed `points` with a design. `fit` first turns and shifts the survey as a whole onto the design."""
    layout = design.layout
    if points.xyz is None:
        raise InputError(f"{points.source} has only two coordinates. A survey needs x, y and z.")
    targets = np.concatenate([array.positions for array in layout.arrays])
    measured, labels = points.xyz, [array.label(row) for array in layout.arrays for row in range(len(array))]
    if len(measured) > len(targets):
        raise InputError(f"{points.source} has {len(measured)} antennas, but the design has only {len(targets)}.")
    rows = None if match == "nearest" else _by_name(points, labels, must=match == "name")
    matched_by = "nearness" if rows is None else "name"
    if rows is None:
        rows = _by_nearness(points, _roughly_placed(points, layout) if fit else measured, layout, fit)
    if fit:
        measured = _fitted(measured, targets[rows])
    if np.median(np.linalg.norm(measured - targets[rows], axis=1)) > layout.distance / 4:
        advice = (
            "Check its unit and the plan."
            if fit
            else "If it is in another frame, such as a national grid, ask for a best fit (--fit)."
        )
        raise InputError(f"{points.source} lies far from the design. {advice}")
    measured, rows = measured[np.argsort(rows)], np.sort(rows)
    is_tx = rows < len(layout.tx)
    if is_tx.all() or not is_tx.any():
        raise InputError(f"{points.source} holds one end only. A survey needs antennas of both.")
    built = Layout(_as_built(layout.tx, measured[is_tx]), _as_built(layout.rx, measured[~is_tx]), "fixed")
    offsets = measured - targets[rows]
    deviations = np.where(is_tx[:, None], offsets @ layout.tx.axes.T, offsets @ layout.rx.axes.T)
    best, regained = _best_to_restore(design, measured, targets[rows], is_tx, callback)
    names = [labels[row] for row in rows]
    missing = [labels[row] for row in np.setdiff1d(np.arange(len(labels)), rows)]
    as_built = evaluate(design.plan, built, callback)
    return Survey(
        design, as_built, matched_by, names, deviations, missing, names[best] if regained > 1e-7 else None, regained
    )


def _as_built(array: AntennaArray, positions: Array) -> AntennaArray:
    local = frozen((positions - array.centre) @ array.axes.T)
    return replace(
        array,
        positions=frozen(positions),
        local=local,
        groups=frozen([1] * len(local), int),
        spacing=None,
        subarrays=(),
    )


def _by_name(points: Points, labels: list[str], must: bool) -> Array | None:
    row_of, rows = {label: row for row, label in enumerate(labels)}, {}
    for end, name, index in zip(points.ends, points.names, points.indices, strict=True):
        digits = ANTENNA_NAME.fullmatch(name)
        label = f"{(end or '').upper()}{int(digits[1]) if digits else index}"
        if label not in row_of or label in rows:
            if must:
                shown = quoted(name or (label if end and index else "a row with no name"))
                raise InputError(
                    f"{points.source}: {shown} names no antenna of the design, or one twice. Use names such as TX1."
                )
            return None
        rows[label] = row_of[label]
    return np.array(list(rows.values()))


def _fitted(measured: Array, targets: Array) -> Array:
    rotation, shift = rigid_fit(measured - measured[0], targets)
    return np.asarray((measured - measured[0]) @ rotation + shift)


def _roughly_placed(points: Points, layout: Layout) -> Array:
    """Turn a level survey about the vertical and shift it, so that its ends fall on the design's."""
    assert points.xyz is not None
    if set(points.ends) != set(ENDS):
        return np.asarray(
            points.xyz - points.xyz.mean(axis=0) + np.concatenate([a.positions for a in layout.arrays]).mean(axis=0)
        )
    tx, rx = (points.xyz[np.array(points.ends) == end].mean(axis=0) for end in ENDS)
    wanted = layout.rx.positions.mean(axis=0) - layout.tx.positions.mean(axis=0)
    turn = np.exp(1j * (np.arctan2(wanted[1], wanted[0]) - np.arctan2(rx[1] - tx[1], rx[0] - tx[0])))
    level = ((points.xyz - tx)[:, :2] @ np.array([1, 1j])) * turn
    return np.asarray(
        np.column_stack([level.real, level.imag, points.xyz[:, 2] - tx[2]]) + layout.tx.positions.mean(axis=0)
    )


def _by_nearness(points: Points, measured: Array, layout: Layout, fit: bool) -> Array:
    from scipy.optimize import linear_sum_assignment

    targets = np.concatenate([array.positions for array in layout.arrays])
    target_ends = np.repeat(ENDS, [len(array) for array in layout.arrays])
    for end in ENDS:
        if points.ends.count(end) > len(layout.end(end)):
            raise InputError(
                f"{points.source} has {points.ends.count(end)} {end} antennas, the design {len(layout.end(end))}."
            )
    other_end = np.array([end or "" for end in points.ends])[:, None] == np.where(target_ends == "tx", "rx", "tx")
    for _ in range(3 if fit else 1):
        rows = np.asarray(linear_sum_assignment(np.where(other_end, np.inf, distances(targets, measured) ** 2))[1])
        measured = _fitted(measured, targets[rows])
    return rows


def _best_to_restore(
    design: Evaluation, measured: Array, targets: Array, is_tx: Array, callback: Callback
) -> tuple[int, float]:
    """Put each antenna back in turn; in a very large array, only those furthest off."""
    propagation = propagation_of(design.world)
    snr = reference_snr(design.world.radio, propagation)

    def capacity(points: Array) -> float:
        return float(metrics.capacity(snr * propagation.gains(points[is_tx], points[~is_tx])))

    affordable = max(int(_RESTORE_WORK / (is_tx.sum() * (~is_tx).sum() * design.max_rank)), 4)
    suspects = np.argsort(-np.linalg.norm(measured - targets, axis=1), kind="stable")[:affordable]
    gains = []
    for number, row in enumerate(suspects):
        callback(Progress(number / len(suspects), "Trying each antenna"))
        gains.append(capacity(np.where((np.arange(len(measured)) == row)[:, None], targets, measured)))
    return int(suspects[np.argmax(gains)]), max(max(gains) - capacity(measured), 0.0)
