"""Reads a DXF file as a floor plan, and remembers it until it changes."""

from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import frozen
from losmimo_core.basics.errors import InputError, Read
from losmimo_core.basics.messages import say
from losmimo_core.reading.floor_plan.document import check_limit, open_document
from losmimo_core.reading.floor_plan.drawing import Drawing, Layer, Omission

_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 21: "ft"}


def read_drawing(path: str | Path) -> Drawing:
    """Return the lines and outlines of a DXF's model space, seen from above, and what gave none."""
    path = Path(path)
    try:
        stamp = path.stat()
        if stamp.st_size > limits.DRAWING_BYTES:
            raise InputError(
                f"{path.name} is larger than the limit of {limits.DRAWING_BYTES // 10**6} MB. "
                "Save the walls alone in a new DXF."
            )
        return _read(path.resolve(), stamp.st_mtime_ns, stamp.st_size)
    except (OSError, ValueError) as error:
        raise InputError(say("{} cannot be read: {}.", path, getattr(error, "strerror", None) or error)) from None


@lru_cache(maxsize=4)
def _read(path: Path, modified: int, size: int) -> Drawing:
    with path.open("rb") as file:
        data = file.read(size)
    if data.startswith(b"AC10"):
        raise InputError(f"{path.name} is a DWG drawing. Save it as DXF in your CAD program.")
    try:
        drawing = _drawing(open_document(data, path.name), path.name)
    except InputError:
        raise
    except Exception:  # a damaged drawing fails anywhere in the library, each time in its own way
        raise InputError(f"{path.name} is damaged, or is no DXF drawing. Save it again as DXF.") from None
    if not drawing.layers:
        causes = [omission.sentence(path.name) for omission in drawing.omissions[:3]]
        raise InputError(" ".join([f"{path.name} has no lines, polylines or arcs in its model space.", *causes]))
    return drawing


def _drawing(opened: Read[Any], name: str) -> Drawing:
    from losmimo_core.reading.floor_plan.tracing import Tracer

    document = opened.taken
    tracer = Tracer(document, name)
    traced = tracer.model_space()
    hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    check_limit(name, len(traced.lines), limits.DRAWING_LAYERS, "layers")
    layers = []
    for key, segments in sorted(traced.lines.items()):
        if not np.isfinite(segments).all():
            raise ValueError("a coordinate is no number")
        flat = segments[..., :2]
        flat = flat[(flat[:, 0] != flat[:, 1]).any(axis=1)]
        if len(flat):
            layers.append(Layer(tracer.spellings[key], frozen(flat), key not in hidden, key not in traced.stroked))
    omissions = [
        Omission(tracer.spellings[key], what, key not in hidden, may_hold_walls)
        for key, what, may_hold_walls in sorted(traced.omitted)
    ]
    # The library makes up a header, in metres, for a file that has none.
    is_stated = document.dxfversion > "AC1009"
    unit = _UNIT_CODES.get(document.header.get("$INSUNITS", 0)) if is_stated else None
    return Drawing(name, tuple(layers), unit, tuple(omissions), opened.doubts)
