"""Turns a DXF's entities into straight segments, through blocks of any depth."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from ezdxf.path import make_path

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.errors import InputError, quoted

Traced = dict[str, Reals]
"""Segments (K, 2, 3) by the name of their layer, in lower case."""

_CURVES = {"LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE"}
_SAG = 0.003  # how far a chord may lie from its curve, as a share of the curve's size
_INHERITING_LAYER = "0"


class Tracer:
    """Traces each block once, however often it is inserted."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._blocks: dict[str, Traced] = {}
        self._open_blocks: set[str] = set()
        self.spellings: dict[str, str] = {}

    def trace(self, entities: Iterable[Any]) -> Traced:
        parts: dict[str, list[Reals]] = defaultdict(list)
        count = 0
        for entity in entities:
            for layer, segments in self._pieces(entity):
                count += len(segments)
                self._check_count(count)
                if len(segments):
                    parts[layer].append(segments)
        return {layer: np.concatenate(pieces) for layer, pieces in parts.items()}

    def _check_count(self, count: int) -> None:
        if count > limits.DRAWING_SEGMENTS:
            raise InputError(
                f"{self._name} has more than the limit of {limits.DRAWING_SEGMENTS} line segments. "
                "Save the walls alone in a new DXF."
            )

    def _pieces(self, entity: Any) -> Iterator[tuple[str, Reals]]:
        kind = entity.dxftype()
        if kind not in {*_CURVES, "LINE", "MLINE", "INSERT"} or entity.dxf.invisible:
            return
        layer = entity.dxf.layer.casefold()
        self.spellings.setdefault(layer, entity.dxf.layer)
        if kind == "INSERT":
            yield from self._inserted(entity, layer)
        elif kind == "MLINE":
            for segments in self.trace(entity.virtual_entities()).values():
                yield layer, segments
        elif kind == "LINE":
            yield layer, np.array([[entity.dxf.start.xyz, entity.dxf.end.xyz]])
        elif kind != "POLYLINE" or entity.is_2d_polyline or entity.is_3d_polyline:
            yield layer, _chords(entity)

    def _inserted(self, insert: Any, layer: str) -> Iterator[tuple[str, Reals]]:
        block = self._block(insert)
        if not block:
            return
        self._check_count(insert.mcount * sum(map(len, block.values())))
        for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
            matrix = np.array(list(copy.matrix44().rows()))
            for own_layer, segments in block.items():
                placed = segments @ matrix[:3, :3] + matrix[3, :3]
                yield layer if own_layer == _INHERITING_LAYER else own_layer, placed

    def _block(self, insert: Any) -> Traced:
        name = insert.dxf.name
        if name in self._open_blocks:
            raise InputError(f"{self._name} is damaged: its block {quoted(name)} contains itself.")
        if name not in self._blocks:
            self._open_blocks.add(name)
            self._blocks[name] = self.trace(insert.block() or ())
            self._open_blocks.remove(name)
        return self._blocks[name]


def _chords(curve: Any) -> Reals:
    path = make_path(curve)
    if not len(path):
        return np.zeros((0, 2, 3))
    size = np.ptp([vertex.xyz for vertex in path.control_vertices()], axis=0).max()
    if not np.isfinite(size):
        raise ValueError("a coordinate is no number")
    if size == 0:
        return np.zeros((0, 2, 3))
    points = np.array([vertex.xyz for vertex in path.flattening(_SAG * size)])
    return np.stack([points[:-1], points[1:]], axis=1)
