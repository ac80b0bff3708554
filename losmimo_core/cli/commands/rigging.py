"""`losmimo sheet`: the rigger's sheet."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path

from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import join
from losmimo_core.cli.commands.drilling import drill
from losmimo_core.cli.console import aligned, designed, note, plan_of, show, warn, warning_records
from losmimo_core.cli.figures import output_suffix, save_sheet
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import csv_bytes
from losmimo_core.showing.hop import mode_tables
from losmimo_core.showing.rigging.dishes import check_heights, rigging
from losmimo_core.showing.rigging.sheet import rigger_sheet
from losmimo_core.showing.rigging.table import rigging_table
from losmimo_core.world.ends import ENDS


def add_sheet_flags(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the sheet (PDF) or its dishes (CSV)")


def sheet_command(arguments: Namespace) -> None:
    suffix = output_suffix(arguments.output, (".pdf", ".csv"))
    plan = plan_of(arguments)
    if plan.is_spread:  # its installer drills
        choices = {"sheet": suffix == ".pdf", "end": None, "paper": None, "surface": None}
        drill(Namespace(**vars(arguments) | choices), plan)
        return
    check_heights(plan)
    result = designed(plan)
    rigged = rigging(result)
    sheet = rigger_sheet(result)
    if suffix == ".csv":
        write_file(arguments.output, csv_bytes(rigging_table(result), arguments.dialect))
    elif suffix:
        save_sheet(result, True, arguments.output)
    if suffix:
        note(f"Wrote {arguments.output}")
    parts: list[Table | str] = []
    for site in sheet.sites:
        parts += [
            f"{site.title}\n{aligned(site.facts)}",
            replace(site.table, title="From the top"),
            join("\n", site.notes),
        ]
    dishes = {end: [asdict(dish) for dish in rigged.dishes(end)] for end in ENDS}
    warnings = warning_records(result.warnings)
    document = {"port_power_dbm": rigged.port_power_dbm, **dishes, "warnings": warnings}
    show(arguments, document, [*parts, *mode_tables(result)])
    warn(result)
