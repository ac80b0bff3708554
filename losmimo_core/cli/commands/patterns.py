"""`losmimo pattern`: one end's antenna pattern."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from losmimo_core.cli.console import aligned, designed, note, plan_of, show, warn, warning_records
from losmimo_core.cli.figures import PICTURE_SUFFIXES, output_suffix, save_figure
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import csv_bytes
from losmimo_core.showing.patterns import all_round_chart, antenna_pattern, main_lobe_chart, pattern_table
from losmimo_core.showing.summary import printable
from losmimo_core.world.ends import ENDS


def add_pattern_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--end", choices=ENDS, default="tx", help="whose antennas (default: tx)")
    parser.add_argument("--all-round", action="store_true", help="draw all 360 degrees, not just the main lobe")
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="write both cuts: CSV, PNG, SVG or PDF")


def pattern_command(arguments: Namespace) -> None:
    suffix = output_suffix(arguments.output, (".csv", *PICTURE_SUFFIXES))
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
