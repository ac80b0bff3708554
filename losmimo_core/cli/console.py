"""What the commands share: reading the plan, and writing results to standard output and all else to standard error."""

import argparse
import sys
import time
from argparse import Namespace
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import fields
from itertools import count
from pathlib import Path
from typing import Any

from losmimo_core.advice.advice import Advice
from losmimo_core.advice.files import DESIGN_AGAIN, file_advice
from losmimo_core.basics.charts import Table, cell_text
from losmimo_core.basics.errors import InputError, NoDesignError, WriteError, quoted
from losmimo_core.basics.tasks import Progress
from losmimo_core.cli.lengths import LENGTHS
from losmimo_core.files.plans import has_changed, load_plan, save_plan
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.entries import RESULT, known_key
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.coordinates.file_points import FilePoints
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.coordinates.points import read_points
from losmimo_core.showing.summary import json_text, result_document, shown_warnings, summary_rows
from losmimo_core.world.layout import Layout

_unreported: list[Plan] = []  # the running command's plans, until their files' warnings are out
_said: set[str] = set()


class ProgressLine:
    """A callback that keeps one line up to date on a terminal, and is silent in a pipe."""

    def __init__(self) -> None:
        self._shown_at = time.monotonic()

    def __call__(self, progress: Progress) -> None:
        if time.monotonic() - self._shown_at > 0.2 and sys.stderr.isatty():
            self._shown_at = time.monotonic()
            print(f"\r{100 * progress.fraction:3.0f} %  {progress.text[:50]:50}\r", end="", file=sys.stderr, flush=True)


def note(text: str) -> None:
    _clear_progress()
    print(LENGTHS.text(text), file=sys.stderr)


def _clear_progress() -> None:
    if sys.stderr.isatty():
        print(f"\r{'':58}\r", end="", file=sys.stderr, flush=True)


def settings(assignments: Sequence[str]) -> dict[str, object]:
    """Return the changes for `--set KEY=VALUE` flags."""
    changes: dict[str, object] = {}
    for assignment in assignments:
        key, equals, value = (part.strip() for part in assignment.partition("="))
        if not equals:
            raise InputError(f'--set {quoted(assignment)} has no "=". Write KEY=VALUE, such as "link.distance=3 m".')
        key = RESULT if key.lower() == RESULT else known_key(key)
        changes[key] = value[1:-1] if len(value) > 1 and value[0] == value[-1] in "\"'" else value
    return changes


def plan_of(arguments: argparse.Namespace) -> Plan:
    return reported(load_plan(arguments.plan, settings(arguments.set)))


def reported(plan: Plan) -> Plan:
    """Return `plan`, and see to it that the command does not end without the warnings on its files."""
    _unreported.append(plan)
    return plan


@contextmanager
def reporting_files() -> Iterator[None]:
    """Run a command, and then name each file of its plans that is missing, has changed or is doubted."""
    try:
        yield
    except NoDesignError:  # what a reader left out may be the cause
        _report_files()
        raise
    else:
        _report_files()
    finally:
        _unreported.clear()
        _said.clear()


def _report_files() -> None:
    for plan in _unreported:
        with suppress(InputError):  # `layers` serves plans that have no world yet
            warn_of(file_advice(plan))


def designed(plan: Plan) -> Evaluation:
    return evaluate(plan, design(plan, ProgressLine()), ProgressLine())


def save(arguments: argparse.Namespace, plan: Plan, layout: Layout) -> None:
    """Do what `--save` asks. Neither an edit made to the file during a long search nor that search is lost."""
    if not arguments.save:
        return
    target = Path(arguments.save)
    if plan.source and has_changed(plan.source, target):
        numbered = (target.with_stem(f"{target.stem}-{number}") for number in count(2))
        spare = next(path for path in numbered if not path.exists())
        save_plan(plan, spare, layout)
        raise WriteError(f"{target} was changed while this ran, and is left as it is. The result is in {spare}.")
    save_plan(plan, target, layout)
    note(f"Wrote {target}")


def aligned(rows: Sequence[Sequence[str]]) -> str:
    rows = [[LENGTHS.text(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in rows
    )


def table_text(table: Table) -> str:
    table = LENGTHS.table(table)
    rows = [[cell_text(cell) for cell in row] for row in table.rows]
    return f"{LENGTHS.text(table.title)}\n{aligned([table.header, *rows])}"


def records(table: Table, keys: Sequence[str] | None = None) -> list[dict[str, Any]]:
    return [dict(zip(keys or table.header, row, strict=True)) for row in table.rows]


def show(arguments: argparse.Namespace, document: object, parts: Iterable[Table | str]) -> None:
    """Print the JSON document or the same for the eye."""
    _clear_progress()
    print(
        json_text(document)
        if arguments.json
        else "\n\n".join(LENGTHS.text(p) if isinstance(p, str) else table_text(p) for p in parts)
    )


def show_result(
    arguments: argparse.Namespace,
    result: Evaluation,
    extra: dict[str, Any] | None = None,
    parts: Iterable[Table | str] = (),
) -> None:
    show(arguments, result_document(result) | (extra or {}), [aligned(summary_rows(result)), *parts])
    warn(result)


def warn(result: Evaluation) -> None:
    """Print a result's warnings. They include those on its files, as far as they still hold after any edits."""
    _unreported.clear()
    warn_of(shown_warnings(result))


def warn_of(warnings: Iterable[Advice]) -> None:
    """Print each warning, once in a command."""
    for advice in warnings:
        if advice.message not in _said:
            _said.add(advice.message)
            remedy = f" To design again, add --set {RESULT}=" if advice.fix == DESIGN_AGAIN else ""
            note("warning: " + advice.message + remedy)


def warning_records(warnings: Iterable[Advice]) -> list[dict[str, str]]:
    return [{"code": advice.code, "message": advice.message} for advice in warnings]


def points_of(arguments: Namespace, path: Path, plan: Plan) -> FilePoints:
    options = ReadOptions(**{option.name: getattr(arguments, option.name) for option in fields(ReadOptions)})
    return read_points(path, options, plan.wavelength)
