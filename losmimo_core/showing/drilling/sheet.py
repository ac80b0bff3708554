"""The drill sheet: one end's outline, keep-outs, bodies, holes and labels, with running dimensions."""

import textwrap
from dataclasses import replace

import numpy as np

from losmimo_core.basics.arrays import Indices, Reals
from losmimo_core.basics.geometry import closest_pair
from losmimo_core.showing.drilling.dimensions import PITCH, Row, add_row, rows_for
from losmimo_core.showing.drilling.holes import Drilling
from losmimo_core.showing.drilling.marks import (
    LETTER_WIDTH,
    Circle,
    Layer,
    Marks,
    Rule,
    Words,
    box_round,
    first_clear,
    labels,
    upright_labels,
)

_TEXT_SHARE = 1 / 80  # of the drawing's longer side: 4 points high on A4
_MOST_IN_A_ROW = int(1 / _TEXT_SHARE / PITCH)
_ROOMY_ROW = 30
_FEW = 8
_SPECK = 8  # times smaller than the sheet
_LEAST_SIDE = 20.0  # mm; for a single hole
_NOTE_LETTERS = 90


def shapes(drilling: Drilling, antennas: Indices | slice = slice(None)) -> Marks:
    """Return the outline, the keep-outs, and the bodies and holes of those `antennas`."""
    marks, body = Marks(), drilling.body_mm
    for line in drilling.outlines:
        marks.add_line("OUTLINE", line)
    for line in drilling.keep_outs:
        marks.add_line("KEEP_OUTS", line)
        for diagonal in (line[[0, 2]], line[[1, 3]]):
            marks.add_line("KEEP_OUTS", diagonal)
    for centre in drilling.antennas_mm[antennas]:
        if body.is_round:
            marks.circles.append(Circle("BODIES", float(centre[0]), float(centre[1]), body.size[0] / 2))
        elif body.is_rectangle:
            marks.add_line("BODIES", centre + body.border())
    holes = np.column_stack([drilling.holes_mm, drilling.diameters_mm / 2]).reshape(len(drilling.antennas_mm), -1, 3)
    marks.circles += [Circle("HOLES", *hole) for hole in holes[antennas].reshape(-1, 3).tolist()]
    return marks


def antenna_boxes(drilling: Drilling) -> Reals:
    """Return the box (N, 2, 2) round each antenna with its holes."""
    each = len(drilling.holes_mm) // len(drilling.antennas_mm)
    holes, radii = drilling.holes_mm[:each] - drilling.antennas_mm[0], drilling.diameters_mm[:each, None] / 2
    half = drilling.body_mm.half[None]
    return np.asarray(drilling.antennas_mm[:, None] + box_round(holes - radii, holes + radii, -half, half))


def extent(drilling: Drilling) -> Reals:
    """Return the box (2, 2) round all that there is to draw, and the corner."""
    return box_round(antenna_boxes(drilling).reshape(-1, 2), np.zeros((1, 2)), *drilling.outlines, *drilling.keep_outs)


def text_size(box: Reals) -> float:
    return _TEXT_SHARE * max(float(np.ptp(box, axis=0).max()), _LEAST_SIDE)


def add_corner(marks: Marks, size: float) -> None:
    marks.circles += [Circle("CORNER", 0.0, 0.0, share * size) for share in (0.35, 0.7)]
    offsets = ((-1.0, -1.6), (1.0, -1.6), (1.0, 1.6))
    places = [Words("CORNER", "corner 0", x * size, y * size, size, anchor=float(x < 0)) for x, y in offsets]
    marks.words.append(first_clear(places, marks))


def paper_sheet(drilling: Drilling) -> tuple[Marks, str]:
    """Return the drawing for a page, whose text cannot shrink, and a note on any dimensions that it leaves out."""
    each = len(drilling.holes_mm) // len(drilling.antennas_mm)
    choices = [
        (_with_corners(drilling, drilling.holes_mm), ""),
        (drilling.holes_mm, ""),
        (drilling.holes_mm[::each], "The drawing measures each antenna's hole a. The table has them all."),
        (box_round(drilling.holes_mm), "The drawing measures the outermost holes. The table has them all."),
    ]
    points, note = next(choice for choice in choices if _longest_row(choice[0], drilling.rule) <= _MOST_IN_A_ROW)
    size = text_size(extent(drilling))
    marks = _dimensioned(drilling, points, size)
    marks.words += [] if _is_a_speck(drilling) else _paper_labels(drilling, size)
    return marks, note


def paper_detail(drilling: Drilling) -> Marks | None:
    """Return the antennas alone, enlarged, where the whole sheet shows them too small to tell apart."""
    if not _is_a_speck(drilling):
        return None
    box = box_round(antenna_boxes(drilling).reshape(-1, 2))
    marks, size = shapes(replace(drilling, outlines=[], keep_outs=[])), 1.5 * text_size(box)
    for row in rows_for(drilling.holes_mm, _ROOMY_ROW, drilling.rule):
        if len(row.values) <= _ROOMY_ROW:
            add_row(marks, row, box, size, drilling.rule)
    marks.words += _paper_labels(drilling, size)
    return marks


def _is_a_speck(drilling: Drilling) -> bool:
    own_size = np.ptp(antenna_boxes(drilling), axis=(0, 1)).max()
    return len(drilling.holes_mm) > 1 and _SPECK * own_size < np.ptp(extent(drilling), axis=0).max()


def _is_a_row(points: Reals) -> bool:
    width, height = np.ptp(points, axis=0)
    return bool(height < _TEXT_SHARE * width)


def _paper_labels(drilling: Drilling, size: float) -> list[Words]:
    names, boxes = drilling.antenna_names, antenna_boxes(drilling)
    if _is_a_row(drilling.antennas_mm) and len(names) > _FEW:
        return upright_labels(names, boxes, 0.8 * size)
    return labels(names, boxes, 0.9 * size, may_drop=True)


def _rows(points: Reals, rule: Rule) -> list[Row]:
    """A row of antennas keeps its figures below it while they fit, since its names stand above."""
    return rows_for(points, _MOST_IN_A_ROW if _is_a_row(points) else _ROOMY_ROW, rule)


def cad_sheet(drilling: Drilling) -> Marks:
    """Return the drawing with its notes. One can zoom into it, so its text shrinks until all of it fits."""
    points, size = _with_corners(drilling, drilling.holes_mm), text_size(extent(drilling))
    figure_size = size * min(1.0, _MOST_IN_A_ROW / _longest_row(points, drilling.rule))
    marks = _dimensioned(drilling, points, figure_size)
    marks.words += _all_labels(drilling, size)
    _add_notes(marks, drilling, size)
    return marks


def _all_labels(drilling: Drilling, size: float) -> list[Words]:
    """Return every antenna's name, as large as leaves room for all."""
    names, boxes = drilling.antenna_names, antenna_boxes(drilling)
    least = float(np.clip(closest_pair(drilling.antennas_mm)[0] / (LETTER_WIDTH * len(names[-1]) + 1), size / 50, size))
    while size > least:
        if len(placed := labels(names, boxes, size, may_drop=True)) == len(names):
            return placed
        size *= 0.6
    return labels(names, boxes, least, may_drop=False)


def _with_corners(drilling: Drilling, holes: Reals) -> Reals:
    """The limits are measured too, so that the installer can check the corner against them."""
    return np.concatenate([holes, drilling.limit_corners])


def _longest_row(points: Reals, rule: Rule) -> int:
    return max(len(row.values) for row in _rows(points, rule))


def _dimensioned(drilling: Drilling, points: Reals, size: float) -> Marks:
    marks, box = Marks(), extent(drilling)
    for row in _rows(np.concatenate([points, np.zeros((1, 2))]), drilling.rule):
        add_row(marks, row, box, size, drilling.rule)
    drawn = shapes(drilling)  # after the dimensions, whose lines would hide them
    marks.lines += drawn.lines
    marks.circles += drawn.circles
    add_corner(marks, size)
    return marks


def _add_notes(marks: Marks, drilling: Drilling, size: float) -> None:
    (left, bottom), (_, top) = marks.box().tolist()
    marks.words.append(Words("NOTES", drilling.title, left, top + 3 * size, 1.6 * size))
    paragraphs: list[tuple[Layer, str]] = [("WARNINGS", f"WARNING: {text}") for text in drilling.warnings]
    paragraphs += [("NOTES", text) for text in (drilling.project, *drilling.notes)]
    lines = [(layer, line) for layer, text in paragraphs for line in textwrap.wrap(text, _NOTE_LETTERS)]
    for number, (layer, line) in enumerate(lines):
        marks.words.append(Words(layer, line, left, bottom - (3 + 1.9 * number) * size, size))
