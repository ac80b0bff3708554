"""Saves a figure as a picture. Qt draws it in a child process, so that the core never imports Qt."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

from losmimo_core.basics.charts import Chart, HeatMap
from losmimo_core.basics.errors import InputError, PlannerError, WriteError, quoted
from losmimo_core.basics.messages import join
from losmimo_core.cli.console import note
from losmimo_core.cli.lengths import LENGTHS
from losmimo_core.files.atomic import scratch_folder, write_file
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.drilling.template import Template
from losmimo_core.studies.sheets import InstallerSheet, installer_sheet

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
# A bundle has no Python to hand a module to. Its programs draw when this is their first argument.
RENDER_FLAG = "--render-figure"


def picture_suffix(path: Path) -> str:
    """Return the kind of picture that a file's name asks for. Call it before long work, to refuse a bad name early."""
    if path.suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(f"{quoted(path.name)} names no kind of picture. End it in {', '.join(PICTURE_SUFFIXES)}.")
    return path.suffix.lower()


def save_figure(figure: Chart | HeatMap | InstallerSheet | Template, path: Path) -> None:
    """Write the figure as PNG, SVG or PDF, by the file's extension. Pages to print are PDF. It needs no display."""
    suffix = picture_suffix(path)
    renderer = [RENDER_FLAG] if getattr(sys, "frozen", False) else ["-P", "-m", "losmimo_gui.render"]
    packages = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, packages))}
    with scratch_folder() as folder:
        source, picture = Path(folder, "figure"), Path(folder, f"picture{suffix}")
        try:
            source.write_bytes(pickle.dumps(figure))
        except OSError as error:
            raise WriteError(f"{path} could not be written: {error.strerror}, in the temporary folder.") from None
        units = ["feet"] if LENGTHS.in_feet else []
        child = subprocess.run(
            [sys.executable, *renderer, source, picture, *units], env=environment, capture_output=True
        )
        if child.returncode:
            said = child.stderr.decode(errors="replace").strip().splitlines() or ["Qt stopped"]
            raise PlannerError(f"{path} could not be drawn: {said[-1]}")
        write_file(path, picture.read_bytes())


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
