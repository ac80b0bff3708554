"""A survey against the design: which labels are swapped, and which antenna to move."""

from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Points, decibels, frozen
from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import say, titled
from losmimo_core.basics.tasks import Callback, Progress, silent
from losmimo_core.basics.units import format_length
from losmimo_core.channel.exact import distances
from losmimo_core.evaluation.figures import figures_of
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.studies.acceptance.check import TOLERATED, Check, Finding, LinkFigures, listed
from losmimo_core.studies.acceptance.instructions import move_back, with_its_gain
from losmimo_core.studies.acceptance.outliers import parted
from losmimo_core.studies.acceptance.survey_frame import Placed, fitted, place, unswapped, usual_scatter
from losmimo_core.studies.acceptance.survey_whole import fault_of_the_survey, other_distance, other_shape, shifts
from losmimo_core.studies.survey.matching import labels_of
from losmimo_core.world.layout import Layout
from losmimo_core.world.parts import parts_of

_PHASE_THAT_MATTERS = 0.05  # rad rms, of one antenna's paths: a move of 3% of the Rayleigh spacing
_RANK_THAT_MATTERS = 0.01
_MOST_LISTED = 20


def check_survey(
    design: Evaluation, points: FilePoints, match: str = "auto", fit: bool | None = None, callback: Callback = silent
) -> Check:
    """Name what surveyed `points` show to be wrong. With `fit` None, only a survey in another frame is fitted."""
    usual = usual_scatter(design.world)
    placed = place(design, points, match, fit)
    planned = _figures(design, _places(design), callback)
    if fault := fault_of_the_survey(placed, points, usual):
        remark = "No antenna is judged until the survey itself is put right."
        finding, lack = Finding("unexplained", (), fault), "the survey itself is at fault, so no antenna was judged"
        return Check("survey", points.source, planned, LinkFigures(), (finding,), (remark,), missing=lack)
    placed, rings = unswapped(placed)
    if placed.is_fitted:
        trusted = ~parted(placed, usual).is_outlier
        for own in placed.ends.values():
            trusted[own] |= own.sum() == 2  # which of a pair is off is still open
        placed = fitted(placed, usual, trusted)
    site = _Site(design, placed, callback)
    findings = [site.swap(ring) for ring in rings] + other_distance(design.world, placed, site.parts)
    findings += site.reshaped()
    moves, remarks = site.moves()
    findings += moves
    findings = findings or site.scattered(planned)
    remarks += site.remarks() + [note.message for note in points.notes if note.code != "no-crs"]
    absent = site.absent()
    measured, lack = (LinkFigures(), f"the survey lacks {listed(absent)}") if absent else (site.figures, "")
    return Check(
        "survey", points.source, planned, measured, tuple(findings), tuple(remarks), site.table(), missing=lack
    )


class _Site:
    """A survey in the design's frame, with its labels put right. A `point` is a row of that survey."""

    def __init__(self, design: Evaluation, placed: Placed, callback: Callback) -> None:
        self.design, self.placed, self.callback = design, placed, callback
        self.parts = parted(placed, usual_scatter(design.world))
        self.undecided = [end for end in placed.ends if not self._settle_pair(end)]
        self.labels = labels_of(design.layout)
        self.names = [self.labels[row] for row in placed.rows]
        parts = [part for array in design.layout.arrays for part in parts_of(design.world, array)]
        self.seats = {part.label(row): (part, row) for part in parts for row in range(len(part))}
        self.built = _places(design)
        is_tx = np.arange(len(self.built)) < len(design.layout.tx)
        for end, own in placed.ends.items():  # an antenna that was not surveyed goes with its array
            self.built[is_tx == (end == "tx")] += self.parts.whole[own].mean(axis=0)
        self.built[placed.rows] = placed.measured
        self.figures = _figures(design, self.built, callback)

    def _settle_pair(self, end: str) -> bool:
        """Of two points either may be the outlier, and only the frame can tell. Return whether it does."""
        placed, parts, own = self.placed, self.parts, self.placed.ends[end]
        if own.sum() != 2 or not parts.is_outlier[own].any():
            return True
        pair, far = np.flatnonzero(own), ~own & ~parts.is_outlier
        apart = placed.offsets[pair[1]] - placed.offsets[pair[0]]
        if placed.is_fitted and not (placed.is_level and abs(apart[2]) > 0.7 * np.linalg.norm(apart)):
            return False
        origins = [] if placed.is_fitted else [np.zeros(3)]
        origins += [placed.offsets[far].mean(axis=0)] if far.any() else []
        way = np.array([0, 0, apart[2]]) if placed.is_fitted else apart
        for origin in origins:
            shares = np.abs((placed.offsets[pair] - origin) @ way) / (way @ way)
            if shares.min() < 0.3:
                parts.is_outlier[pair] = shares > shares.min()
                parts.whole[pair] = placed.offsets[pair[shares.argmin()]]
                parts.own[pair] = placed.offsets[pair] - parts.whole[pair]
                return True
        return False

    def swap(self, ring: list[int]) -> Finding:
        names = [self.names[point] for point in ring]
        text = f"{names[0]} and {names[1]} stand at each other's places. Swap their labels, and check their cables."
        if len(ring) > 2:
            steps = [
                f"{name} stands at {other}'s place" for name, other in zip(names, [*names[1:], names[0]], strict=True)
            ]
            text = f"{', '.join(steps)}. Label them again, and check their cables."
        return Finding("swapped", tuple(self.names[point] for point in sorted(ring)), text)

    def moves(self) -> tuple[list[Finding], list[str]]:
        """Return the moves that matter, the most useful first, and remarks on the other outliers."""
        found, remarks = [], []
        outliers, rank = np.flatnonzero(self.parts.is_outlier), self.figures.effective_rank or 0.0
        for number, point in enumerate(outliers.tolist()):
            self.callback(Progress(number / len(outliers), "Trying each antenna"))
            name, (part, row) = self.names[point], self.seats[self.names[point]]
            offset = part.axes[:2] @ self.parts.own[point]
            restored = self.built.copy()
            restored[self.placed.rows[point]] -= offset @ part.axes[:2]
            least = TOLERATED * max(self.design.world.errors.position, self.parts.scatter)
            if np.linalg.norm(offset) < least or not self._matters(point, restored):
                length = format_length(float(np.linalg.norm(self.parts.own[point])), 3)
                who = f"One of the {part.end.upper()} pair" if part.end in self.undecided else name
                remarks.append(
                    say("{} stands {} off its place, in a way that hardly changes the streams.", who, length)
                )
                continue
            then = _figures(self.design, restored, silent).effective_rank or 0.0
            text = with_its_gain(move_back(part, row, offset), rank, then)
            finding = Finding("moved", (name,), text, (float(offset[0]), float(offset[1])))
            if part.end in self.undecided:
                doubt = f"The {part.end.upper()} pair's spacing is wrong, and the survey cannot tell which one is off."
                finding = Finding("distance", (), say("{} Either may be moved. For one: {}", doubt, text))
            found.append((then, finding))
        return [finding for _, finding in sorted(found, key=lambda each: -each[0])], remarks

    def _matters(self, point: int, restored: Points) -> bool:
        """Whether a move changes the paths to the far antennas unalike. A zone's terminal may be anywhere."""
        count, row = len(self.design.layout.tx), self.placed.rows[point]
        far = self.built[count:] if row < count else self.built[:count]
        now, then = distances(far, np.array([self.built[row], restored[row]]))
        phase = 2 * np.pi * np.std(now - then) / self.design.world.wavelength
        return bool(self.design.world.zone or phase > _PHASE_THAT_MATTERS)

    def reshaped(self) -> list[Finding]:
        findings = []
        for end in self.parts.reshaped:
            own, restored = self.placed.ends[end], self.built.copy()
            restored[self.placed.rows[own]] -= self.parts.whole[own] - self.parts.whole[own].mean(axis=0)
            if self._falls_short_of(_figures(self.design, restored, self.callback)):
                findings.append(other_shape(self.placed, self.parts, end))
        return findings

    def scattered(self, planned: LinkFigures) -> list[Finding]:
        if self.parts.scatter < 2 * usual_scatter(self.design.world) or not self._falls_short_of(planned):
            return []
        text = (
            "The antennas scatter by {} round their places, and none stands out. Check the survey and the setting out."
        )
        return [Finding("unexplained", (), say(text, format_length(self.parts.scatter, 2)))]

    def _falls_short_of(self, other: LinkFigures) -> bool:
        return (self.figures.effective_rank or 0) < (1 - _RANK_THAT_MATTERS) * (other.effective_rank or 0)

    def remarks(self) -> list[str]:
        remarks = shifts(self.placed, self.parts)
        if self.placed.is_fitted:
            remarks.append("The survey was fitted to the design as a whole, so it cannot tell where the link stands.")
        if not self.placed.is_named:
            remarks.append("The points were matched by nearness, so swapped labels cannot be told.")
        if self.design.world.zone:
            remarks.append("The figures are those of one terminal, at one place in the zone.")
        if absent := self.absent():
            remarks.append(f"Not in the survey, which so tells no rank or rate: {listed(absent, _MOST_LISTED)}.")
        return remarks

    def absent(self) -> list[str]:
        wanted = self.labels[: len(self.design.layout.tx)] if self.design.world.zone else self.labels
        surveyed = set(self.names)
        return [label for label in wanted if label not in surveyed]

    def table(self) -> Table:
        rows = []
        for name, offset in zip(self.names, self.placed.offsets, strict=True):
            lengths = np.append(self.seats[name][0].axes @ offset, np.linalg.norm(offset))
            rows.append((name, *((1e3 * lengths).round(1) + 0.0).tolist()))
        return Table("Deviations", ("Antenna", *(titled(each, "mm") for each in ("Δu", "Δv", "Δdepth", "Total"))), rows)


def _places(design: Evaluation) -> Points:
    return np.concatenate([array.positions for array in design.layout.arrays])


def _figures(design: Evaluation, places: Points, callback: Callback) -> LinkFigures:
    """Return the figures with the antennas at `places` (N, 3) [m], the transmitter's first."""
    tx, rx = (
        replace(array, positions=frozen(own), local=frozen((own - array.centre) @ array.axes.T), spacing=None)
        for array, own in zip(design.layout.arrays, np.split(places, [len(design.layout.tx)]), strict=True)
    )
    layout = Layout(tx, rx, "fixed")
    figures = figures_of(design.plan.world_for(layout), layout, callback, in_full=False)
    snrs = decibels(figures.stream_gains / figures.max_rank)
    return LinkFigures(figures.effective_rank, figures.capacity_bps_hz, figures.throughput_bps, snrs)
