"""What the report says of a result, each fact once and in the frame of that kind of link."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import Length, join, say
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.headline import Figure, efficiency_figures, one_rate_figures, rank_figure
from losmimo_core.showing.heights import heights_text
from losmimo_core.showing.hop import modes_table
from losmimo_core.showing.rigging.sheet import SitePage, height_form, site_name
from losmimo_core.showing.summary import describe_array, summary_rows
from losmimo_core.world.layout import AntennaArray
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.parts import installed, parts_of

_MOST_HEIGHTS = 6


def answer_figures(result: Evaluation) -> list[Figure]:
    """Return the figures that a customer reads first. A rate leads, where the link has one."""
    return [*one_rate_figures(result), rank_figure(result), *efficiency_figures(result)]


def link_facts(result: Evaluation) -> list[tuple[str, str]]:
    """Return what neither the answer, the budget nor the sheets say."""
    if result.zone:
        wanted = ["Carrier", "Method", "Median", "Even grid", "Judged on", "Each terminal"]
        return [(label, text) for label, text in summary_rows(result) if label in wanted]
    wanted = ["Link", "Method", "Upgrade", "Why", "As built means", "Clearance", "Generic rates"]
    if result.world.kind is LinkKind.STUDY:
        wanted.append("Condition number")
    if result.modes is None:  # its rate would be read against the promised one
        wanted.append("Worst case in the range")
    facts = [(label, text) for label, text in summary_rows(result) if label in wanted]
    if not has_budget(result):
        facts.append(("Signal", join("; ", (say("{} {}", *line) for line in budget_lines(result)))))
    return facts


def has_budget(result: Evaluation) -> bool:
    """A plan that states its SNR has little to add up."""
    return result.world.radio.tx_power is not None


def budget_lines(result: Evaluation) -> list[tuple[str, str]]:
    """Return the budget without what is zero, and without a sum that nothing has changed."""
    lines = [line for line in result.budget if round(line.value, 2) or "SNR" in line.label]
    repeated = [first for first, then in pairwise(lines) if "SNR" in first.label and first.value == then.value]
    return [(line.label, f"{line.value:.2f} {line.unit}") for line in lines if line not in repeated]


def tower_row(site: SitePage) -> tuple[str, str]:
    heights, count = np.array([dish.height_m for dish in site.dishes]), len(site.dishes)
    listed = heights_text(heights, _MOST_HEIGHTS, height_form(site.dishes), [dish.state for dish in site.dishes])
    return site.title, say("{} antenna{} at {} above the ground", count, "s" * (count > 1), listed)


def place_rows(result: Evaluation) -> list[tuple[str, str]]:
    """Return a row for each flat array, and for each surface in use."""
    rows = []
    for array in installed(result.world, result.layout):
        for part in parts_of(result.world, array):
            names = ", ".join(part.label(row) for row in range(len(part)))
            title = part.surface[:1].upper() + part.surface[1:]
            rows.append((title, names) if part.surface else array_row(result, array))
    return rows


def array_row(result: Evaluation, array: AntennaArray) -> tuple[str, str]:
    """Return an end's name and its array; in a building, also the coordinates that it spans."""
    text = describe_array(array)
    if result.plan.tx.position or result.plan.rx.position:
        places = array.positions + result.world.origin
        spans = [say("{} {}", axis, _span(values)) for axis, values in zip("xyz", places.T, strict=True)]
        text = say("{}\nin the building at {}", text, join(", ", spans))
    return site_name(result, array.end), text


def _span(values: Reals) -> str:
    ends = np.unique(np.round([values.min(), values.max()], 4) + 0.0)
    return join(" to ", (Length(end, ".10g") for end in ends.tolist()))


def main_modes(result: Evaluation) -> Table | None:
    """Return the modes in which all streams are alike, with the fastest, the promised and the last of all."""
    if result.modes is None or not result.modes.modes:
        return None
    table = modes_table(result.modes)
    if not result.modes.sources:  # its title asks the planner for a climate
        table = replace(table, title="Modes")
    edges = (table.rows[0], table.rows[-1])
    rows = [row for row in table.rows if row in edges or "×" not in str(row[0]) or "promised" in str(row[0])]
    return replace(table, rows=rows) if len(rows) > len(edges) + 1 else table
