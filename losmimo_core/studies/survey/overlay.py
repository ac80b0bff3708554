"""Lays as-built coordinates over a design."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Mask, Points, frozen
from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.messages import Either, say, titled
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.basics.units import format_bit_rate, format_length
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import Capacity
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.files.coordinates import in_link_frame
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.studies.survey.matching import faults_of_the_whole, labels_of, matching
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
    deviations: Points
    missing: list[str]
    worth_moving: str | None
    capacity_regained_bps_hz: float
    warnings: list[Doubt]

    def findings(self) -> list[str]:
        before, after, lengths = self.design, self.as_built, np.linalg.norm(self.deviations, axis=1)
        lines = [
            say(
                "Matched by {}. Largest deviation: {} at {}; root mean square {}.",
                self.matched_by,
                format_length(round(lengths.max(), 7)),
                self.names[lengths.argmax()],
                format_length(round(np.sqrt((lengths**2).mean()), 7)),
            ),
            f"Effective rank {after.effective_rank:.3f} as built, {before.effective_rank:.3f} as designed. "
            f"Capacity {after.capacity_bps_hz:.2f} against {before.capacity_bps_hz:.2f} bit/s/Hz.",
        ]
        if before.throughput_bps is not None and after.throughput_bps is not None:
            built, designed = format_bit_rate(after.throughput_bps), format_bit_rate(before.throughput_bps)
            lines.append(say("{} {} against {}.", before.modem.label, built, designed))
        if self.missing:
            lines.append(f"Not in the survey, and counted as absent: {', '.join(self.missing[:20])}.")
        if any(note.code == "mirrored" for note in self.warnings):
            return [*lines, "Move nothing until the mirroring is cleared up."]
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
        return Table(
            "Deviations",
            ("Antenna", titled("Δu", "mm"), titled("Δv", "mm"), titled("Δdepth", "mm"), titled("Total", "mm")),
            rows,
        )


def survey(
    design: Evaluation, points: FilePoints, match: str = "auto", fit: bool = False, callback: Callback = silent
) -> Survey:
    """Compare surveyed `points` with a design. `fit` first turns and shifts the survey as a whole onto the design."""
    layout = design.layout
    if design.world.is_spread:
        way = Either("losmimo check FILE --plan PLAN", "Import, as both ends")
        reason = "A survey compares two flat arrays, not a zone or an end on several surfaces."
        raise InputError(say("{} For the figures as built, read the surveyed places with {}.", reason, way))
    if points.xyz is None:
        raise InputError(f"{points.source} has only two coordinates. A survey needs x, y and z.")
    points, labels = in_link_frame(points, design.plan), labels_of(layout)
    found = matching(points, layout, match, fit)
    warnings = faults_of_the_whole(found, points, layout, match, fit)
    # The scale, where it shows, says more than the reader's guess that there may be one.
    warnings += [note for note in points.notes if note.code != "no-crs"]
    rows, measured, is_tx = found.rows, found.measured, found.rows < len(layout.tx)
    built = Layout(_as_built(layout.tx, measured[is_tx]), _as_built(layout.rx, measured[~is_tx]), "fixed")
    offsets = measured - found.targets
    deviations = np.where(is_tx[:, None], offsets @ layout.tx.axes.T, offsets @ layout.rx.axes.T)
    best, regained = _best_to_restore(design, measured, found.targets, is_tx, callback)
    names = [labels[row] for row in rows]
    missing = [labels[row] for row in np.setdiff1d(np.arange(len(labels)), rows)]
    as_built = evaluate(design.plan, built, callback)
    is_worth_it = regained > 1e-7 and not any(note.code == "mirrored" for note in warnings)
    worth_moving, regained = (names[best], regained) if is_worth_it else (None, 0.0)
    return Survey(design, as_built, found.by, names, deviations, missing, worth_moving, regained, warnings)


def _as_built(array: AntennaArray, positions: Points) -> AntennaArray:
    local = frozen((positions - array.centre) @ array.axes.T)
    return replace(
        array,
        positions=frozen(positions),
        local=local,
        groups=frozen([1] * len(local), int),
        spacing=None,
        subarrays=(),
    )


def _best_to_restore(
    design: Evaluation, measured: Points, targets: Points, is_tx: Mask, callback: Callback
) -> tuple[int, float]:
    """Put each antenna back in turn; in a very large array, only those furthest off."""
    judge, merit = Judge(design.world), Capacity(design.world)

    def capacity(points: Points) -> float:
        return float(judge.planned([merit], points[is_tx], points[~is_tx])[merit.name])

    affordable = max(int(_RESTORE_WORK / (is_tx.sum() * (~is_tx).sum() * design.max_rank)), 4)
    suspects = np.argsort(-np.linalg.norm(measured - targets, axis=1), kind="stable")[:affordable]
    gains = []
    for number, row in enumerate(suspects):
        callback(Progress(number / len(suspects), "Trying each antenna"))
        gains.append(capacity(np.where((np.arange(len(measured)) == row)[:, None], targets, measured)))
    return int(suspects[np.argmax(gains)]), max(max(gains) - capacity(measured), 0.0)
