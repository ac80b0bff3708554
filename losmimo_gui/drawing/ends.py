"""One end as the window shows it: on a hop its tower, and elsewhere its face, with any heights above the floor."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from losmimo_core import Evaluation
from losmimo_core.basics.arrays import Array, Mask
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.units import format_height
from losmimo_core.showing.heights import NEW, dish_states, heights_text
from losmimo_core.showing.places import heights_of, short_site_name
from losmimo_core.world.ends import ENDS, other_end
from losmimo_core.world.frames import UPRIGHT_RISE, Frame, frames_of
from losmimo_core.world.mounts.mount import Shape
from losmimo_gui.drawing.face import FaceFrame, draw_array, fitted_frame
from losmimo_gui.drawing.face_parts import draw_captions, write_heading, write_line
from losmimo_gui.drawing.marks import draw_segments, draw_text, inside, pen, text_box
from losmimo_gui.theme import Colours

_LINE = 15  # pixels, as are the next
_LABEL_WIDTH = 44
_DIMENSION_WIDTH = 24
_MAST_HALF_WIDTH = 6
_LEAST_GAP = 7  # between two dishes, for each to be picked
_GROUND_MARGIN = 26


def is_on_a_tower(result: Evaluation, end: str) -> bool:
    return result.world.hop is not None and result.layout.end(end).axes[1, 2] > UPRIGHT_RISE


def _v_at(result: Evaluation, end: str, height: float) -> float:
    """Return the v [m] of a height above the ground."""
    assert result.world.hop is not None
    return float((height - result.world.hop.tower(end).height) / result.layout.end(end).axes[1, 2])


def _top(result: Evaluation, end: str) -> float:
    """Return how high [m] the tower reaches, as far as the plan tells."""
    heights = heights_of(result, end)
    assert heights is not None
    return max(float(heights.max()) + result.world.end(end).mount.body.half[1], result.plan.end(end).max_height or 0.0)


def _face_area(result: Evaluation, area: QRectF) -> QRectF:
    """A line at the foot is kept for the heights."""
    return area if frames_of(result.world)[0] is Frame.LINK else area.adjusted(0, 0, 0, -_LINE)


def end_frame(result: Evaluation, end: str, area: QRectF, also: Sequence[Array] = ()) -> FaceFrame:
    """Both towers have one scale and are shown whole, unless the antennas would then run together."""
    if not is_on_a_tower(result, end):
        return fitted_frame(result, end, _face_area(result, area), also)
    array, room = result.layout.end(end), area.adjusted(44, 56, -_LABEL_WIDTH - 16, -_GROUND_MARGIN)
    tallest = max(1.0, *(_top(result, each) for each in ENDS))
    size = min(max(room.height(), 10) / tallest, max(room.width(), 10) / max(array.size[0], 1e-9))
    if size * array.closest[0] < _LEAST_GAP:
        return fitted_frame(result, end, area.adjusted(0, 0, -_LABEL_WIDTH, -_LINE), also)
    scale = size * np.array([array.u_sign, -1])
    foot = np.array([(array.face[:, 0].min() + array.face[:, 0].max()) / 2, _v_at(result, end, 0.0)])
    return FaceFrame(np.array([room.center().x(), room.bottom()]) - foot * scale, scale)


def draw_end(
    painter: QPainter,
    area: QRectF,
    frame: FaceFrame,
    result: Evaluation,
    end: str,
    colours: Colours,
    selected: Sequence[int],
    shapes: Sequence[Shape] | None,
    broken: Mask,
) -> None:
    array, heights = result.layout.end(end), heights_of(result, end)
    if heights is None or not is_on_a_tower(result, end):
        face = _face_area(result, area)
        draw_array(painter, face.adjusted(0, 34, 0, -18), frame, result, end, colours, selected, shapes, broken)
        draw_captions(painter, face, array, colours, result.plan.is_spread)
        if heights is not None:
            text = say("{} above the {}", heights_text(heights, most_listed=1), _base(result))
            write_line(painter, area, area.bottom() - 10, text, colours.ink)
        return
    body = area.adjusted(0, 34, 0, -_GROUND_MARGIN)
    _draw_mast(painter, body, frame, result, end, colours)
    draw_array(painter, body, frame, result, end, colours, selected, shapes, broken)
    _draw_heights(painter, body, frame, result, end, colours)
    write_heading(painter, area, short_site_name(result, end), colours)
    write_line(painter, area, area.top() + 26, f"Seen from {short_site_name(result, other_end(end))}", colours.faint)
    write_line(painter, area, area.bottom() - 9, _span_text(result, end), colours.faint)


def _base(result: Evaluation) -> str:
    return "ground" if result.world.hop else "floor"


def _span_text(result: Evaluation, end: str) -> str:
    stated = result.plan.end(end)
    limits = {"from": stated.min_height, "to": stated.max_height}
    words = [say(" {} {}", word, Length(limit, "g")) for word, limit in limits.items() if limit is not None]
    return say("Usable" + "{}" * len(words), *words) if words else "Heights above the ground"


def _draw_mast(
    painter: QPainter, area: QRectF, frame: FaceFrame, result: Evaluation, end: str, colours: Colours
) -> None:
    """A mast whose foot is out of sight is drawn broken, on a ground at the foot of `area`."""

    def y_at(height: float) -> float:
        return float(frame.pixels(np.array([0.0, _v_at(result, end, height)]))[1])

    stated, top = result.plan.end(end), _top(result, end)
    left, right = frame.origin[0] - _MAST_HALF_WIDTH, frame.origin[0] + _MAST_HALF_WIDTH
    head, foot = max(y_at(top) - 4, area.top()), min(y_at(0.0), area.bottom())
    if foot < area.top():
        return
    if stated.min_height is not None or stated.max_height is not None:
        tint = QColor(colours.accent)
        tint.setAlpha(60)
        upper, lower = y_at(stated.max_height or top), y_at(stated.min_height or 0.0)
        painter.fillRect(QRectF(left - 4, upper, right - left + 8, lower - upper).intersected(area), tint)
    rungs = np.arange(foot, head, -2 * _MAST_HALF_WIDTH)
    braces = [[(left, y), (right, max(y - 2 * _MAST_HALF_WIDTH, head))] for y in rungs.tolist()]
    legs = [[(x, head), (x, foot)] for x in (left, right)]
    if head < foot:
        draw_segments(painter, area, np.array([*legs, *braces]), pen(colours.faint, 0.7))
    below = area.adjusted(0, 0, 0, 8)
    if y_at(0.0) > area.bottom() + 1:
        painter.fillRect(QRectF(left - 5, foot - 12, right - left + 10, 6), QColor(colours.paper))
        cuts = [[(left - 5, y + 2), (right + 5, y - 2)] for y in (foot - 12, foot - 6)]
        draw_segments(painter, below, np.array(cuts), pen(colours.ink))
    hatches = [[(x, foot), (x - 5, foot + 5)] for x in np.arange(area.left() + 12, area.right() - 6, 8).tolist()]
    ground = [(area.left() + 6, foot), (area.right() - 6, foot)]
    draw_segments(painter, below, np.array([ground, *hatches]), pen(colours.faint))


def _draw_heights(
    painter: QPainter, area: QRectF, frame: FaceFrame, result: Evaluation, end: str, colours: Colours
) -> None:
    """Label each height that has room, the highest and the lowest first."""
    points, heights = frame.pixels(result.layout.end(end).face), heights_of(result, end)
    assert heights is not None
    rows = np.flatnonzero(inside(points, area))
    if not len(rows):
        return
    _, firsts = np.unique(heights[rows].round(2), return_index=True)
    rising = rows[firsts].tolist()
    half_body = abs(frame.scale[0]) * result.world.end(end).mount.body.half[0]
    beside = points[rows, 0].max() + max(half_body, _MAST_HALF_WIDTH) + 9
    before = points[rows, 0].min() - (beside - points[rows, 0].max()) - _DIMENSION_WIDTH
    states = dish_states(result, end)
    taken: list[QRectF] = []
    for row in dict.fromkeys([rising[-1], *rising]):
        y, text = float(points[row, 1]), say("{}", Length(float(heights[row]), format_height))
        x = min(beside, area.right() - text_box(painter, 0, 0, text).width())
        place = text_box(painter, x, y, text, 0).adjusted(0, 2, 0, -2)
        if row == rising[0] and taken and place.intersects(taken[0]):  # it steps down from under the highest
            y = taken[0].center().y() + place.height() + 1
            place.moveTop(y - place.height() / 2)
        if not any(place.intersects(other) for other in taken):
            taken.append(place)
            draw_text(painter, x, y, text, colours.ink, anchor=0)
            if states[row]:
                colour = colours.accent if states[row] == NEW else colours.faint
                draw_text(
                    painter,
                    max(before, area.left() + text_box(painter, 0, 0, states[row]).width()),
                    y,
                    states[row],
                    colour,
                    anchor=1,
                )
