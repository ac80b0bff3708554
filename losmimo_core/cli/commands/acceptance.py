"""`losmimo accept`: the built link against its plan."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import join, say
from losmimo_core.cli.console import ProgressLine, aligned, designed, note, plan_of, save, show, warn_of
from losmimo_core.cli.figures import output_suffix, save_figure
from losmimo_core.files.acceptance import MeasurementFiles, judged, measured_path, pieces_of
from losmimo_core.reading.coordinates.options import ReadOptions
from losmimo_core.reading.measured.pieces import ChannelFile
from losmimo_core.studies.acceptance.record import finding_lines, record_of
from losmimo_core.studies.acceptance.saved import kinds_in
from losmimo_core.studies.acceptance.tables import (
    acceptance_document,
    check_with_streams,
    figures_table,
    source_rows,
    streams_table,
)
from losmimo_core.studies.acceptance.verdict import Acceptance


def add_accept_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--survey", type=measured_path, metavar="FILE", help="the surveyed coordinates")
    for flag, metavar, text in (
        ("channel", "FILE", "Touchstone, or a complex matrix in npz, MAT or CSV; once for each piece"),
        ("tx-ports", "LIST", "the file's ports that transmit, as in 1-8; for a piece add the plan's, as in 1-2=5-6"),
        ("rx-ports", "LIST", "the file's ports that receive, as in 9-16"),
        ("variable", "NAME", "of an npz or MAT file, perhaps with its axes, as in H(rx,tx,1)"),
    ):
        parser.add_argument(f"--{flag}", action="append", default=[], metavar=metavar, help=text)
    parser.add_argument("--readings", type=measured_path, metavar="FILE", help="a modem's levels, or its streams' SNRs")
    parser.add_argument("-o", "--output", type=Path, metavar="PDF", help="write the acceptance record")
    parser.add_argument("--save", type=Path, metavar="PLAN", help="write the plan, with its layout and the measurement")


def accept_command(arguments: Namespace) -> None:
    output_suffix(arguments.output, (".pdf",))
    plan = plan_of(arguments)
    pieces = pieces_of(arguments.channel, arguments.tx_ports, arguments.rx_ports, arguments.variable)
    options = ReadOptions(**{option.name: getattr(arguments, option.name) for option in fields(ReadOptions)})
    fit = arguments.fit or None
    read = MeasurementFiles(pieces, arguments.survey, arguments.readings, options, arguments.match, fit).read(plan)
    design = designed(plan)
    acceptance = judged(design, read, ProgressLine())
    judged_kinds = [check.kind for check in acceptance.checks]
    if left_out := [kind for kind in kinds_in(plan) if kind not in judged_kinds]:
        note(f"Only the files given are judged. The plan keeps its saved {' and '.join(left_out)}.")
    if arguments.save:
        save(arguments, acceptance.plan, design.layout)
    if arguments.output:
        save_figure(record_of(acceptance), arguments.output)
        note(f"Wrote {arguments.output}")
    show(arguments, acceptance_document(acceptance), _for_the_eye(acceptance, pieces))
    warn_of(Advice(doubt.code, doubt.message) for doubt in acceptance.doubts)


def _for_the_eye(acceptance: Acceptance, pieces: Sequence[ChannelFile]) -> list[Table | str]:
    parts: list[Table | str] = [
        say("{}. {}", "PASS" if acceptance.passed else "FAIL", acceptance.reason),
        join("\n", finding_lines(acceptance)),
        aligned([*source_rows(acceptance), *map(_ports_row, pieces)]),
    ]
    if acceptance.kept:
        parts.append(figures_table(acceptance))
    if check := check_with_streams(acceptance):
        parts.append(streams_table(check))
    if acceptance.remarks:
        parts.append(join("\n", acceptance.remarks))
    return parts


def _ports_row(piece: ChannelFile) -> tuple[str, str]:
    if not piece.tx_ports and not piece.rx_ports:
        return "Ports", f"{piece.path.name}: all, in the plan's order"
    return "Ports", f"{piece.path.name}: {piece.tx_ports or 'all'} transmit, {piece.rx_ports or 'all'} receive"
