"""A flat drawing on layers, in millimetres, which a DXF and a page show alike; and the unit of an installer's tape."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from losmimo_core.basics.arrays import Reals

Layer = Literal["HOLES", "OUTLINE", "KEEP_OUTS", "BODIES", "LABELS", "DIMENSIONS", "CORNER", "NOTES", "WARNINGS"]

LETTER_WIDTH = 0.92
"""A generous letter's width, over the height of a capital."""
_MOST_PLACED_LABELS = 600


@dataclass(frozen=True, eq=False)
class Line:
    layer: Layer
    points: Reals


@dataclass(frozen=True)
class Circle:
    layer: Layer
    x: float
    y: float
    radius: float


@dataclass(frozen=True)
class Words:
    """`size` is a capital's height. The text's middle line passes through x, y, with `anchor` of its length before."""

    layer: Layer
    text: str
    x: float
    y: float
    size: float
    anchor: float = 0.0
    is_upright: bool = False
    """Whether it reads from the bottom to the top."""

    def box(self) -> Reals:
        """Return the lower and upper corner (2, 2) of the room that it takes."""
        length = LETTER_WIDTH * self.size * len(self.text)
        box = np.array([[-self.anchor * length, -0.6 * self.size], [(1 - self.anchor) * length, 0.6 * self.size]])
        return np.asarray((box[:, ::-1] if self.is_upright else box) + np.array([self.x, self.y]))


@dataclass
class Marks:
    lines: list[Line] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)
    words: list[Words] = field(default_factory=list)

    def add_line(self, layer: Layer, points: Reals | Sequence[Sequence[float]]) -> None:
        self.lines.append(Line(layer, np.array(points, float)))

    def add_cross(self, layer: Layer, x: float, y: float, arm: float) -> None:
        self.add_line(layer, [(x - arm, y), (x + arm, y)])
        self.add_line(layer, [(x, y - arm), (x, y + arm)])

    def box(self) -> Reals:
        """Return the lower and upper corner (2, 2) of the whole drawing."""
        discs = np.array([(each.x, each.y, each.radius) for each in self.circles]).reshape(-1, 3)
        rims = [discs[:, :2] - discs[:, 2:], discs[:, :2] + discs[:, 2:]]
        return box_round(*rims, *(line.points for line in self.lines), *(words.box() for words in self.words))


def stacked(drawings: Sequence[Marks]) -> Marks:
    """Return the drawings as one, each moved down to below the one before."""
    whole = Marks()
    for number, marks in enumerate(drawings):
        bottom, top = marks.box()[:, 1].tolist()
        drop = top - float(whole.box()[0, 1]) + (top - bottom) / 5 if number else 0.0
        whole.lines += [replace(line, points=line.points - (0, drop)) for line in marks.lines]
        whole.circles += [replace(circle, y=circle.y - drop) for circle in marks.circles]
        whole.words += [replace(words, y=words.y - drop) for words in marks.words]
    return whole


def first_clear(places: Sequence[Words], marks: Marks) -> Words:
    """Return the first of a text's places that covers none of a drawing's words, or else the very first."""
    taken = np.array([words.box() for words in marks.words]).reshape(-1, 2, 2)
    return next((words for words in places if not _overlaps(words.box(), taken)), places[0])


def upright_labels(texts: Sequence[str], boxes: Reals, size: float) -> list[Words]:
    """Return the texts standing on their boxes (N, 2, 2), for a row. One that would cover another is left out."""
    placed: list[Words] = []
    for row in np.argsort(boxes[:, 0, 0]):
        x, top = float(boxes[row, :, 0].mean()), float(boxes[row, 1, 1])
        if not placed or x - placed[-1].x >= 1.2 * size:
            placed.append(Words("LABELS", texts[row], x, top + size, size, is_upright=True))
    return placed


def box_round(*groups: Reals) -> Reals:
    points = np.concatenate(groups)
    return np.array([points.min(axis=0), points.max(axis=0)])


def labels(texts: Sequence[str], boxes: Reals, size: float, may_drop: bool, within: Reals | None = None) -> list[Words]:
    """Return each text beside its box (N, 2, 2), on a side where it covers no other text and no box.

    It stays in the box `within`, if there is one. One that finds no such side is left out if `may_drop`, and otherwise
    stands above.
    """
    if len(texts) > _MOST_PLACED_LABELS:
        return [] if may_drop else [_beside(text, box, size)[0] for text, box in zip(texts, boxes, strict=True)]
    placed, taken = [], boxes
    for text, box in zip(texts, boxes, strict=True):
        places = _beside(text, box, size)
        inside = [words for words in places if within is None or _holds(within, words.box())]
        free = next((words for words in inside if not _overlaps(words.box(), taken)), None)
        if free or not may_drop:
            placed.append(free or places[0])
            taken = np.concatenate([taken, placed[-1].box()[None]])
    return placed


def _beside(text: str, box: Reals, size: float) -> list[Words]:
    """Running dimensions leave a hole along its own row and column, so the corners come first."""
    (left, bottom), (right, top) = box.tolist()
    gap = 0.2 * size
    above, below = top + 0.8 * size, bottom - 0.8 * size
    middle_x, middle_y = (left + right) / 2, (bottom + top) / 2
    places = [(middle_x + gap, above, 0.0), (middle_x - gap, above, 1.0), (middle_x + gap, below, 0.0)]
    places += [(middle_x - gap, below, 1.0), (right + gap, middle_y, 0.0), (left - gap, middle_y, 1.0)]
    return [Words("LABELS", text, x, y, size, anchor) for x, y, anchor in places]


def _overlaps(box: Reals, others: Reals) -> bool:
    return bool(((box[0] < others[:, 1]) & (box[1] > others[:, 0])).all(axis=1).any())


def _holds(outer: Reals, box: Reals) -> bool:
    return bool((outer[0] <= box[0]).all() and (box[1] <= outer[1]).all())


@dataclass(frozen=True)
class Rule:
    """One `unit` is `size` millimetres. A template's scale bar has `bar_ticks` steps, and is `bar` units long."""

    name: str
    unit: str
    size: float
    decimals: int
    bar: int
    bar_ticks: int

    def read(self, millimetres: Reals) -> Reals:
        return np.asarray((millimetres / self.size).round(self.decimals) + 0.0)

    def figure(self, millimetres: float) -> str:
        """Return a length with no unit, and no needless decimal."""
        return f"{float(self.read(np.array(millimetres))):.12g}"

    def length(self, millimetres: float) -> str:
        return f"{self.figure(millimetres)} {self.unit}"

    def place(self, millimetres: Reals) -> str:
        return f"X {self.figure(millimetres[0])}, Y {self.figure(millimetres[1])}"

    def diameters(self, millimetres: Reals) -> Reals:
        """Drill sizes need one decimal more than places."""
        return np.asarray((millimetres / self.size).round(self.decimals + 1))

    def drills(self, millimetres: Reals) -> str:
        """Return the different diameters, such as "6 and 8 mm"."""
        return f"{' and '.join(f'{size:g}' for size in np.unique(self.diameters(millimetres)))} {self.unit}"


MILLIMETRES = Rule("millimetres", "mm", 1.0, decimals=1, bar=100, bar_ticks=10)
INCHES = Rule("inches", "in", 25.4, decimals=2, bar=4, bar_ticks=8)
