"""What the pointer and the keys do to the shapes of a face view, and how that is shown."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QKeyEvent, QPainter

from losmimo_core.basics.arrays import Lengths, Reals
from losmimo_core.editing.shaping import Shape
from losmimo_core.world.mounts.mount import Shape as Border
from losmimo_gui.drawing.face import FaceFrame
from losmimo_gui.drawing.face_parts import draw_handles
from losmimo_gui.drawing.marks import draw_text, nearest
from losmimo_gui.models.shaper import KEEP_OUT, OUTLINE, Shaper, place_text
from losmimo_gui.theme import colours

_REACH_PIXELS = 5.0
_NEW_SHAPE_PIXELS = {KEEP_OUT: 20.0, OUTLINE: 50.0}
TOOL_KEYS: dict[int, str] = {Qt.Key.Key_K: KEEP_OUT, Qt.Key.Key_O: OUTLINE}


def reach_in(frame: FaceFrame) -> float:
    return _REACH_PIXELS / abs(float(frame.scale[0]))


def handle_at(shaper: Shaper, frame: FaceFrame, place: QPointF) -> int | None:
    """Return the chosen shape's handle under the pointer. The middle of a small shape is left for moving it."""
    if shaper.chosen is None:
        return None
    middle = shaper.chosen.corners.mean(axis=0, keepdims=True)
    row = nearest(frame.pixels(np.concatenate([shaper.chosen.handles, middle])), place)
    return None if row == len(shaper.chosen.handles) else row


def shape_at(shaper: Shaper, frame: FaceFrame, place: QPointF) -> Shape | None:
    """A keep-out is picked anywhere, the smallest first. The area is picked by its edge, to leave room to select."""
    point, reach = frame.face(place), reach_in(frame)
    for shape in sorted(shaper.shapes(), key=lambda each: (each.keep_out is None, np.ptp(each.corners, axis=0).prod())):
        is_within = (shape.corners.min(axis=0) <= point).all() and (point <= shape.corners.max(axis=0)).all()
        if (is_within and shape.keep_out is not None) or side_gaps(shape, point).min() <= reach:
            return shape
    return None


def side_gaps(shape: Shape, point: Lengths) -> Reals:
    """Return how far [m] the point is from each side."""
    offsets, runs = point - shape.corners, np.diff(shape.border, axis=0)
    shares = np.clip((offsets * runs).sum(axis=1) / np.maximum((runs**2).sum(axis=1), 1e-30), 0, 1)
    return np.asarray(np.linalg.norm(offsets - shares[:, None] * runs, axis=1))


def take_key(shaper: Shaper, event: QKeyEvent, frame: FaceFrame, middle: QPointF, antennas: Reals) -> bool:
    """Do what a key means for the shapes, and say whether it meant anything. `antennas` (N, 2) are their u and v."""
    key, step = event.key(), -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
    is_delete = key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
    if event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier):
        return False
    if key in TOOL_KEYS:
        shaper.set_tool("" if shaper.tool == TOOL_KEYS[key] else TOOL_KEYS[key])
    elif key == Qt.Key.Key_Escape and shaper.is_active:
        shaper.reset()
    elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and shaper.tool:
        _finish(shaper, frame, middle, antennas)
    elif is_delete and shaper.tool:
        del shaper.traced[-1:]
    elif is_delete and shaper.chosen:
        shaper.delete()
    elif key == Qt.Key.Key_N and not shaper.tool:
        shaper.choose_next(step)
    elif key == Qt.Key.Key_H:
        shaper.choose_next_handle(step)
    elif key in (Qt.Key.Key_C, Qt.Key.Key_Insert) and shaper.chosen:
        side = (shaper.handle or 0) // 2
        shaper.add_corner(side, shaper.chosen.handles[2 * side + 1])
    else:
        return False
    return True


def _finish(shaper: Shaper, frame: FaceFrame, middle: QPointF, antennas: Reals) -> None:
    """With nothing drawn, make a shape to go on from: a keep-out in the middle, or an outline round the antennas."""
    if shaper.traced:
        shaper.close_trace()
        return
    held = frame.face(middle)[None] if shaper.tool == KEEP_OUT else antennas
    margin = _NEW_SHAPE_PIXELS[shaper.tool] / abs(frame.scale[0])
    shaper.span(held.min(axis=0) - margin, held.max(axis=0) + margin, 0.0)
    shaper.drop()


def shown_shapes(shaper: Shaper) -> list[Border] | None:
    """Return the plan's shapes, with a draft in the place of its original; None while the plan has a mistake."""
    if not shaper.has_plan:
        return None
    shapes = {shape.keep_out: shape for shape in [*shaper.shapes(), *filter(None, [shaper.draft])]}
    return [("area" if shape.keep_out is None else "keep-out", shape.border) for shape in shapes.values()]


def draw_editing(painter: QPainter, area: QRectF, frame: FaceFrame, shaper: Shaper, pointer: QPointF) -> None:
    theme, body = colours(), area.adjusted(0, 34, 0, -18)
    reading = shaper.reading()
    if shape := shaper.draft or shaper.chosen:
        draw_handles(painter, body, frame.pixels(shape.border), frame.pixels(shape.handles), shaper.handle, theme)
    elif shaper.traced:
        coming = shaper.snapped(frame.face(pointer), reach_in(frame))
        line = frame.pixels(np.array([*shaper.traced, coming]))
        draw_handles(painter, body, line, line[:1], 0, theme)
        reading = place_text(coming)
    if reading:
        draw_text(painter, area.left() + 4, body.top() + 8, reading, theme.accent, anchor=0, ground=theme.paper)
