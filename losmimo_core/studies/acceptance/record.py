"""What the acceptance record prints, and what the installation report says of a measurement."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.charts import Chart, HeatMap, Series, Spot, Table
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say, titled
from losmimo_core.basics.tasks import Callback, silent
from losmimo_core.basics.units import format_frequency, format_length
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.studies.acceptance.saved import kinds_in
from losmimo_core.studies.acceptance.tables import check_with_streams, figures_table, source_rows, streams_chart
from losmimo_core.studies.acceptance.verdict import Acceptance, accept
from losmimo_core.world.ends import END_TITLES
from losmimo_core.world.parts import Part, parts_of

_MOST_LINES = 10  # of findings, and of remarks: more would run past two pages
_MOST_FACES = 2
_MOST_LABELS = 16


@dataclass(frozen=True, eq=False)
class Record:
    """`charts` are the streams and the departures; `faces` show the antennas that the findings name."""

    title: str
    passed: bool
    reason: str
    facts: list[tuple[str, str]]
    figures: Table
    charts: list[Chart | HeatMap]
    findings: list[str]
    faces: list[Chart]
    remarks: list[str]


@dataclass(frozen=True)
class OfTheMeasurement:
    """What a plan's saved measurement adds to its installation report."""

    facts: list[tuple[str, str]]
    warnings: list[str]


def record_of(acceptance: Acceptance) -> Record:
    plan, layout = acceptance.design.plan, acceptance.design.layout
    carrier, distance = format_frequency(plan.link.frequency), format_length(layout.distance)
    link = say("{} × {} antennas at {}, {} apart", len(layout.tx), len(layout.rx), carrier, distance)
    rate = "rate" if acceptance.design.throughput_bps is not None else "capacity"
    rule = f"{100 * acceptance.keep:g} % of the planned rank and {rate}, with no port swapped or dead"
    with_streams = check_with_streams(acceptance)
    charts: list[Chart | HeatMap] = [streams_chart(with_streams)] if with_streams else []
    charts += [check.detail for check in acceptance.checks if isinstance(check.detail, HeatMap)][:1]
    return Record(
        title=plan.project.name or "The link",
        passed=acceptance.passed,
        reason=acceptance.reason,
        facts=[("Link", link), ("It must keep", rule), *source_rows(acceptance)],
        figures=figures_table(acceptance),
        charts=charts,
        findings=_first_of(finding_lines(acceptance)),
        faces=_marked_faces(acceptance)[:_MOST_FACES],
        remarks=_first_of([*(doubt.message for doubt in acceptance.doubts), *acceptance.remarks]),
    )


def finding_lines(acceptance: Acceptance) -> list[str]:
    """Return the findings, numbered from the likeliest."""
    lines = [say("{}. {}", number, finding.text) for number, finding in enumerate(acceptance.findings, 1)]
    return lines or [
        "No fault was found."
        if acceptance.passed
        else acceptance.shortfall or "No cause can be named from what was measured."
    ]


def _first_of(lines: list[str]) -> list[str]:
    left_out = len(lines) - _MOST_LINES
    return [*lines[:_MOST_LINES], f"And {left_out} more, which the planner lists."] if left_out > 0 else lines


def _marked_faces(acceptance: Acceptance) -> list[Chart]:
    design = acceptance.design
    parts = [part for array in design.layout.arrays for part in parts_of(design.world, array)]
    return [face for part in parts if (face := _marked_face(part, acceptance))]


def _marked_face(part: Part, acceptance: Acceptance) -> Chart | None:
    """Return the antennas as one who stands before them sees them, if a finding names any."""
    from_the_front = np.array([part.u_sign, 1.0])
    places = part.face * from_the_front
    labels = [part.label(row) for row in range(len(part))]
    faults = {label: finding for finding in reversed(acceptance.findings) for label in finding.antennas}
    if not faults.keys() & set(labels):
        return None
    series = [Series("", places[:, 0], places[:, 1], "points", tone="faint")]
    spots = []
    for label, place in zip(labels, places, strict=True):
        finding = faults.get(label)
        if finding and finding.offset_m and finding.is_certain:
            stands = place + from_the_front * finding.offset_m
            series.append(Series("", np.array([stands[0], place[0]]), np.array([stands[1], place[1]]), tone="error"))
            spots.append(Spot(stands[0], stands[1], f"{label} stands here", "error"))
            spots.append(Spot(place[0], place[1], "its place", "good", is_under=True))
        elif finding:
            spots.append(Spot(place[0], place[1], f"{label} {finding.word}", "error"))
        elif len(part) <= _MOST_LABELS:
            spots.append(Spot(place[0], place[1], label[2:], "faint", is_under=True, has_dot=False))
    title = f"{END_TITLES[part.end].capitalize()}{', ' * bool(part.surface)}{part.surface}, seen from the front"
    chart = Chart(title, titled("Right"), titled("Up"), series, spots=spots)
    drawn = np.array([*places, *((spot.x, spot.y) for spot in spots)])
    width, height = np.ptp(drawn, axis=0)
    if height < width / 2:  # equal scales would leave a row or a column no room for its labels
        middle = (drawn[:, 1].min() + drawn[:, 1].max()) / 2
        return replace(chart, y_range=(middle - width / 3, middle + width / 3))
    return replace(chart, equal_scales=bool(width > height / 2))


def for_the_report(design: Evaluation, callback: Callback = silent) -> OfTheMeasurement:
    if not kinds_in(design.plan):
        return OfTheMeasurement([], [])
    try:
        acceptance = accept(design, callback=callback)
    except InputError as error:
        return OfTheMeasurement([("Measured", "not judged: see the warnings")], [str(error)])
    sources = ", ".join(part.source for part in acceptance.parts)
    warnings = [] if acceptance.passed else [acceptance.reason]
    warnings += _first_of([say("As measured: {}", finding.text) for finding in acceptance.findings])
    verdict = acceptance.reason if acceptance.passed else "The link fails: see the warnings."
    return OfTheMeasurement([("Measured", f"{sources}. {verdict}")], warnings)
