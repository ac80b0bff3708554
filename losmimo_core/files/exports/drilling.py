"""The drill sheet as a flat DXF, in millimetres from the corner that its dimensions start at."""

from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.units import METRES_PER_UNIT
from losmimo_core.files.exports.cad import drawing_bytes, plain_text
from losmimo_core.files.tables import place_dust
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.reading.coordinates.sources.drawings import DRILL_SHEET_TAG, DXF_UNIT_CODES
from losmimo_core.showing.drilling.holes import drillings
from losmimo_core.showing.drilling.marks import Layer, Marks, stacked
from losmimo_core.showing.drilling.sheet import cad_sheet

# AutoCAD's numbered colours that show on black and on white.
_COLOURS: dict[Layer, int] = {
    "HOLES": 7,
    "OUTLINE": 7,
    "KEEP_OUTS": 1,
    "BODIES": 150,
    "LABELS": 7,
    "DIMENSIONS": 94,
    "CORNER": 30,
    "NOTES": 7,
    "WARNINGS": 1,
}
_MARGIN = 0.03


def drill_bytes(result: Evaluation, end: str, surface: str | None = None) -> bytes:
    """Several surfaces' sheets lie one below another, and the first has its corner at the origin."""
    from ezdxf.filemanagement import new

    marks = stacked([cad_sheet(holes) for holes in drillings(result, end, surface=surface)])
    drawing = new("R2010", units=DXF_UNIT_CODES["mm"])
    drawing.header.custom_vars.append(DRILL_SHEET_TAG, end)
    for layer, colour in _COLOURS.items():
        drawing.layers.add(layer, color=colour)
    _draw(drawing.modelspace(), marks)
    _set_extents(drawing, marks.box())
    return drawing_bytes(drawing, place_dust(result) / METRES_PER_UNIT["mm"])


def _draw(space: Any, marks: Marks) -> None:
    """Dimensions are plain lines and text, which every CAD program shows alike."""
    from ezdxf.enums import TextEntityAlignment

    for line in marks.lines:
        is_closed = len(line.points) > 3 and np.array_equal(line.points[0], line.points[-1])
        points = line.points[:-1] if is_closed else line.points
        space.add_lwpolyline(points.tolist(), close=is_closed, dxfattribs={"layer": line.layer})
    for circle in marks.circles:
        space.add_circle((circle.x, circle.y), circle.radius, dxfattribs={"layer": circle.layer})
    for words in marks.words:
        turn, layer = 90 * words.is_upright, {"layer": words.layer}
        text = space.add_text(plain_text(words.text), height=words.size, rotation=turn, dxfattribs=layer)
        alignment = TextEntityAlignment.MIDDLE_RIGHT if words.anchor else TextEntityAlignment.MIDDLE_LEFT
        text.set_placement((words.x, words.y), align=alignment)


def _set_extents(drawing: Any, box: Reals) -> None:
    """The drawing then opens with all of it in view."""
    lower, upper = box.tolist()
    space = drawing.modelspace()
    space.reset_extents((*lower, 0.0), (*upper, 0.0))
    space.reset_limits(lower, upper)
    drawing.header["$EXTMIN"], drawing.header["$EXTMAX"] = (*lower, 0.0), (*upper, 0.0)
    # LibreCAD puts the view's upper right corner at twice its stated centre. This view holds all, read either way.
    margin = _MARGIN * np.ptp(box, axis=0).max()
    centre = (box[1] + margin) / 2
    width, height = (2 * (centre - box[0] + margin)).tolist()
    drawing.set_modelspace_vport(height, centre.tolist()).dxf.aspect_ratio = width / height
