"""The command line's commands and flags."""

import argparse
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from losmimo_core import __version__
from losmimo_core.cli.commands import layout_commands, study_commands
from losmimo_core.cli.commands.acceptance import accept_command, add_accept_flags
from losmimo_core.cli.commands.catalogue import add_catalogue_flags, catalogue_command
from losmimo_core.cli.commands.climate import climate_command
from losmimo_core.cli.commands.drilling import add_drill_flags, drill_command
from losmimo_core.cli.commands.edit import edit_command
from losmimo_core.cli.commands.floor_plan import layers_command
from losmimo_core.cli.commands.hop_list import add_hops_flags, hops_command
from losmimo_core.cli.commands.maps import add_map_commands
from losmimo_core.cli.commands.options import add_option_commands
from losmimo_core.cli.commands.patterns import add_pattern_flags, pattern_command
from losmimo_core.cli.commands.rigging import add_sheet_flags, sheet_command
from losmimo_core.cli.commands.survey import survey_command
from losmimo_core.cli.commands.terrain import add_profile_flags, heights_command, profile_command
from losmimo_core.cli.commands.tolerance import tolerance_command
from losmimo_core.files.export import FORMATS
from losmimo_core.files.tables import DIALECTS, UNITS
from losmimo_core.plan.sections import ENDS, FIELDS
from losmimo_core.studies.paper import PAPER_FIGURES
from losmimo_core.studies.survey.overlay import MATCHES
from losmimo_core.world.frames import Frame
from losmimo_core.world.tolerance import ERRORS

Parser = argparse.ArgumentParser


def add_set_flag(parser: Parser) -> None:
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help='change the plan, as in "link.distance=3 m"; KEY= removes a key',
    )


def add_feet_flag(parser: Parser) -> None:
    parser.add_argument(
        "--feet", action="store_true", help="show lengths in feet and inches; JSON and data files do not change"
    )


def add_export_flags(parser: Parser) -> None:
    parser.add_argument("--format", metavar="NAME", help=f"where the extension does not say it: {', '.join(FORMATS)}")
    parser.add_argument("--unit", help=f"of the exported lengths: {', '.join(UNITS)} (default: m)")
    parser.add_argument(
        "--frame",
        choices=[frame.value for frame in Frame],
        help="of csv, xlsx and dxf: heights above a hop's ground, a room's x, y and z, the link's (default), or u, v",
    )
    parser.add_argument("--end", choices=ENDS, help="for drill, hfss and cst: write this end alone")
    _add_dialect(parser)


def _add_dialect(parser: Parser) -> None:
    parser.add_argument(
        "--dialect",
        choices=DIALECTS,
        default="comma",
        help="of a CSV; semicolon has decimal commas, for Excel in much of Europe",
    )


def _add_reading(parser: Parser) -> None:
    parser.add_argument("--unit", help="of a file that names none")
    parser.add_argument("--format", metavar="NAME", help="pnezd or penzd, for a surveyor's point file with no header")
    parser.add_argument(
        "--columns",
        metavar="LIST",
        help="each column, as in name,x,y,z; skip or - leaves one out; rows:x,y,z for 3 × N",
    )
    parser.add_argument("--decimal", metavar="MARK", help="point or comma, where the numbers leave it open")
    parser.add_argument("--sheet", metavar="NAME", help="of a workbook with numbers on several; or a drawing's layers")
    parser.add_argument("--crs", metavar="CODE", help="of map coordinates, such as EPSG:32632; x is east, or longitude")


def _add_surveying(parser: Parser) -> None:
    parser.add_argument("--match", choices=MATCHES, default="auto", help="auto is by name where every antenna has one")
    parser.add_argument("--fit", action="store_true", help="first turn and shift the survey onto the design")
    _add_reading(parser)


def _add_save(parser: Parser) -> None:
    parser.add_argument("--save", type=Path, metavar="PLAN", help="write the plan, with the layout found")


def _add_scheduler(parser: Parser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def _command(
    commands: Any, name: str, run: Callable[[argparse.Namespace], None], text: str, takes_plan: bool = True
) -> Parser:
    parser: Parser = commands.add_parser(
        name, help=text, description=f"{text[0].upper()}{text[1:]}.", allow_abbrev=False
    )
    parser.set_defaults(run=run)
    parser._negative_number_matcher = re.compile(r"-[0-9.,]")  # so that -1mm is a value, and gets its own message
    if takes_plan:
        parser.add_argument("plan", metavar="PLAN", help="a plan file, or the name of an example")
        add_set_flag(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    add_feet_flag(parser)
    return parser


def build_parser() -> Parser:
    parser = Parser(
        prog="losmimo",
        description="Finds where the antennas of a line-of-sight MIMO link must stand.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    command = partial(_command, parser.add_subparsers(required=True, metavar="COMMAND"))
    _add_layout_commands(command)
    _add_study_commands(command)
    add_option_commands(command)
    add_map_commands(command)
    profile = command("profile", profile_command, "show how a hop clears the ground")
    add_profile_flags(profile)
    _add_dialect(profile)
    pattern = command("pattern", pattern_command, "show one end's antenna pattern, and where the echo meets it")
    add_pattern_flags(pattern)
    _add_dialect(pattern)
    sheet = command("sheet", sheet_command, "give the rigger each dish's height, aim and level")
    add_sheet_flags(sheet)
    _add_dialect(sheet)
    drill = command("drill", drill_command, "list one end's holes, or write its drill sheet or 1:1 template")
    add_drill_flags(drill)
    _add_dialect(drill)
    _add_save(command("heights", heights_command, "find the lowest towers that clear the path and give the streams"))
    hops = command("hops", hops_command, "plan each hop of a list on a template", takes_plan=False)
    for add in (add_hops_flags, add_set_flag, _add_dialect, _add_scheduler):
        add(hops)
    climate = command("climate", climate_command, "keep ITU's climate maps for every later hop", takes_plan=False)
    climate.add_argument(
        "maps", nargs="*", type=Path, metavar="MAPS", help="ITU's ZIPs or a folder; none shows the way"
    )
    catalogue = command("catalogue", catalogue_command, "list, keep and pick radios and dishes", takes_plan=False)
    add_catalogue_flags(catalogue)
    add_set_flag(catalogue)
    command("examples", layout_commands.examples_command, "list the bundled plans", takes_plan=False)
    return parser


def _add_layout_commands(command: Callable[..., Parser]) -> None:
    budget_help = "also print the budget, simple receivers and throughput against rain"
    design = command("design", layout_commands.design_command, "design a layout, print its figures and export it")
    design.add_argument("-o", "--output", type=Path, metavar="FILE", help="export the layout")
    add_export_flags(design)
    design.add_argument("--budget", action="store_true", help=budget_help)
    design.add_argument("--fixes", action="store_true", help="try each warning's fix, and list those that work")
    _add_save(design)

    check = command("check", layout_commands.check_command, "evaluate coordinates from a file", takes_plan=False)
    check.add_argument("file", nargs="?", type=Path, metavar="FILE", help="both ends' coordinates")
    for end in ENDS:
        check.add_argument(f"--{end}", type=Path, metavar="FILE", help=f"the {end} end's coordinates")
    check.add_argument("--frequency", metavar="F", help="the carrier, such as 28GHz")
    check.add_argument("--plan", metavar="PLAN", help="take the frequency, radio and surroundings from this plan")
    check.add_argument("--budget", action="store_true", help=budget_help)
    for add in (add_set_flag, _add_reading, _add_save):
        add(check)

    survey = command("survey", survey_command, "lay as-built coordinates over a design")
    survey.add_argument("file", type=Path, metavar="FILE", help="the surveyed coordinates")
    _add_surveying(survey)

    accept = command("accept", accept_command, "judge a built link by its measurements, and say what to move")
    add_accept_flags(accept)
    _add_surveying(accept)

    edit = command(
        "edit", edit_command, "import a file, mount an end, or move, add, delete or pin antennas, in the order given"
    )
    for action, example in (
        ("move", "RX1,RX2=5 mm; 0 mm"),
        ("add", "rx=0.5 m; 0 m"),
        ("delete", "RX3,RX4"),
        ("pin", "RX1,RX48"),
        ("on-wall", "rx=9 m; 7.8 m; 2 m"),
        ("on-ceiling", "tx=2 m; 3 m"),
        ("slide", "rx=8 m; 7.8 m"),
        ("import", "path.csv"),
    ):
        tagged = partial(lambda action, text: (action, text), action)
        edit.add_argument(
            f"--{action}",
            dest="edits",
            action="append",
            default=[],
            type=tagged,
            metavar="WHAT",
            help=f'as in "{example}"',
        )
    edit.add_argument("--optimise", action="store_true", help="then optimise the antennas that are not pinned")
    edit.add_argument(
        "--measure", action="append", default=[], metavar="A,B", help="print the distance between two antennas"
    )
    _add_save(edit)
    command("layers", layers_command, "list the layers of a plan's drawing, or of a DXF, with their size in each unit")
    command("models", layout_commands.models_command, "compare the approximate wavefront models with the exact one")


def _add_study_commands(command: Callable[..., Parser]) -> None:
    command("compare", study_commands.compare_command, "try every method on a plan")

    sweep = command("sweep", study_commands.sweep_command, "vary one or two keys")
    sweep.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="KEY=START:STOP:COUNT",
        help="as in link.distance=2m:4m:21; twice for a map",
    )
    sweep.add_argument("--frozen", action="store_true", help="keep the plan's layout at every point")
    sweep.add_argument(
        "--method", action="append", default=[], metavar="NAMES", help="methods to compare, with commas between"
    )
    sweep.add_argument("-o", "--output", type=Path, metavar="CSV", help="write the points here, not to standard output")
    _add_dialect(sweep)
    _add_scheduler(sweep)

    size = command("size", study_commands.size_command, "find the fewest antennas that reach a target")
    target = size.add_mutually_exclusive_group(required=True)
    target.add_argument("--rank", type=float, metavar="N", help="the effective rank to reach")
    target.add_argument("--capacity", type=float, metavar="C", help="the capacity to reach, in bit/s/Hz")
    target.add_argument("--rate", metavar="RATE", help="the throughput to reach, such as 2Gbit/s")
    target.add_argument("--trade-off", action="store_true", help="list the best result against the array's size")
    size.add_argument(
        "--most",
        type=int,
        metavar="N",
        help="the most antennas to try (default: 8 for each transmit antenna, at least 64; in a zone, 64)",
    )
    _add_save(size)

    tolerance = command("tolerance", tolerance_command, "simulate installation errors")
    for name in (*ERRORS, "trials", "seed", "keep", "confidence"):
        declared = FIELDS[f"tolerance.{name}"]
        tolerance.add_argument(
            f"--{name}", help=f"{declared.help} Default: {declared.default or declared.blank}".replace("%", "%%")
        )
    tolerance.add_argument("--rank-errors", action="store_true", help="also show which error matters most")
    tolerance.add_argument("--inverse", action="store_true", help="find how exactly the installer must work")
    _add_scheduler(tolerance)

    paper = command("paper", study_commands.paper_command, "compute the paper's figures and table", takes_plan=False)
    paper.add_argument("-o", "--output", type=Path, metavar="DIR", help="write a CSV a figure into this folder")
    paper.add_argument(
        "--only",
        action="append",
        default=[],
        choices=PAPER_FIGURES,
        metavar="NAME",
        help=f"one of: {', '.join(PAPER_FIGURES)}",
    )
