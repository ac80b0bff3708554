"""The DXF export: the link in 3D, with each array's labels and dimensions on its own face."""

import io
import re
from typing import Any

import numpy as np

from losmimo_core.basics.digits import dust_of, tidy
from losmimo_core.basics.errors import InputError
from losmimo_core.basics.units import METRES_PER_UNIT
from losmimo_core.files.tables import export_unit, place_dust
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.reading.coordinates.sources.drawings import DXF_UNIT_CODES
from losmimo_core.showing.site.scenery import limit_rectangles
from losmimo_core.showing.summary import printable
from losmimo_core.world.frames import Frame
from losmimo_core.world.parts import Part, installed, parts_of

_LAYER_COLOURS = {"": 5, "_LABELS": 7, "_DIMENSIONS": 3, "_LIMITS": 1}
_LENGTH_CODES = {*range(10, 50), *range(110, 150), *range(1010, 1060)}
_DIRECTION_CODES = {*range(50, 60), *range(210, 240)}


def dxf_bytes(result: Evaluation, unit: str, frame: Frame) -> bytes:
    from ezdxf.filemanagement import new

    name, metres = export_unit(result, unit)
    if name not in DXF_UNIT_CODES:
        raise InputError(f"A DXF drawing cannot be in {name}. Use {', '.join(METRES_PER_UNIT)}.")
    drawing = new("R2010", setup=["styles", "dimstyles"], units=DXF_UNIT_CODES[name])
    drawing.header["$PDMODE"] = 34  # points show as a circle with a cross
    for array in installed(result.world, result.layout):
        for suffix, colour in _LAYER_COLOURS.items():
            drawing.layers.add(array.end.upper() + suffix, color=colour)
        for part in parts_of(result.world, array):
            placed = part.moved_to(part.centre + result.world.origin, part.axes) if frame is Frame.BUILDING else part
            _draw_array(drawing.modelspace(), result, placed, metres)
    return drawing_bytes(drawing, place_dust(result) / metres)


def drawing_bytes(drawing: Any, dust: float) -> bytes:
    """`dust` is the error that arithmetic may have left in a length, in the drawing's unit."""
    stream = io.StringIO()
    drawing.write(stream)
    lines = stream.getvalue().split("\n")
    for number in range(1, len(lines), 2):  # a group code and its value take turns
        code = int(lines[number - 1])
        if code in _LENGTH_CODES or code in _DIRECTION_CODES:
            lines[number] = repr(tidy(float(lines[number]), dust if code in _LENGTH_CODES else dust_of(360)))
    return bytes(drawing.encode("\n".join(lines)))


def plain_text(text: str) -> str:
    """Some signs start formatting codes in CAD text; a space after each leaves it a plain sign."""
    return re.sub(r"(\\|\^|%(?=[%<]))", r"\1 ", " ".join(printable(text).split()))


def _draw_array(space: Any, result: Evaluation, array: Part, metres: float) -> None:
    from ezdxf.math import UCS

    layer, (right, up, _) = array.end.upper(), array.front_axes
    front = UCS(origin=array.centre / metres, ux=right, uy=up)
    seen = (array.positions - array.centre) @ array.front_axes.T / metres
    extent = max(*array.size, result.plan.wavelength) / metres
    height = min(extent / 25, max(array.closest[0] / metres / 5, extent / 500))

    def write(text: str, x: float, y: float, size: float) -> None:
        entity = space.add_text(text, height=size, dxfattribs={"layer": f"{layer}_LABELS", "insert": (x, y)})
        entity.transform(front.matrix)

    for row, position in enumerate(array.positions / metres):
        space.add_point(position.tolist(), dxfattribs={"layer": layer})
        write(array.label(row), seen[row, 0] + height / 2, seen[row, 1] + height / 2, height)
    (left, bottom, _), (far_right, top, _) = seen.min(axis=0), seen.max(axis=0)
    title = plain_text(result.plan.project.name)[:120]
    write(f"{plain_text(array.surface) or layer}, seen from the front. {title}", left, top + extent / 10, extent / 40)
    style = {
        "dimtxt": extent / 40,
        "dimasz": extent / 60,
        "dimlfac": 1,
        "dimdec": 4,
        "dimexo": 0,
        "dimexe": extent / 100,
        "dimgap": extent / 200,
    }
    for far_corner, angle in (((far_right, bottom), 0), ((left, top), 90)):
        if not np.allclose(far_corner, (left, bottom), rtol=0, atol=1e-9 * extent):
            base = (left - extent / 10, bottom - extent / 10)
            layers = {"layer": f"{layer}_DIMENSIONS"}
            space.add_linear_dim(
                base, (left, bottom), far_corner, angle=angle, override=style, dxfattribs=layers
            ).render(ucs=front)
    limits = array.mount.shapes() if array.surface else limit_rectangles(result.plan, array)
    for _, corners in limits:
        space.add_polyline3d((array.point(corners) / metres).tolist(), dxfattribs={"layer": f"{layer}_LIMITS"})
