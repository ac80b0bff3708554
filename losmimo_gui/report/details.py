"""What backs the report's answer: the modes, the budget, the inputs and the plots."""

import math
from collections.abc import Sequence
from itertools import zip_longest

from PySide6.QtCore import QRectF

from losmimo_core import Evaluation
from losmimo_core.basics.charts import Cell, Chart, HeatMap, Table
from losmimo_core.basics.messages import join, say
from losmimo_core.plan.entries import caption
from losmimo_core.plan.files.climate import CLIMATE
from losmimo_core.plan.files.climate_record import FIGURES, RECORD
from losmimo_core.plan.lists import item_of
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import FIELDS
from losmimo_core.showing import streams
from losmimo_core.showing.budget import budget_table, data_sheet_table
from losmimo_core.showing.climate import climate_text
from losmimo_core.showing.report import budget_lines, has_budget, main_modes
from losmimo_core.showing.zone import of_the_sample, sample_note
from losmimo_core.studies.link import LinkStudy
from losmimo_core.studies.maps.covered import Coverage
from losmimo_core.world.link_kind import LinkKind
from losmimo_gui.report.pages import Pages, draw_chart
from losmimo_gui.wording.shown import shown_entry

_PLOT_HEIGHT = 165.0
# The first page or the sheets state these.
_STATED = ("link.frequency", "link.distance", "design.method", "x_name", "x.position", "x.positions_m", "x.holes")
_IN_THE_BUDGET = ("radio.snr", "radio.tx_power", "radio.noise_figure", "radio.field_margin", "link.return_frequency")
_STATED_ON_A_HOP = ("x_latitude", "x_longitude", "x.gain", "x.min_height", "x.max_height", "radio.bandwidth")


def draw_details(pages: Pages, result: Evaluation, link: LinkStudy | None) -> None:
    if modes := main_modes(result):
        pages.heading(modes.title, 9)
        pages.table(modes, [3, *[2] * (len(modes.header) - 1)])
    if has_budget(result) and result.modes:
        budget = budget_table(result)
        pages.heading(budget.title, 9)
        pages.table(_in_two_halves(budget), [3, *[2] * (len(budget.header) - 2), 1] * 2)
    elif has_budget(result):
        pages.heading(of_the_sample(result, "Link budget"), 11)
        if result.zone:
            pages.text(sample_note(result), 8)
        pages.table(_two_abreast(budget_lines(result)), (3, 2, 3, 2), left_aligned=4)
    if sheet := data_sheet_table(result):
        pages.heading(sheet.title, 9)
        pages.table(sheet, [1] * len(sheet.header))
    if link and link.remark:
        pages.text(link.remark)
    if link and link.receivers and result.world.kind is LinkKind.STUDY:
        pages.heading("Receivers", 11)
        pages.text(link.receivers.title, 8)
        filled = [column for column, cell in enumerate(link.receivers.rows[-1]) if cell is not None]
        header, *rows = ([row[column] for column in filled] for row in (link.receivers.header, *link.receivers.rows))
        pages.table(Table("", list(map(str, header)), rows), [1] * len(filled))
    if climate := climate_text(result.plan):
        pages.text(say("Climate {}.", climate), 8)
    if inputs := _inputs(result.plan, result.path is not None):
        pages.heading("Other inputs", 11)
        pages.table(_two_abreast(inputs), (3, 4, 3, 4), left_aligned=4, size=7)


def _in_two_halves(table: Table) -> Table:
    half, blank = math.ceil(len(table.rows) / 2), [""] * len(table.header)
    halves = zip_longest(table.rows[:half], table.rows[half:], fillvalue=blank)
    return Table("", [*table.header, *table.header], [[*left, *right] for left, right in halves])


def _two_abreast(pairs: Sequence[tuple[Cell, Cell]]) -> Table:
    half = math.ceil(len(pairs) / 2)
    rows = [(*first, *second) for first, second in zip(pairs[:half], [*pairs[half:], ("", "")], strict=False)]
    return Table("", (), rows)


def _inputs(plan: Plan, is_hop: bool) -> list[tuple[str, str]]:
    """An obstacle or the like takes one row, and so does what both ends share."""
    stated = (*_STATED, *_IN_THE_BUDGET, *(_STATED_ON_A_HOP if is_hop else ()))
    if climate_text(plan):
        stated += (CLIMATE, RECORD, *(f"environment.{name}" for name in FIGURES))
    keys = [key for key in dict.fromkeys([*FIELDS, *plan.entries]) if key in plan.entries]
    keys = [key for key in keys if not key.startswith("measurement.")]
    texts = {
        key: shown_entry(key, plan.entries[key])
        for key in keys
        if not key.startswith(("project.", "mode.")) and not key.endswith(stated)
    }
    rows: dict[str, list[str]] = {}
    for key, text in texts.items():
        end, _, name = key.partition(".")
        label = caption(key)
        if item_of(key):
            label, _, part = label.partition(": ")
            text = text if part == "name" else say("{} {}", part, text)
        elif end in ("tx", "rx") and texts.get(f"tx.{name}") == texts.get(f"rx.{name}"):
            if end == "rx":
                continue
            label = f"Tx, Rx{label.removeprefix('Tx')}"
        rows.setdefault(label, []).append(text)
    return [(label, join(", ", parts)) for label, parts in rows.items()]


def draw_plots(pages: Pages, result: Evaluation, link: LinkStudy | None) -> None:
    """The plots repeat the figures, so they never start a page. One terminal's would misstate a zone."""
    if result.zone or pages.height_left < _PLOT_HEIGHT + 8:
        return
    pages.room(8)
    _side_by_side(pages, streams.eigenvalue_chart(result), (link and link.rain) or streams.capacity_chart(result))


def draw_coverage(pages: Pages, covered: Coverage) -> None:
    """Draw a zone's map and distribution, and name its weakest place."""
    name = "rate" if "rate" in covered.figures else "capacity"
    pages.heading("Over the zone", 11, keep=_PLOT_HEIGHT)
    _side_by_side(pages, covered.map(name), *filter(None, [covered.distribution(name)]))
    pages.text(covered.findings(name))
    pages.text(covered.notes, 8)


def _side_by_side(pages: Pages, *charts: Chart | HeatMap) -> None:
    area = pages.room(_PLOT_HEIGHT)
    pages.set_font(7)
    half = area.width() / 2
    for column, chart in enumerate(charts):
        draw_chart(pages.painter, QRectF(area.left() + column * half, area.top(), half, area.height()), chart)
