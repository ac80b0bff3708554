"""Every method on one plan."""

from collections.abc import Sequence
from dataclasses import dataclass

from losmimo_core.basics.charts import Cell, Table
from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.messages import MethodName, WarningName, join, titled
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.designs.methods import METHODS, solve
from losmimo_core.designs.search.problem import Problem
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.plan import Plan


@dataclass(frozen=True)
class Candidate:
    """One method's result, or else the reason why it is `unavailable`."""

    method: str
    evaluation: Evaluation | None = None
    unavailable: str = ""


def compare(plan: Plan, callback: Callback = silent) -> list[Candidate]:
    """Return a row for each method but `auto`, which would repeat one of them."""
    problem, names = Problem(plan.world), [name for name in METHODS if name != "auto"]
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
    header = (
        "Method",
        "Rank",
        "bit/s/Hz",
        titled("Tx size"),
        titled("Rx size"),
        titled("Closest"),
        "Power over one pair (dB)",
        "Remarks",
    )
    return Table("Methods", header, [_cells(row) for row in rows])


def _cells(row: Candidate) -> list[Cell]:
    if (result := row.evaluation) is None:
        return [MethodName(row.method), *[None] * 6, row.unavailable]
    tx, rx = result.layout.arrays
    remarks = join("; ", dict.fromkeys(WarningName(advice.code.replace("_", " ")) for advice in result.warnings))
    figures = [result.effective_rank, result.capacity_bps_hz, max(tx.size), max(rx.size)]
    return [MethodName(row.method), *figures, result.closest_designed_pair[0], result.received_power_db, remarks]
