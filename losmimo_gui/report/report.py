"""What the installation report says."""

import math
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QRectF

from losmimo_core import Evaluation, drilling
from losmimo_core.basics.charts import Chart, Table
from losmimo_core.basics.messages import Fixed, say, titled
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.files.atomic import write_file
from losmimo_core.plan.entries import caption
from losmimo_core.plan.sections import END_TITLES, FIELDS, other_end
from losmimo_core.showing import streams
from losmimo_core.showing.hop import mode_tables
from losmimo_core.showing.patterns import pattern_charts
from losmimo_core.showing.rigging.sheet import rigger_sheet, title_of
from losmimo_core.showing.summary import describe_array, mounting_rows, shown_warnings, summary_rows
from losmimo_core.studies.link import LinkStudy, study_link
from losmimo_core.studies.tolerance.allowance import allowance
from losmimo_core.studies.tolerance.monte_carlo import tolerance
from losmimo_core.world.layout import AntennaArray
from losmimo_gui.drawing.face import draw_face, fitted_frame
from losmimo_gui.report.drilling.sheet import draw_drill_sheet
from losmimo_gui.report.floor_plan import draw_floor_plan
from losmimo_gui.report.pages import Pages, draw_chart, pdf_bytes
from losmimo_gui.report.rigging.sheet import draw_sheet
from losmimo_gui.theme import LIGHT
from losmimo_gui.wording.shown import (
    in_feet,
    shown_entry,
)

_MOST_PAIRS_FOR_TOLERANCES = 64 * 64
_DRAWING_SCALE = 0.72


def write_report(result: Evaluation, path: Path, callback: Callback) -> list[Path]:
    write_file(path, pdf_bytes(title_of(result), partial(_report, result=result, callback=callback)))
    return [path]


def _report(pages: Pages, result: Evaluation, callback: Callback) -> None:
    link = study_link(result, part_of(callback, 0, 0.1))
    _overview(pages, result)
    charts = _tolerances(pages, result, part_of(callback, 0.1, 0.9))
    if result.path:
        draw_sheet(pages, rigger_sheet(result))
    elif result.world.room is not None:
        draw_floor_plan(pages, result)
    for array in result.layout.arrays:
        callback(Progress(0.9, "Drawing the report"))
        _array(pages, result, array)
        if result.path is None:
            draw_drill_sheet(pages, drilling(result, array.end, in_feet()))
    _performance(pages, result, link, charts)


def _overview(pages: Pages, result: Evaluation) -> None:
    plan = result.plan
    pages.text("Installation report", 18, bold=True)
    pages.text(plan.project.name, 12)
    if plan.project.notes:
        pages.text(plan.project.notes)
    pages.heading("Results")
    pages.table(Table("", (), summary_rows(result)), (1, 3), left_aligned=2)
    pages.heading("Warnings")
    for message in [advice.message for advice in shown_warnings(result)] or ["None."]:
        pages.text(message, colour=LIGHT.error if result.warnings else LIGHT.ink)
    pages.heading("Inputs")
    given = [
        (caption(key), "see its table" if key.endswith("positions_m") else shown_entry(key, plan.entries[key]))
        for key in dict.fromkeys([*FIELDS, *plan.entries])
        if key in plan.entries and not key.startswith("project.")
    ]
    half = math.ceil(len(given) / 2)
    rows = [(*first, *second) for first, second in zip(given[:half], [*given[half:], ("", "")], strict=False)]
    pages.table(Table("", (), rows), (5, 4, 5, 4), left_aligned=4)


def _tolerances(pages: Pages, result: Evaluation, callback: Callback) -> list[Chart]:
    plan, layout = result.plan, result.layout
    pages.heading("Tolerances", keep=90)
    if len(layout.tx) * len(layout.rx) > _MOST_PAIRS_FOR_TOLERANCES:
        pages.text("For arrays this large they take minutes. Use the Tolerance tab.")
        return []
    allowed = allowance(plan, layout, callback=part_of(callback, 0, 0.8))
    pages.text(str(allowed) + " Mounting limits and the antennas' own size may ask for more care than this.")
    pages.table(allowed.table(), (1, 1))
    if not plan.world.errors.names:
        return []
    spread = tolerance(plan, layout, callback=part_of(callback, 0.8, 1))
    pages.text(f"With the errors given in the plan, over {spread.trials} simulated installations:")
    pages.table(spread.table(), (2, 1, 1, 1, 1, 1))
    return [spread.histogram("capacity_bps_hz")]


def _array(pages: Pages, result: Evaluation, array: AntennaArray) -> None:
    end, far = array.end, END_TITLES[other_end(array.end)]
    pages.new_page()
    pages.heading(say("{}: {}", END_TITLES[end].capitalize(), describe_array(array)), 11)
    pages.table(Table("", (), mounting_rows(result, array)), (1, 3), left_aligned=2)
    area = pages.room(130 if array.size[0] > 8 * array.size[1] else 340)
    pages.set_font(11)
    pages.painter.save()
    pages.painter.translate(area.topLeft())
    pages.painter.scale(_DRAWING_SCALE, _DRAWING_SCALE)
    inner = QRectF(0, 0, area.width() / _DRAWING_SCALE, area.height() / _DRAWING_SCALE)
    draw_face(pages.painter, inner, fitted_frame(result, end, inner), result, end, LIGHT)
    pages.painter.restore()
    side = "right" if array.u_sign > 0 else "left"
    pages.text(
        f"Stand in front of the array, with your back to the {far}, and mark its "
        "centre (the cross). From there, positive u "
        f"runs to your {side} and positive v upwards, along the face. Each "
        "figure is to the antenna's centre. x, y and z "
        "are in the link frame: from the transmitter's centre, z up."
    )
    mount = result.world.end(end).mount
    if mount.shapes() and mount.body.is_point:
        pages.text("The area and the keep-outs bound the antennas' centres. Check that each body and its fixings fit.")
    has_depth = bool(np.abs(array.local[:, 2]).max() > 5e-6)
    forward = (array.positions - array.centre) @ array.front_axes[2]
    header = [
        "Antenna",
        "Sub-array",
        titled("u", "mm"),
        titled("v", "mm"),
        *([titled("forward", "mm")] * has_depth),
        titled("x"),
        titled("y"),
        titled("z"),
    ]
    rows = [
        [
            array.label(row),
            str(array.groups[row]),
            *(Fixed(1e3 * value, 2) for value in [*array.face[row], *([forward[row]] * has_depth)]),
            *(Fixed(value, 5) for value in array.positions[row]),
        ]
        for row in range(len(array))
    ]
    pages.table(Table("", header, rows), [1] * len(header), left_aligned=2)


def _performance(pages: Pages, result: Evaluation, link: LinkStudy, extra: list[Chart]) -> None:
    pages.heading("Link budget", keep=330)
    pages.table(link.budget, (4, 1, 1))
    pages.text(link.receivers.title)
    pages.table(link.receivers, (3, 2, 2, 3, 3, 3))
    if link.remark:
        pages.text(link.remark)
    for table in [] if result.path else mode_tables(result):  # a hop has them on its sheet
        pages.heading(table.title, 9)
        pages.table(table, pages.widths_for(table))
    pages.heading("Plots", keep=170)
    charts = [streams.eigenvalue_chart(result), streams.capacity_chart(result), *filter(None, [link.rain]), *extra]
    if result.world.tx.element.pattern or result.world.rx.element.pattern:
        charts += pattern_charts(result)
    for first in range(0, len(charts), 2):
        area = pages.room(170)
        pages.set_font(7)
        for column, chart in enumerate(charts[first : first + 2]):
            draw_chart(
                pages.painter,
                QRectF(area.left() + column * area.width() / 2, area.top(), area.width() / 2, area.height()),
                chart,
            )
