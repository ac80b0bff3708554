"""`losmimo layers`: a floor plan's layers, and their sizes under each unit."""

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import asdict

from losmimo_core.basics.charts import Table
from losmimo_core.basics.errors import InputError
from losmimo_core.cli.console import note, plan_of, show
from losmimo_core.files.floor_plan import drawing_doubts, drawing_of, layers_of
from losmimo_core.reading.floor_plan.drawing import DRAWING_UNITS
from losmimo_core.showing.summary import printable


def _size_text(size: Iterable[float]) -> str:
    return " × ".join(f"{side:.0f}" if side >= 1000 else f"{side:.3g}" for side in size)


def layers_command(arguments: Namespace) -> None:
    is_drawing = arguments.plan.lower().endswith((".dxf", ".dwg"))
    if is_drawing and arguments.set:
        raise InputError("--set changes a plan, and this is a drawing.")
    source = arguments.plan if is_drawing else plan_of(arguments)
    drawing, layers = drawing_of(source), layers_of(source)
    likely = drawing.plausible_units([each.name for each in layers if each.is_wall] or [each.name for each in layers])
    rows = [
        [printable(each.name), each.lines, "yes" if each.is_wall else "", *map(_size_text, each.sizes_m.values())]
        for each in layers
    ]
    header = ("Layer", "Lines", "Walls", *(f"if {unit}" for unit in DRAWING_UNITS))
    table = Table(f"{drawing.name}: each layer's size in metres", header, rows)
    claim = f"It says that it is in {drawing.claimed_unit}." if drawing.claimed_unit else "It names no unit."
    sizes = f"A building's size comes out in: {', '.join(likely)}." if likely else "No unit gives a building's size."
    document = {"claimed_unit": drawing.claimed_unit, "likely_units": likely, "layers": [asdict(x) for x in layers]}
    doubts = drawing_doubts(source)
    warnings = [{"code": doubt.code, "message": doubt.message} for doubt in doubts]
    show(arguments, document | {"warnings": warnings}, [table, f"{claim} {sizes} Set room.layers and room.unit."])
    for doubt in doubts:
        note("warning: " + doubt.message)
