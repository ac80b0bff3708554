"""Opens a DXF's bytes, and counts the work of loading and of tracing it before that is done."""

import io
import logging
from dataclasses import dataclass
from itertools import islice
from typing import Any

from losmimo_core.basics import limits
from losmimo_core.basics.errors import Doubt, InputError, Read
from losmimo_core.reading.text import decode

_BINARY_MARK = b"AutoCAD Binary DXF"


def check_limit(name: str, count: float, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"{name} has more than the limit of {limit} {things}. Save the layers you need in a new DXF.")


def open_document(data: bytes, name: str) -> Read[Any]:
    """Return ezdxf's document. A damaged file raises whatever the library does."""
    from ezdxf.audit import AuditError
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader
    from ezdxf.recover import Recover

    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if data.startswith(_BINARY_MARK):
        tags = list(islice(binary_tags_loader(data), limits.DRAWING_VALUES + 1))
        check_limit(name, sum(tag.code == 0 for tag in tags), limits.DRAWING_ENTITIES, "entities")
        check_limit(name, len(tags), limits.DRAWING_VALUES, "values")
        return Read(Document.load(iter(tags)), ())
    # The library's audit is skipped: it deletes entities with no word, and walks nested blocks without bound.
    recovered, document = Recover.run(io.BytesIO(_plain_text(data, name))), Document()
    document._load_section_dict(recovered.section_dict)
    if any(code == AuditError.FOUND_TAG_OUTSIDE_SECTION for code, _ in recovered.fixes):
        stray = Doubt(f"{name} is damaged: what stands outside its sections is left out. Save it again as DXF.")
        return Read(document, (stray,))
    return Read(document, ())


def _plain_text(data: bytes, name: str) -> bytes:
    """Return the text as the library expects it. A value takes two lines, and the code 0 starts an entity."""
    if b"\x00" in data[:20]:  # saved as UTF-16 by a text editor
        data = decode(data, name).encode()
    data = data.removeprefix(b"\xef\xbb\xbf").strip(b" \t\r\n\x00\x1a")
    if data[-3:].upper() != b"EOF":  # a file that was cut short would silently lose walls
        raise ValueError("no end mark")
    lines = data.replace(b"\r", b"" if b"\n" in data else b"\n").split(b"\n", 2 * limits.DRAWING_VALUES)
    check_limit(name, sum(code.strip() == b"0" for code in lines[::2]), limits.DRAWING_ENTITIES, "entities")
    check_limit(name, len(lines) / 2, limits.DRAWING_VALUES, "values")
    return b"\n".join([line.rstrip(b" \t") for line in lines]) + b"\n"


@dataclass
class Budget:
    name: str
    drawn: int = 0
    steps: int = 0

    def check_segments(self, count: int) -> None:
        check_limit(self.name, count, limits.DRAWING_SEGMENTS, "line segments, with its curves and its blocks' copies")

    def draw(self, count: int) -> None:
        """Count the segments of an entity. A block's are counted once."""
        self.drawn += count
        self.check_segments(self.drawn)

    def spend(self, steps: int) -> None:
        """Count the work of a curve, a clip or a block's copy. A step takes as long as copying one segment."""
        self.steps += steps
        check_limit(self.name, self.steps, limits.DRAWING_STEPS, "steps to trace its curves and nested blocks")
