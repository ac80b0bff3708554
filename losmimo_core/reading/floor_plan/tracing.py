"""Turns a DXF's entities into straight segments, through blocks of any depth.

An entity is hidden in CAD, or of a harmless type, or gives segments, or is listed as omitted. There is no fifth way.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.floor_plan.blocks import clip_of, clipped, grid_of, placed
from losmimo_core.reading.floor_plan.document import Budget
from losmimo_core.reading.floor_plan.names import names_walls, words_of
from losmimo_core.reading.floor_plan.outlines import FACES, HATCHES, NoOutline, area, outline, without_seams

_HARMLESS = {
    *("TEXT", "MTEXT", "RTEXT", "ARCALIGNEDTEXT", "ATTDEF", "ATTRIB", "ACAD_TABLE", "TOLERANCE"),
    *("DIMENSION", "ARC_DIMENSION", "LARGE_RADIAL_DIMENSION", "LEADER", "MLEADER", "MULTILEADER"),
    *("POINT", "XLINE", "RAY", "VIEWPORT", "LIGHT", "WIPEOUT"),
}
_INHERITING_LAYER = "0"
_PIECE_STEPS = 30  # the work of placing one layer of a block, however few its segments


@dataclass
class Traced:
    """Layers go by their names in lower case. Those that are not `stroked` hold only the outlines of fills."""

    lines: dict[str, Reals] = field(default_factory=dict)
    stroked: set[str] = field(default_factory=set)
    omitted: set[tuple[str, str, bool]] = field(default_factory=set)
    """The layer, what was left out or doubted, and whether it may hold walls of other layers."""


class Tracer:
    """Traces each block once, however often it is inserted."""

    def __init__(self, document: Any, name: str) -> None:
        self._document, self._name, self._budget = document, name, Budget(name)
        self._blocks: dict[str, Traced] = {}
        self._frozen = {layer.dxf.name.casefold() for layer in document.layers if layer.is_frozen()}
        self._referenced_layers: dict[str, list[str]] = defaultdict(list)
        for layer in document.layers:
            reference, _, own_name = layer.dxf.name.rpartition("|")
            self._referenced_layers[reference.casefold()].append(own_name)
        self.spellings: dict[str, str] = {}

    def model_space(self) -> Traced:
        """The innermost blocks are traced first, from a stack: recursion would end at a few hundred levels."""
        space = self._document.modelspace()
        stack, opened = [("", _inserts(space), space)], set()
        while stack:
            key, inserts, entities = stack[-1]
            insert = next(inserts, None)
            if insert is None:
                stack.pop()
                if stack:
                    self._blocks[key] = self._trace(entities, self._frozen - {_INHERITING_LAYER})
            elif (inner := _block_key(insert)) not in self._blocks:
                if inner in opened:
                    raise InputError(f"{self._name} is damaged: its block {quoted(insert.dxf.name)} contains itself.")
                opened.add(inner)
                block = self._block(insert) or ()
                stack.append((inner, _inserts(block), block))
        return self._trace(space, self._frozen)

    def _block(self, insert: Any) -> Any:
        return self._document.blocks.get(insert.dxf.name or "")

    def _trace(self, entities: Iterable[Any], frozen: set[str]) -> Traced:
        traced, count = Traced(), 0
        parts: dict[str, list[Reals]] = defaultdict(list)
        faces: dict[str, list[Reals]] = defaultdict(list)
        for entity in filter(_counts, entities):
            kind, layer = entity.dxftype(), self._layer_of(entity)
            if kind == "INSERT":
                pieces = list(self._inserted(entity, layer, layer in frozen, traced))
            else:
                pieces = list(self._drawn(entity, layer, traced))
            for own_layer, segments in pieces:
                count += len(segments)
                is_flat_face = (
                    kind in FACES and area(segments) > 1e-9 * np.ptp(segments[..., :2], axis=(0, 1)).max() ** 2
                )
                (faces if is_flat_face else parts)[own_layer].append(segments)
            self._budget.check_segments(count)
        for layer, rings in faces.items():
            parts[layer].append(without_seams(np.concatenate(rings)))
        traced.lines = {layer: np.concatenate(segments) for layer, segments in parts.items()}
        return traced

    def _layer_of(self, entity: Any) -> str:
        if entity.dxf.is_supported("layer") and entity.dxf.hasattr("layer"):
            name = entity.dxf.layer
        else:
            name = _raw_value(entity, 8) or _INHERITING_LAYER
        self.spellings.setdefault(name.casefold(), name)
        return str(name.casefold())

    def _drawn(self, entity: Any, layer: str, traced: Traced) -> Iterator[tuple[str, Reals]]:
        kind = entity.dxftype()
        try:
            segments = outline(entity, self._budget)
        except InputError:
            raise
        except NoOutline as what:
            traced.omitted.add((layer, f"{what}, which is left out. Draw any wall in it as lines", False))
        except Exception:  # a damaged entity fails anywhere in the library
            traced.omitted.add((layer, f"a damaged {kind}, which is left out. Draw it again", False))
        else:
            if kind not in FACES and kind not in HATCHES:
                traced.stroked.add(layer)
            if len(segments):
                yield layer, segments

    def _inserted(self, insert: Any, layer: str, is_frozen: bool, traced: Traced) -> Iterator[tuple[str, Reals]]:
        block, name = self._blocks[_block_key(insert)], quoted(insert.dxf.name)
        self._note_missing(insert, layer, traced)
        shown, is_clip_unknown = clip_of(insert)
        self._budget.spend(_PIECE_STEPS * (len(block.lines) + len(block.omitted)))

        def target(own_layer: str) -> str | None:
            """CAD shows nothing of a block on a frozen layer. That layer keeps its own lines, and can be chosen."""
            if own_layer in (_INHERITING_LAYER, layer):
                return layer
            if is_frozen:
                traced.omitted.add((layer, f"the block {name}, left out of other layers while this is frozen", False))
            return None if is_frozen else own_layer

        for own_layer, what, may_hold_walls in block.omitted:
            if goal := target(own_layer):
                traced.omitted.add((goal, what, may_hold_walls))
        columns, rows = grid_of(insert)
        self._budget.check_segments(columns * rows * sum(map(len, block.lines.values())))
        for own_layer, segments in block.lines.items():
            if (goal := target(own_layer)) is None:
                continue
            if is_clip_unknown:
                traced.omitted.add((goal, f"the block {name}, taken whole: its clip (XCLIP) is not understood", False))
            if own_layer in block.stroked:
                traced.stroked.add(goal)
            kept = segments if shown is None else clipped(segments, shown, self._budget)
            self._budget.spend(columns * rows * len(kept))
            if len(kept):
                yield goal, placed(kept, insert)

    def _note_missing(self, insert: Any, layer: str, traced: Traced) -> None:
        block, name = self._block(insert), quoted(insert.dxf.name)
        if block is None:
            traced.omitted.add((layer, f"the block {name}, which the file does not define", False))
        elif (block.block.is_xref or block.block.is_xref_overlay) and not len(block):
            # A reference brings its own layers. The file may list them; if not, only the layer that it is on can tell.
            listed = self._referenced_layers[_block_key(insert)]
            is_neutral = layer == _INHERITING_LAYER or bool({"xref", "xrefs", "ref"} & set(words_of(layer)))
            self._budget.spend(_PIECE_STEPS * len(listed))
            may_hold_walls = any(map(names_walls, listed)) if listed else is_neutral
            source = quoted(block.block.dxf.xref_path.replace("\\", "/").rpartition("/")[2])
            what = f"the external reference {name} to {source}, which is left out. Bind it in CAD, and save again"
            traced.omitted.add((layer, what, may_hold_walls))


def _raw_value(entity: Any, code: int) -> Any:
    """Return a value of an entity whose type the library does not know, and keeps as it was written."""
    groups = entity.xtags.subclasses[:2] if hasattr(entity, "xtags") else []
    return next((tag.value for group in groups for tag in group if tag.code == code), None)


def _counts(entity: Any) -> bool:
    is_invisible = entity.dxf.invisible if entity.dxf.is_supported("invisible") else _raw_value(entity, 60)
    return not is_invisible and entity.dxftype() not in _HARMLESS


def _inserts(entities: Iterable[Any]) -> Iterator[Any]:
    return (entity for entity in entities if entity.dxftype() == "INSERT" and _counts(entity))


def _block_key(insert: Any) -> str:
    return str(insert.dxf.name).casefold()
