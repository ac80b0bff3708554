"""What a floor plan holds, for choosing its wall layers and its unit."""

import os
import warnings
from dataclasses import dataclass

from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.messages import say
from losmimo_core.plan.files.names import named_path
from losmimo_core.plan.plan import Plan
from losmimo_core.reading.floor_plan.drawing import DRAWING_UNITS, Drawing
from losmimo_core.reading.floor_plan.dxf import read_drawing
from losmimo_core.reading.floor_plan.walls import wall_doubts


@dataclass(frozen=True)
class DrawingLayer:
    """`sizes_m` holds the width and depth [m] under each unit that the drawing might be in."""

    name: str
    lines: int
    is_wall: bool
    sizes_m: dict[str, list[float]]


def drawing_of(source: Plan | str | os.PathLike[str]) -> Drawing:
    if not isinstance(source, Plan):
        return read_drawing(os.fspath(source))
    if source.room.drawing is None:
        raise InputError("the plan names no drawing. Give one, or give a DXF file in the plan's place.", "room.drawing")
    return read_drawing(named_path(source.folder, source.room.drawing))


def drawing_layers(source: Plan | str | os.PathLike[str]) -> list[DrawingLayer]:
    """Return the layers of a DXF file, or of a plan's drawing. Walls are those that the plan or their names say."""
    layers = layers_of(source)
    for doubt in drawing_doubts(source):
        warnings.warn(say("{}: {}", doubt.code, doubt.message), stacklevel=2)
    return layers


def layers_of(source: Plan | str | os.PathLike[str]) -> list[DrawingLayer]:
    drawing = drawing_of(source)
    chosen = source.room.layers if isinstance(source, Plan) else None
    walls = {drawing.layer(name) for name in chosen or drawing.suggested_layers()}
    layers = []
    for layer in drawing.layers:
        sizes = {unit: drawing.size([layer.name], unit).tolist() for unit in DRAWING_UNITS}
        layers.append(DrawingLayer(layer.name, layer.count, layer in walls, sizes))
    return layers


def drawing_doubts(source: Plan | str | os.PathLike[str]) -> tuple[Doubt, ...]:
    """Return what the wall layers of `drawing_layers` leave out."""
    drawing = drawing_of(source)
    chosen = source.room.layers if isinstance(source, Plan) else None
    return wall_doubts(drawing, chosen or drawing.suggested_layers(), is_settled=bool(chosen))
