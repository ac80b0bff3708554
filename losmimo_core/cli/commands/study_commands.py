"""The commands that run a study: compare, sweep, size and paper."""

import sys
import time
from argparse import Namespace

from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError, WriteError
from losmimo_core.basics.messages import titled
from losmimo_core.basics.tasks import ClusterError, Progress
from losmimo_core.basics.units import BIT_RATE, parse_quantity
from losmimo_core.cli.console import (
    ProgressLine,
    note,
    plan_of,
    records,
    save,
    show,
    show_result,
)
from losmimo_core.files.atomic import write_file, write_files
from losmimo_core.files.tables import csv_bytes
from losmimo_core.showing.paper_designs import designs_explained
from losmimo_core.showing.summary import result_document
from losmimo_core.studies.compare import compare, comparison_table
from losmimo_core.studies.paper import TABLE_NOTE, paper_figures
from losmimo_core.studies.sizing import size, trade_off
from losmimo_core.studies.sweeps.result import Sweep
from losmimo_core.studies.sweeps.run import sweep

_SECONDS_BETWEEN_SAVES = 2.0


def compare_command(arguments: Namespace) -> None:
    rows = compare(plan_of(arguments), ProgressLine())
    designs = [
        result_document(row.evaluation) if row.evaluation else {"method": row.method, "unavailable": row.unavailable}
        for row in rows
    ]
    show(arguments, {"designs": designs}, [comparison_table(rows)])


def sweep_command(arguments: Namespace) -> None:
    if arguments.output and arguments.output.suffix.lower() not in ("", ".csv", ".txt"):
        raise InputError(f"A sweep is written as CSV, not as {arguments.output.suffix}. Name the file .csv.")
    line, next_save = ProgressLine(), time.monotonic() + _SECONDS_BETWEEN_SAVES
    so_far: Sweep | None = None

    def save_finished_points() -> None:
        if arguments.output and so_far and so_far.done.any():
            write_file(arguments.output, csv_bytes(so_far.table(), arguments.dialect))

    def follow(progress: Progress) -> None:
        """Save now and then, so that even a killed sweep leaves its finished points."""
        nonlocal next_save, so_far
        line(progress)
        so_far = progress.partial or so_far
        if progress.partial and progress.partial.done.any() and (now := time.monotonic()) > next_save:
            save_finished_points()
            next_save = time.monotonic() + max(_SECONDS_BETWEEN_SAVES, 10 * (time.monotonic() - now))

    methods = [name for names in arguments.method for name in names.split(",")]
    try:
        result = sweep(plan_of(arguments), arguments.vary, arguments.frozen, methods, arguments.scheduler, follow)
    except ClusterError:
        save_finished_points()
        raise
    table = result.table()
    if arguments.output and table.rows:
        write_file(arguments.output, csv_bytes(table, arguments.dialect))
        note(f"Wrote {len(table.rows)} of {result.done.size} points to {arguments.output}")
    if gaps := [reason for reason in result.reasons.ravel() if reason]:
        note(f"warning: {len(gaps)} points have no design. The first: " + gaps[0])
    if arguments.json:
        show(arguments, {"points": records(table)}, [])
    elif not arguments.output:
        sys.stdout.write(csv_bytes(table, arguments.dialect).decode("utf-8-sig"))
    if not result.is_complete:
        raise KeyboardInterrupt


def size_command(arguments: Namespace) -> None:
    plan = plan_of(arguments)
    if arguments.trade_off:
        found = trade_off(plan, ProgressLine())
        points = [
            {"size_m": length, "design": result and result_document(result)}
            for length, result in zip(found.sizes, found.results, strict=True)
        ]
        rows = [
            (length, *((r.effective_rank, r.capacity_bps_hz, r.layout.method) if r else (None, None, "does not fit")))
            for length, r in zip(found.sizes, found.results, strict=True)
        ]
        table = Table(
            "Best result against size", (titled(f"{found.end} area"), "Effective rank", "bit/s/Hz", "Method"), rows
        )
        return show(arguments, {"end": found.end, "points": points}, [table])
    rate = None if arguments.rate is None else parse_quantity(arguments.rate, BIT_RATE)
    result = size(plan, arguments.rank, arguments.capacity, arguments.most, ProgressLine(), rate)
    save(arguments, result.plan, result.layout)
    return show_result(arguments, result)


def paper_command(arguments: Namespace) -> None:
    if arguments.output:
        try:
            arguments.output.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise WriteError(f"The folder {arguments.output} could not be made: {error.strerror}.") from None
    tables = {name: figure.table() for name, figure in paper_figures(arguments.only, ProgressLine()).items()}
    if arguments.output:
        write_files({arguments.output / f"{name}.csv": csv_bytes(table) for name, table in tables.items()})
        note(f"Wrote {len(tables)} CSV files to {arguments.output}")
    shown: list[Table | str] = [table for name, table in tables.items() if not arguments.output or name == "table_2"]
    if "table_2" in tables:
        shown.insert(shown.index(tables["table_2"]) + 1, f"{designs_explained()}\n{TABLE_NOTE}")
    show(arguments, {name: records(table) for name, table in tables.items()}, shown)
