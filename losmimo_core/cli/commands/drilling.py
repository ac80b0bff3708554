"""`losmimo drill`: where one end's holes go, as a table, a CAD drawing or a full-size template."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import join, say
from losmimo_core.cli.console import designed, note, plan_of, records, show, warn, warning_records
from losmimo_core.cli.figures import save_figure, save_sheet
from losmimo_core.cli.lengths import LENGTHS
from losmimo_core.files.atomic import write_file
from losmimo_core.files.exports.drilling import drill_bytes
from losmimo_core.files.tables import csv_bytes
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.drilling.holes import NO_HOLES, drillings, holes_table
from losmimo_core.showing.drilling.template import PAPERS, templates
from losmimo_core.world.ends import ENDS

_SUFFIXES = (".pdf", ".dxf", ".csv")


def add_drill_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--end", choices=ENDS, help="whose holes (default: rx; tx for a zone or surfaces)")
    parser.add_argument("--surface", metavar="NAME", help="only this wall or the ceiling (default: each in use)")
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
    if arguments.sheet and (arguments.end or arguments.paper or arguments.surface):
        raise InputError("--sheet writes both ends, on A4. Leave out --end and --paper, and any --surface.")
    drill(arguments, plan_of(arguments))


def drill(arguments: Namespace, plan: Plan) -> None:
    path, surface = arguments.output, arguments.surface
    suffix = path.suffix.lower() if path else ""
    end = arguments.end or ("tx" if plan.is_spread else "rx")
    if end == "rx" and plan.has_zone:
        raise InputError(NO_HOLES)
    result = designed(plan)
    holes = drillings(result, end, surface=surface)
    to_read = drillings(result, end, LENGTHS.in_feet, surface)
    if arguments.sheet:
        save_sheet(result, False, path)
    elif suffix == ".pdf":
        save_figure(templates(to_read, arguments.paper or "a4"), path)
    elif suffix == ".dxf":
        write_file(path, drill_bytes(result, end, surface))
    elif suffix == ".csv":
        write_file(path, csv_bytes(holes_table(holes), arguments.dialect))
    if path:
        note(f"Wrote {path}")
    table, keys = holes_table(holes), ("hole", "x_mm", "y_mm", "diameter_mm", "surface")
    document = {
        "end": end,
        "notes": [say("{}: {}", each.surface, text) if each.surface else text for each in holes for text in each.notes],
        "holes": records(table, keys[: len(table.header)]),
        "warnings": warning_records(result.warnings),
    }
    parts: list[Table | str] = []
    for each in to_read:
        parts += [join("\n", [each.title, *each.notes]), each.table()]
        parts += [walls] if (walls := each.walls_table()) else []
    show(arguments, document, parts)
    warn(result)
