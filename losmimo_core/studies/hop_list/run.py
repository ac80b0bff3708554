"""Plans every row of a list, on every core or on a cluster."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial

from losmimo_core.basics import limits
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.processes import run_in_processes
from losmimo_core.basics.tasks import Callback, Item, Progress, silent
from losmimo_core.reading.hop_list.rows import HopRow
from losmimo_core.studies.hop_list.result import HopResult, pending
from losmimo_core.studies.hop_list.row import add_sheet, failed, plan_row
from losmimo_core.studies.hop_list.template import HopTemplate

Finished = Generator[tuple[int, HopResult], None, None]


def plan_rows(
    rows: Sequence[HopRow],
    template: HopTemplate,
    callback: Callback = silent,
    scheduler: str | None = None,
    with_sheets: bool = False,
) -> Finished:
    """Yield each row's index and result as it finishes. `callback` is called all the while, and may cancel."""
    if len(rows) > limits.HOPS:
        raise InputError(f"The list has {len(rows):,} hops, and the limit is {limits.HOPS:,}. Split it.")
    template.check(rows)
    if scheduler:
        rows = _with_climate(rows, template, callback)
    return _each(partial(plan_row, template, with_sheets), rows, _lost, callback, scheduler, "hops planned")


def _with_climate(rows: Sequence[HopRow], template: HopTemplate, callback: Callback) -> list[HopRow]:
    filled = []
    for row in rows:
        callback(Progress(0.0, "Reading the climate"))
        filled.append(row if row.error else template.with_climate(row))
    return filled


def with_all_sheets(
    hops: Sequence[HopResult], callback: Callback = silent, scheduler: str | None = None
) -> list[HopResult]:
    """Return the hops, with a rigger's sheet for each that is planned."""
    lacking = [index for index, hop in enumerate(hops) if hop.is_planned and hop.sheet is None]
    completed = list(hops)
    wanted = [hops[index] for index in lacking]
    for position, hop in _each(add_sheet, wanted, lambda hop: hop, callback, scheduler, "sheets made"):
        completed[lacking[position]] = hop
    return completed


def _lost(row: HopRow) -> HopResult:
    return failed(pending(row), "the process that planned it stopped, perhaps for lack of memory.")


def _each(
    function: Callable[[Item, Callback], HopResult],
    items: Sequence[Item],
    if_lost: Callable[[Item], HopResult],
    callback: Callback,
    scheduler: str | None,
    what: str,
) -> Finished:
    done = 0

    def heartbeat() -> None:
        callback(Progress(done / len(items), f"{done} of {len(items)} {what}"))

    with closing(run_in_processes(function, items, heartbeat, if_lost, scheduler)) as results:
        for finished in results:
            done += 1
            yield finished
