"""`losmimo drill`: where one end's holes go, as a table, a CAD drawing or a full-size template."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import join
from losmimo_core.cli.console import designed, note, plan_of, records, show, warn, warning_records
from losmimo_core.cli.figures import save_figure, save_sheet
from losmimo_core.cli.lengths import LENGTHS
from losmimo_core.files.atomic import write_file
from losmimo_core.files.export import export
from losmimo_core.files.tables import csv_bytes
from losmimo_core.showing.drilling.holes import drilling
from losmimo_core.showing.drilling.template import PAPERS, template
from losmimo_core.world.ends import ENDS

_SUFFIXES = (".pdf", ".dxf", ".csv")


def add_drill_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--end", choices=ENDS, help="whose holes (default: rx)")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE", help="the 1:1 template (PDF), the sheet (DXF) or the holes (CSV)"
    )
    parser.add_argument("--sheet", action="store_true", help="make the PDF the drill sheet, a page for each end")
    parser.add_argument("--paper", type=str.lower, choices=PAPERS, help="of the template (default: a4)")


def drill_command(arguments: Namespace) -> None:
    path = arguments.output
    suffix = path.suffix.lower() if path else ""
    if path and suffix not in _SUFFIXES:  # before a long search
        raise InputError(f"{quoted(path.name)} cannot be written. End it in {', '.join(_SUFFIXES)}.")
    if arguments.sheet and suffix != ".pdf":
        raise InputError("--sheet needs a PDF to write: add -o FILE.pdf.")
    if arguments.sheet and (arguments.end or arguments.paper):
        raise InputError("--sheet writes both ends, on A4. Leave out --end and --paper.")
    end = arguments.end or "rx"
    result = designed(plan_of(arguments))
    holes = drilling(result, end)
    to_read = drilling(result, end, LENGTHS.in_feet)
    if arguments.sheet:
        save_sheet(result, False, path)
    elif suffix == ".pdf":
        save_figure(template(to_read, arguments.paper or "a4"), path)
    elif suffix == ".dxf":
        export(result, path, "drill", end=end)
    elif suffix == ".csv":
        write_file(path, csv_bytes(holes.table(), arguments.dialect))
    if path:
        note(f"Wrote {path}")
    document = {
        "end": holes.end,
        "notes": holes.notes,
        "holes": records(holes.table(), ("hole", "x_mm", "y_mm", "diameter_mm")),
        "warnings": warning_records(result.warnings),
    }
    show(arguments, document, [join("\n", [to_read.title, *to_read.notes]), to_read.table()])
    warn(result)
