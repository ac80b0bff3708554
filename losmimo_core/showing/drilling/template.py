"""The full-size template: the pages that hold a hole. Lengths are in millimetres."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Indices, Reals
from losmimo_core.basics.errors import InputError, quoted
from losmimo_core.pipeline.evaluating import Evaluation
from losmimo_core.showing.drilling.holes import Drilling
from losmimo_core.showing.drilling.marks import Marks, Words, box_round, labels
from losmimo_core.showing.drilling.sheet import add_corner, antenna_boxes, extent, shapes, text_size
from losmimo_core.world.link_kind import LinkKind
from losmimo_core.world.mounts.body import box_border
from losmimo_core.world.mounts.mount import overlapping_pairs
from losmimo_core.world.parts import installed

PAPERS = {"a4": "A4", "letter": "Letter"}
STEP = np.array([160.0, 200.0])
"""From one page to the next. With the overlap, the title and the scale bars, it fits on both papers."""
OVERLAP = 10.0
"""How far a page shows beyond its marks, on every side."""

_CELL = 10.0  # marks lie on whole centimetres, which are easy to find on a tape
_MOST_CELLS_SEARCHED = 5000
_TEXT = 2.0
_FEW_PAGES = 6


@dataclass(frozen=True, eq=False)
class Tile:
    """One page. `box` (2, 2) is X and Y of its lower left and upper right mark, and `holes` are those between them."""

    box: Reals
    holes: Indices

    @property
    def window(self) -> Reals:
        return np.asarray(self.box + np.array([[-OVERLAP], [OVERLAP]]))


@dataclass(frozen=True, eq=False)
class Template:
    drilling: Drilling
    paper: str
    tiles: list[Tile]

    def neighbours(self, tile: Tile) -> dict[str, int]:
        """Return the numbers of the sheets that overlap this one, by side."""
        steps = {"left": (-1, 0), "right": (1, 0), "above": (0, 1), "below": (0, -1)}
        numbers = {tuple(each.box[0].tolist()): number for number, each in enumerate(self.tiles, 1)}
        places = {side: tuple((tile.box[0] + STEP * step).tolist()) for side, step in steps.items()}
        return {side: numbers[place] for side, place in places.items() if place in numbers}


def template(drilling: Drilling, paper: str = "a4") -> Template:
    """Return the pages, from the top down and from left to right. Raises `InputError` if they are too many."""
    if paper not in PAPERS:
        raise InputError(f"The paper {quoted(paper)} is unknown. Use {' or '.join(PAPERS)}.")
    cells, cell_of_hole = np.unique(drilling.holes_mm // _CELL, axis=0, return_inverse=True)
    middles = (cells + 0.5) * _CELL
    groups, corners = _groups(middles), np.empty_like(middles)
    _check_count(int(groups.max()) + 1)
    for group in range(groups.max() + 1):
        own = middles[groups == group]
        origin = _best_origin(own)
        corners[groups == group] = origin + STEP * ((own - origin) // STEP)
    corners, page_of_cell = np.unique(corners, axis=0, return_inverse=True)
    _check_count(len(corners))
    pages = page_of_cell.ravel()[cell_of_hole.ravel()]
    tiles = [Tile(np.array([low, low + STEP]), np.flatnonzero(pages == page)) for page, low in enumerate(corners)]
    return Template(drilling, paper, sorted(tiles, key=lambda tile: (-tile.box[0, 1], tile.box[0, 0])))


def template_ends(result: Evaluation) -> list[str]:
    """Return the ends whose antennas a few sheets cover. On surfaces, each antenna has its own sheet."""
    if result.world.kind is LinkKind.HOP:
        return []
    return [
        array.end
        for array in installed(result.world, result.layout)
        if result.world.end(array.end).surfaces or np.prod(1e3 * np.array(array.size) // STEP + 1) <= _FEW_PAGES
    ]


def templates(drillings: list[Drilling], paper: str = "a4") -> list[Template]:
    """Return a template for each of an end's surfaces."""
    found = [template(each, paper) for each in drillings]
    _check_count(sum(len(each.tiles) for each in found))
    return found


def _check_count(pages: int) -> None:
    if pages > limits.TEMPLATE_PAGES:
        raise InputError(
            f"A full-size template would take {pages} pages or more, past the limit of {limits.TEMPLATE_PAGES}. "
            "Mark the holes out from the drill sheet's dimensions instead."
        )


def _groups(places: Reals) -> Indices:
    """Number the groups that lie more than a page apart. Each has its own grid, which keeps a lone antenna whole."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    if len(places) > _MOST_CELLS_SEARCHED:
        return np.zeros(len(places), int)
    first, second = overlapping_pairs(places, STEP).T
    links = coo_array((np.ones(len(first)), (first, second)), shape=(len(places), len(places)))
    return np.asarray(connected_components(links, directed=False)[1])


def _best_origin(middles: Reals) -> Reals:
    """Shift the grid so that it takes the fewest pages, and then so that the cells lie furthest from the marks."""
    lower, upper = box_round(middles)
    if len(middles) > _MOST_CELLS_SEARCHED or (upper - lower < STEP).all():
        return np.asarray(np.ceil((lower + upper - STEP) / 2 / _CELL) * _CELL)

    def cost(origin: Reals) -> tuple[int, float]:
        places, within = np.divmod(middles - origin, STEP)
        margins = np.minimum(within, STEP - within).min(axis=0)
        return len(np.unique(places @ np.array([1, 1j]))), -float(margins.prod())

    shifts = _CELL * np.array(list(np.ndindex(*(STEP / _CELL).astype(int))))
    return np.asarray(min(shifts, key=cost))


def overview(pages: Template) -> Marks:
    """Return the whole end, with each sheet's place and number."""
    marks = shapes(pages.drilling)
    size = text_size(box_round(extent(pages.drilling), *(tile.box for tile in pages.tiles)))
    add_corner(marks, size)
    for tile in pages.tiles:
        marks.add_line("DIMENSIONS", box_border(*tile.box))
    boxes = np.array([tile.box for tile in pages.tiles])
    numbers = [str(number) for number in range(1, len(boxes) + 1)]
    if STEP[0] < 8 * size:  # the sheets are drawn too small to hold their numbers
        marks.words += labels(numbers, boxes, 1.2 * size, may_drop=True)
        return marks
    for number, (left, top) in zip(numbers, boxes[:, [0, 1], [0, 1]].tolist(), strict=True):
        marks.words.append(Words("LABELS", number, left + size, top - 1.8 * size, 1.6 * size))
    return marks


def tile_marks(drilling: Drilling, tile: Tile) -> Marks:
    """Return what one page shows. It reaches beyond the page's window, to which it must be cut."""
    boxes, (lower, upper) = antenna_boxes(drilling), tile.window
    marks = shapes(drilling, np.flatnonzero(((boxes[:, 0] < upper) & (boxes[:, 1] > lower)).all(axis=1)))
    if (lower < 0).all() and (upper > 0).all():
        add_corner(marks, _TEXT)
    _add_holes(marks, drilling, tile)
    for column, row in np.ndindex(2, 2):
        x, y = float(tile.box[column, 0]), float(tile.box[row, 1])
        marks.add_cross("CORNER", x, y, 0.8 * OVERLAP)
        marks.add_line("CORNER", np.array([x, y]) + box_border(np.full(2, -2.0), np.full(2, 2.0)))
        place = f"mark: {drilling.rule.place(np.array([x, y]))}"
        inwards, outwards = 1 - 2 * column, 2 * row - 1
        marks.words.append(Words("CORNER", place, x + 3 * inwards, y + 6 * outwards, _TEXT, anchor=column))
    return marks


def _add_holes(marks: Marks, drilling: Drilling, tile: Tile) -> None:
    """Give each hole cross hairs to punch on, and the most that there is room to write beside all of them."""
    lower, upper = tile.window
    rows = np.flatnonzero(((drilling.holes_mm > lower) & (drilling.holes_mm < upper)).all(axis=1))
    holes, arms = drilling.holes_mm[rows], drilling.diameters_mm[rows] / 2 + np.minimum(drilling.diameters_mm[rows], 2)
    for (x, y), arm in zip(holes.tolist(), arms.tolist(), strict=True):
        marks.add_cross("HOLES", x, y, arm)
    boxes = holes[:, None] + arms[:, None, None] * np.array([[-1], [1]])
    names = [drilling.names[row] for row in rows]
    places = [drilling.rule.place(hole) for hole in holes]
    in_full = [f"{name}: {place}" for name, place in zip(names, places, strict=True)]
    for texts, size in ((in_full, _TEXT), (in_full, 0.75 * _TEXT), (names, _TEXT), (names, 0.6 * _TEXT)):
        words = labels(texts, boxes, size, may_drop=True, within=tile.window)
        if len(words) == len(rows):
            break
    marks.words += words
