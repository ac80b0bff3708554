"""Points from a DXF drawing."""

from collections import Counter
from typing import Any

import numpy as np

from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.reading.coordinates.options import Question, listed
from losmimo_core.reading.coordinates.sources.source import Mark, Source, left_out, sheet_of
from losmimo_core.reading.coordinates.titles import ANTENNA_NAME, end_named
from losmimo_core.reading.floor_plan.document import open_document

DXF_UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "km": 7, "um": 13, "usft": 21}
DRILL_SHEET_TAG = "LoS MIMO drill sheet"
_MARKERS = ("POINT", "INSERT", "CIRCLE")
_MOST_LABELS = 2000

Layers = dict[str, dict[str, list[Mark]]]
"""The marks by layer, and by kind of entity."""


def dxf_source(data: bytes, name: str, wanted: str | None) -> Source:
    """The antennas are a layer's points, or else its blocks, or else its circles. `wanted` lists layers."""
    try:
        opened = open_document(data, name)
        drawing = opened.taken
        layers, labels = _contents(drawing.modelspace())
    except InputError:
        raise
    except Exception:  # a damaged drawing fails in many ways
        raise InputError(f"{name} is a damaged DXF drawing. Save it again, or export its points as CSV.") from None
    if opened.doubts:
        raise InputError(opened.doubts[0].message)
    if drawing.header.custom_vars.has_tag(DRILL_SHEET_TAG):
        raise InputError(
            f"{name} is a drill sheet, which is not read: it holds holes, not antennas. Use the CSV export."
        )
    chosen, marks = set(_chosen_layers(layers, name, wanted)), []
    others: Counter[str] = Counter()
    for layer, kinds in layers.items():
        if layer in chosen:
            marks += kinds.pop(next(kind for kind in _MARKERS if kind in kinds))
        if layer in chosen or not wanted:
            others.update({f"{kind} on layer {quoted(layer)}": len(found) for kind, found in kinds.items()})
    # Where the drawing states no unit, ezdxf fills in metres.
    code = drawing.header.get("$INSUNITS") if b"$INSUNITS" in data.replace(b"\x00", b"") else None
    suffix = next((f"_{unit}" for unit, number in DXF_UNIT_CODES.items() if number == code), "")
    return Source(sheet_of(_labelled(marks, labels), [axis + suffix for axis in "xyz"], name), None, left_out(others))


def _contents(space: Any) -> tuple[Layers, list[Mark]]:
    layers: Layers = {}
    labels = []
    for entity in space.query("POINT INSERT CIRCLE TEXT MTEXT"):
        kind, layer = entity.dxftype(), entity.dxf.layer
        anchor = entity.dxf.get({"POINT": "location", "CIRCLE": "center"}.get(kind, "insert"), (0, 0, 0))
        # All but points and paragraphs are stored in the frame of their own plane.
        position = tuple(map(float, anchor if kind in ("POINT", "MTEXT") else entity.ocs().to_wcs(anchor)))
        if kind in _MARKERS and layer.lower() != "defpoints":
            texts = [attribute.dxf.text.strip() for attribute in entity.attribs] if kind == "INSERT" else []
            title = next(filter(ANTENNA_NAME.fullmatch, texts), "")
            layers.setdefault(layer, {}).setdefault(kind, []).append(Mark(title, layer, position))
        elif kind not in _MARKERS and ANTENNA_NAME.fullmatch(text := entity.plain_text().strip()):
            labels.append(Mark(text, layer, position))
    return layers, labels


def _chosen_layers(layers: Layers, name: str, wanted: str | None) -> list[str]:
    if wanted:
        spelled = {layer.lower(): layer for layer in layers}
        names = [part.strip() for part in wanted.split(",")]
        if unknown := [part for part in names if part.lower() not in spelled]:
            raise InputError(f"{name} has no points on a layer {quoted(unknown[0])}. It has: {listed(list(layers))}.")
        return [spelled[part.lower()] for part in names]
    of_ends = [layer for layer in layers if end_named(layer)]
    if of_ends and len({end_named(layer) for layer in of_ends}) == len(of_ends):
        return of_ends
    if len(layers) > 1:
        question = f"{name} has points on the layers {listed(list(layers), 12)}: which hold the antennas?"
        raise Question(question, "sheet", {f"layer {layer}": layer for layer in list(layers)[:4]})
    return list(layers)


def _labelled(marks: list[Mark], labels: list[Mark]) -> list[Mark]:
    """Give each mark the name written beside it, if there is one name for each."""
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    if any(mark.name for mark in marks) or not 0 < len(labels) == len(marks) <= _MOST_LABELS:
        return marks
    points, texts = (np.array([each.position for each in group], float) for group in (marks, labels))
    gaps = cdist(points, texts, "sqeuclidean")
    if not np.isfinite(gaps).all():
        return marks
    order = linear_sum_assignment(gaps)[1]
    return [Mark(labels[row].name, mark.group, mark.position) for mark, row in zip(marks, order, strict=True)]
