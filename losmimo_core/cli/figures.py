"""Saves a figure as a picture, and pages to print."""

from pathlib import Path

from losmimo_core.basics.charts import Chart, HeatMap
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.basics.messages import join
from losmimo_core.cli.console import note
from losmimo_core.cli.lengths import LENGTHS
from losmimo_core.files.atomic import write_file
from losmimo_core.files.pictures import drawn
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.drilling.template import Template
from losmimo_core.studies.acceptance.record import Record
from losmimo_core.studies.sheets import InstallerSheet, installer_sheet

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")


def picture_suffix(path: Path) -> str:
    """Return the kind of picture that a file's name asks for. Call it before long work, to refuse a bad name early."""
    if path.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"{quoted(path.name)} names no kind of picture. End it in {', '.join(PICTURE_SUFFIXES)}.")
    return path.suffix.lower()


def save_figure(figure: Chart | HeatMap | InstallerSheet | Record | list[Template], path: Path) -> None:
    """Write the figure as PNG, SVG or PDF, by the file's extension. Pages to print are PDF. It needs no display."""
    picture_suffix(path)
    write_file(path, drawn(figure, path, LENGTHS.in_feet))


def save_sheet(result: Evaluation, for_rigger: bool, path: Path) -> None:
    """Write the installer's sheet, and tell the planner what the result's own warnings do not."""
    sheet = installer_sheet(result, for_rigger, LENGTHS.in_feet)
    save_figure(sheet, path)
    if sheet.doubts:
        note(join(" ", ["The sheet shows no warnings: settle them before you hand it over.", *sheet.tolerance_doubts]))


def output_suffix(path: Path | None, allowed: tuple[str, ...]) -> str:
    """Refuse a bad name before a long search."""
    if path and path.suffix.lower() not in allowed:
        raise InputError(f"{quoted(path.name)} cannot be written. End it in {', '.join(allowed)}.")
    return path.suffix.lower() if path else ""
