"""Every method on one plan."""

from collections.abc import Sequence
from dataclasses import dataclass

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.messages import MethodName
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.designs.methods import methods_for, solve
from losmimo_core.designs.search.problem import Problem
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.trades import Column, detail_columns, figure_columns


@dataclass(frozen=True)
class Candidate:
    """One method's result, or else the reason why it is `unavailable`."""

    method: str
    evaluation: Evaluation | None = None
    unavailable: str = ""


def compare(plan: Plan, callback: Callback = silent) -> list[Candidate]:
    """Return a row for each method but `auto`, which would repeat one of them."""
    problem, names = Problem(plan.world), [name for name in methods_for(plan.is_spread) if name != "auto"]
    if plan.is_spread:  # its antennas are either given or designed
        names = [name for name in names if name != "fixed"] if plan.free_ends else ["fixed"]
    rows: list[Candidate] = []
    for number, name in enumerate(names):
        step = part_of(callback, number / len(names), (number + 1) / len(names), "Trying " + MethodName(name))
        try:
            rows.append(Candidate(name, evaluate(plan, solve(problem, name, step), step)))
        except PlannerError as error:
            rows.append(Candidate(name, unavailable=error.reason if error.key == "design.method" else str(error)))
        callback(Progress((number + 1) / len(names), "Tried " + MethodName(name), list(rows)))
    return rows


def comparison_table(rows: Sequence[Candidate]) -> Table:
    results = [row.evaluation for row in rows if row.evaluation]
    columns: dict[str, Column] = {}
    for group in (*figure_columns(results).values(), detail_columns(results)):
        columns |= group
    figures = iter(zip(*columns.values(), strict=True))
    blanks: list[Cell] = [None] * (len(columns) - 1)
    cells = [
        [MethodName(row.method), *(next(figures) if row.evaluation else [*blanks, row.unavailable])] for row in rows
    ]
    return Table("Methods", ("Method", *columns), cells)
