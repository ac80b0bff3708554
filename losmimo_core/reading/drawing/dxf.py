"""Opens a DXF file, and remembers it until it changes."""

import io
import logging
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import frozen
from losmimo_core.basics.errors import InputError
from losmimo_core.reading.drawing.drawing import Drawing, Layer
from losmimo_core.reading.text import decode

_UNIT_CODES = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 21: "ft"}
_BINARY_MARK = b"AutoCAD Binary DXF"


def read_drawing(path: str | Path) -> Drawing:
    """Return the lines of a DXF's model space, seen from above. Texts, dimensions and hatches are left out."""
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
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.") from None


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
        raise InputError(f"{path.name} has no lines, polylines or arcs in its model space.")
    return drawing


def open_document(data: bytes, name: str) -> Any:
    """Return ezdxf's document. A damaged file raises whatever the library does."""
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if data.startswith(_BINARY_MARK):
        return Document.load(binary_tags_loader(data))
    if b"\x00" in data[:20]:  # saved as UTF-16 by a text editor
        data = decode(data, name).encode()
    data = data.removeprefix(b"\xef\xbb\xbf").strip(b" \t\r\n\x00\x1a")
    lines = data.replace(b"\r", b"" if b"\n" in data else b"\n").split(b"\n")
    data = b"\n".join(line.rstrip(b" \t") for line in lines)
    if not data.upper().endswith(b"EOF"):  # a file that was cut short would silently lose walls
        raise ValueError("no end mark")
    return recover.read(io.BytesIO(data + b"\n"))[0]


def _drawing(document: Any, name: str) -> Drawing:
    from losmimo_core.reading.drawing.tracing import Tracer

    tracer = Tracer(name)
    hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    layers = []
    for key, segments in sorted(tracer.trace(document.modelspace()).items()):
        if not np.isfinite(segments).all():
            raise ValueError("a coordinate is no number")
        flat = segments[..., :2]
        flat = flat[(flat[:, 0] != flat[:, 1]).any(axis=1)]
        if len(flat):
            layers.append(Layer(tracer.spellings[key], frozen(flat), key not in hidden))
    # The library makes up a header, in metres, for a file that has none.
    is_stated = document.dxfversion > "AC1009"
    return Drawing(name, tuple(layers), _UNIT_CODES.get(document.header.get("$INSUNITS", 0)) if is_stated else None)
