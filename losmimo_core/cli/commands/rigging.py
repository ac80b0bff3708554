"""The commands that are about the antennas themselves: pattern and sheet."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path

from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import join
from losmimo_core.cli.console import aligned, designed, note, plan_of, show, warn, warning_records
from losmimo_core.cli.figures import PICTURE_SUFFIXES, save_figure
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import csv_bytes
from losmimo_core.pipeline.patterns import antenna_pattern
from losmimo_core.pipeline.rigging import check_heights, rigging
from losmimo_core.showing.patterns import all_round_chart, main_lobe_chart, pattern_table
from losmimo_core.showing.rigging import rigging_table
from losmimo_core.showing.sheet import rigger_sheet
from losmimo_core.showing.summary import printable
from losmimo_core.world.ends import ENDS


def add_pattern_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--end", choices=ENDS, default="tx", help="whose antennas (default: tx)")
    parser.add_argument("--all-round", action="store_true", help="draw all 360 degrees, not just the main lobe")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write both cuts: CSV, PNG, SVG or PDF")


def add_sheet_flags(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the sheet (PDF) or its dishes (CSV)")


def _suffix(path: Path | None, allowed: tuple[str, ...]) -> str:
    """Refuse a bad name before a long search."""
    if path and path.suffix.lower() not in allowed:
        raise InputError(f"{quoted(path.name)} cannot be written. End it in {', '.join(allowed)}.")
    return path.suffix.lower() if path else ""


def pattern_command(arguments: Namespace) -> None:
    suffix = _suffix(arguments.output, (".csv", *PICTURE_SUFFIXES))
    result = designed(plan_of(arguments))
    pattern = antenna_pattern(result, arguments.end)
    if suffix == ".csv":
        write_file(arguments.output, csv_bytes(pattern_table(pattern), arguments.dialect))
    elif suffix:
        save_figure(all_round_chart(pattern) if arguments.all_round else main_lobe_chart(pattern), arguments.output)
    if suffix:
        note(f"Wrote {arguments.output}")
    across, upwards = pattern.beamwidths_deg
    rows = [
        ("Pattern", printable(pattern.source)),
        ("Peak gain", f"{pattern.element.gain_db:.2f} dBi"),
        ("3 dB beamwidth", f"{across:.3g}° in azimuth, {upwards:.3g}° in elevation"),
    ]
    echo = None
    if pattern.echo_deg:
        azimuth, elevation = pattern.echo_deg
        echo = {
            "azimuth_deg": azimuth,
            "elevation_deg": elevation,
            "gain_dbi": float(pattern.gain_dbi(azimuth, elevation)),
        }
        rows.append(("Ground's echo", f"at {elevation:.2f}° in elevation, with {echo['gain_dbi']:.2f} dBi"))
    document = {
        "source": pattern.source,
        "gain_dbi": pattern.element.gain_db,
        "azimuth_beamwidth_deg": across,
        "elevation_beamwidth_deg": upwards,
        "warnings": warning_records(result.warnings),
        "echo": echo,
    }
    show(arguments, document, [aligned(rows)])
    warn(result)


def sheet_command(arguments: Namespace) -> None:
    suffix = _suffix(arguments.output, (".pdf", ".csv"))
    plan = plan_of(arguments)
    check_heights(plan)
    result = designed(plan)
    rigged = rigging(result)
    sheet = rigger_sheet(result)
    if suffix == ".csv":
        write_file(arguments.output, csv_bytes(rigging_table(result), arguments.dialect))
    elif suffix:
        save_figure(sheet, arguments.output)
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
    show(arguments, document, [*parts, *sheet.tables])
    warn(result)
