"""The commands that draw a map: coverage and beams."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path

from losmimo_core.basics.charts import Chart, HeatMap, Table
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.cli.console import ProgressLine, note, plan_of, records, show
from losmimo_core.cli.figures import PICTURE_SUFFIXES, save_figure
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import DIALECTS, csv_bytes
from losmimo_core.pipeline.designing import design
from losmimo_core.plan.fields.kinds import Whole
from losmimo_core.studies.maps.beams import MOST_STREAMS, beams
from losmimo_core.studies.maps.coverage import checked_grid, coverage
from losmimo_core.studies.maps.covered import FIGURES, MOVERS
from losmimo_core.studies.maps.planes import PLANES
from losmimo_core.studies.suiting import require_two_flat_arrays

_TABLE_SUFFIXES = ("", ".csv", ".txt")


def add_map_commands(command: Callable[..., ArgumentParser]) -> None:
    floor = command("coverage", coverage_command, "move one built end over the floor or the zone, and map its figures")
    floor.add_argument("--step", metavar="LENGTH", help="between places, such as 0.25m (default: up to 50 across)")
    floor.add_argument("--height", metavar="LENGTH", help="of the moving end's centre (default: its own)")
    floor.add_argument("--show", choices=FIGURES, help="what a picture shows (default: rank; in a zone, rate)")
    floor.add_argument("--distribution", action="store_true", help="draw that figure's distribution, not its map")
    floor.add_argument("--moves", choices=MOVERS, default="rx", help="the end that moves (default: rx)")
    floor.add_argument("--no-rate", action="store_true", help="leave out the throughput, which takes most of the time")

    field = command("beams", beams_command, "map each stream's field in a plane through the link")
    field.add_argument("--plane", choices=PLANES, help="default: top or side, whichever shows more of the transmitter")
    field.add_argument(
        "--stream",
        metavar="N",
        help="its number, or all: a picture then shows the strongest (default: 1; all in a CSV)",
    )
    for parser in (floor, field):
        parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="CSV, PNG, SVG or PDF")
        parser.add_argument("--dialect", choices=DIALECTS, default="comma", help="of a CSV")


def _wants_a_picture(arguments: Namespace) -> bool:
    suffix = arguments.output.suffix.lower() if arguments.output else ""
    if suffix not in (*_TABLE_SUFFIXES, *PICTURE_SUFFIXES):
        raise InputError(f"A map is not written as {quoted(suffix)}. End the name in .csv, .png, .svg or .pdf.")
    return suffix in PICTURE_SUFFIXES


def _deliver(
    arguments: Namespace,
    table: Callable[[], Table],
    picture: Callable[[], HeatMap | Chart],
    document: dict[str, object],
) -> None:
    if _wants_a_picture(arguments):
        save_figure(picture(), arguments.output)
    elif arguments.output:
        write_file(arguments.output, csv_bytes(table(), arguments.dialect))
    elif not arguments.json:
        sys.stdout.write(csv_bytes(table(), arguments.dialect).decode("utf-8-sig"))
    if arguments.output:
        note(f"Wrote {arguments.output}")
    if arguments.json:
        show(arguments, document | {"points": records(table())}, [])


def coverage_command(arguments: Namespace) -> None:
    plan, is_picture = plan_of(arguments), _wants_a_picture(arguments)
    name = arguments.show or ("rate" if plan.has_zone else "rank")
    if arguments.distribution and not is_picture:
        raise InputError("--distribution needs a picture to write: add -o FILE.png.")
    shows_rate = is_picture and name == "rate"
    if shows_rate and plan.radio.bandwidth is None:
        raise InputError("missing. There is no rate without a bandwidth.", "radio.bandwidth")
    checked_grid(plan.world, arguments.step, arguments.height, arguments.moves)  # before a long search
    rate = shows_rate or (not arguments.no_rate and (arguments.json or not is_picture))
    layout = design(plan, ProgressLine())
    found = coverage(plan, layout, arguments.step, arguments.height, rate, ProgressLine(), arguments.moves)
    document: dict[str, object] = {"step_m": found.step_m, "height_m": found.height_m}
    weakest = found.weakest
    document |= {"moves": found.moves, "statistics": found.statistics, "weakest": weakest and asdict(weakest)}
    curve = found.distribution(name) if arguments.distribution else None
    _deliver(arguments, found.table, lambda: curve or found.map(name), document)
    note(found.notes)
    if weakest:
        note(found.findings(name if name in found.figures and (arguments.show or plan.has_zone) else "capacity"))


def beams_command(arguments: Namespace) -> None:
    plan, stream = plan_of(arguments), 1 if _wants_a_picture(arguments) else None
    require_two_flat_arrays(plan, "Beams")  # before a long search
    if arguments.stream is not None:
        stream = _stream_number(arguments.stream, min(plan.max_rank, MOST_STREAMS))
    found = beams(plan, design(plan, ProgressLine()), arguments.plane, ProgressLine())
    document: dict[str, object] = {"plane": found.plane, "streams": found.streams}
    _deliver(arguments, lambda: found.table(stream), lambda: found.map(stream), document)


def _stream_number(text: str, most: int) -> int | None:
    try:
        return None if text.lower() == "all" else Whole(1, most).parse(text, None)
    except InputError:
        raise InputError(f"There is no stream {quoted(text)} to show. Use 1 to {most}, or all.") from None
