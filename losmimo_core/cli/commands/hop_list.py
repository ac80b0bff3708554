"""`losmimo hops`: a list of hops, each planned on a template."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.cli.console import ProgressLine, note, settings, show, warn_of, warning_records
from losmimo_core.files.hop_list.keeping import KeptRun, Outputs
from losmimo_core.files.hop_list.opening import open_list
from losmimo_core.studies.hop_list.result import PENDING, HopResult
from losmimo_core.studies.hop_list.table import gathered_warnings, hop_record, hop_table


def add_hops_flags(parser: ArgumentParser) -> None:
    parser.add_argument("list", metavar="LIST", help="a CSV or XLSX with a row for each hop, or valley-hops")
    parser.add_argument(
        "--plan", required=True, metavar="TEMPLATE", help="the plan for every row; it may lack what the rows give"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="write the table (CSV, XLSX), a map (KML) or all sheets (PDF)"
    )
    parser.add_argument("--save-plans", type=Path, metavar="DIR", help="write each hop's plan into this folder")
    add_answer_flag(parser)


def add_answer_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--answer",
        action="append",
        default=[],
        metavar="TOPIC=ANSWER",
        help="settle what the list leaves open, such as a column's meaning or unit",
    )


def hops_command(arguments: Namespace) -> None:
    opened = open_list(arguments.list, arguments.plan, settings(arguments.set), answers_in(arguments.answer))
    doubts = [Advice(doubt.code, doubt.message) for doubt in opened.doubts]
    warn_of(doubts)
    outputs = Outputs(arguments.output, arguments.save_plans, opened.sources, arguments.dialect, arguments.feet)
    run = KeptRun(opened.rows, opened.template, outputs)
    try:
        run.run(ProgressLine(), arguments.scheduler)
    except KeyboardInterrupt:
        if any(hop.verdict != PENDING for hop in run.hops):
            _report(arguments, run.hops, doubts)
        raise
    _report(arguments, run.hops, doubts)


def answers_in(assignments: list[str]) -> dict[str, str]:
    answers = {}
    for assignment in assignments:
        topic, equals, answer = assignment.rpartition("=")
        if not equals:
            raise InputError(f'--answer {quoted(assignment)} has no "=". Write TOPIC=ANSWER.')
        answers[topic] = answer
    return answers


def _report(arguments: Namespace, hops: list[HopResult], doubts: list[Advice]) -> None:
    document = {"hops": [hop_record(hop) for hop in hops], "warnings": warning_records(doubts)}
    show(arguments, document, [hop_table(hops)])
    if arguments.output:
        note(f"Wrote {arguments.output}")
    if arguments.save_plans:
        note(f"Wrote {sum(hop.file is not None for hop in hops)} plans to {arguments.save_plans}")
    warn_of(gathered_warnings(hops))
