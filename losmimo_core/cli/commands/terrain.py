"""The commands on a hop over its terrain: profile and heights."""

import math
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from losmimo_core.advice.files import file_advice
from losmimo_core.basics.charts import Chart, HeatMap, Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.units import format_length
from losmimo_core.cli.console import (
    ProgressLine,
    aligned,
    note,
    plan_of,
    save,
    settings,
    show,
    show_result,
    warn_of,
    warning_records,
)
from losmimo_core.cli.figures import PICTURE_SUFFIXES, save_figure
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import csv_bytes
from losmimo_core.files.terrain import SOURCES, download_terrain
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.hop import diffraction_text, path_document
from losmimo_core.showing.summary import printable
from losmimo_core.showing.terrain.chart import echo_place, k_text, profile_chart, profile_table
from losmimo_core.showing.terrain.profile import PathProfile, profile
from losmimo_core.showing.terrain.relief import relief_map
from losmimo_core.studies.hop.heights import heights
from losmimo_core.studies.hop.refraction import streams_over_k
from losmimo_core.studies.suiting import require_two_flat_arrays
from losmimo_core.world.ends import ENDS

_FIGURES = ("profile", "k", "map")


def add_profile_flags(parser: ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write the figure: CSV, PNG, SVG or PDF")
    parser.add_argument(
        "--figure", choices=_FIGURES, default="profile", help="what -o writes; k is each stream's SNR against k"
    )
    parser.add_argument("--download", action="store_true", help="first fetch the public terrain tiles that are missing")
    parser.add_argument("--source", choices=SOURCES, default="copernicus", help="of those tiles")
    parser.add_argument("--sea", action="store_true", help="take the tiles that the source lacks as open sea, at 0 m")
    parser.add_argument("--save", type=Path, metavar="PLAN", help="write the plan, with its terrain and its layout")


def profile_command(arguments: Namespace) -> None:
    _check_output(arguments)
    plan = _plan(arguments)
    require_two_flat_arrays(plan, "Profiles")
    found = profile(plan, callback=ProgressLine())
    if arguments.output:
        _write(arguments.output, *_figure(arguments.figure, found), arguments.dialect)
    save(arguments, found.plan, found.layout)
    warnings = file_advice(found.plan, found.layout)
    document = path_document(found.path) | {"credits": list(found.credits), "warnings": warning_records(warnings)}
    show(arguments, document, [aligned(_rows(found)), *(f"Terrain: {credit}" for credit in found.credits)])
    warn_of(warnings)


def _plan(arguments: Namespace) -> Plan:
    if arguments.sea and not arguments.download:
        raise InputError("--sea says what to do with tiles that a download lacks. Add --download.")
    if not arguments.download:
        return plan_of(arguments)
    plan = download_terrain(arguments.plan, arguments.source, settings(arguments.set), ProgressLine(), arguments.sea)
    if not arguments.save:
        note("The tiles are in the cache. --save writes the plan with them in its terrain.")
    return plan


def _figure(name: str, found: PathProfile) -> tuple[Chart | HeatMap, Callable[[], Table]]:
    if name == "k":
        streams = streams_over_k(found.plan, found.layout, ProgressLine())
        return streams.chart(), streams.table
    if name == "map":
        figure = relief_map(found.plan).figure
        return figure, figure.table
    return profile_chart(found), partial(profile_table, found)


def _check_output(arguments: Namespace) -> None:
    path = arguments.output
    if path is None and arguments.figure != "profile":
        raise InputError("--figure says what -o writes. Add such as -o figure.png.")
    if path and path.suffix.lower() not in (".csv", *PICTURE_SUFFIXES):
        raise InputError(f"{quoted(path.name)} cannot be written. End it in .csv, {', '.join(PICTURE_SUFFIXES)}.")


def _write(path: Path, figure: Chart | HeatMap, table: Callable[[], Table], dialect: str) -> None:
    if path.suffix.lower() == ".csv":
        write_file(path, csv_bytes(table(), dialect))
    else:
        save_figure(figure, path)
    note(f"Wrote {path}")


def _rows(found: PathProfile) -> list[tuple[str, str]]:
    path, hop = found.path, found.hop
    ground = "" if hop.is_surveyed else ", over smooth ground"
    clearance = say(
        "{} ({:.2f} F1) at {}", format_length(path.clearance, 3), path.clearance_f1, format_length(path.clearance_at)
    )
    rows = [
        ("Length", format_length(hop.profile.length, 5) + ground),
        ("Clearance", say("{}, for the lowest pair at k = {}", clearance, k_text(hop.k))),
        ("Clearance rules", f"{'met' if path.rules.are_met else 'not met'} (ITU-R P.530)"),
        ("Diffraction loss", diffraction_text(found.layout, path)),
    ]
    if reflection := found.reflection:
        rows.append(("Echo", "screened" if reflection.is_hidden else echo_place(reflection)))
    for end in ENDS:
        tower = hop.tower(end)
        bearing = "" if tower.bearing is None else f", bearing {math.degrees(tower.bearing):.2f}° true"
        elevation = math.degrees(path.elevations[end])
        name = " ".join(printable(found.site_name(end)).split())
        rows.append((name, say("ground {}{}, elevation {:+.3f}°", Length(tower.ground, ".1f"), bearing, elevation)))
    return rows


def heights_command(arguments: Namespace) -> None:
    plan = plan_of(arguments)
    result = heights(plan, ProgressLine())
    if result.plan.design.min_rank != plan.design.min_rank:
        note(f"The plan asks for no minimum, so design.min_rank = {result.plan.design.min_rank:g} was used.")
    save(arguments, result.plan, result.layout)
    tx, rx = (format_length(result.plan.end(end).max_height or 0.0) for end in ENDS)
    note(say("The lowest towers are {} and {} high.", tx, rx))
    show_result(arguments, result)
