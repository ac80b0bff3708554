"""Draws and edits one end's area and keep-outs. Places are u and v [m]; `reach` [m] is a few pixels' worth."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from losmimo_core import InputError, Plan
from losmimo_core.basics.arrays import FacePoints, Lengths
from losmimo_core.editing.antennas import Changes
from losmimo_core.editing.shaping import Shape, rectangle, shapes_of, with_shape, without_shape
from losmimo_gui.models.session import Session
from losmimo_gui.wording.shown import shown_length

KEEP_OUT, OUTLINE = "keep-out", "outline"
_HINTS = {
    KEEP_OUT: "Drag a rectangle, or press Enter for one in the middle. Esc cancels.",
    OUTLINE: "Click each corner, then the first one or Enter. Enter alone gives a rectangle. Esc cancels.",
}


def place_text(place: Lengths) -> str:
    u, v = (shown_length(round(value, 9), 6) for value in place.tolist())
    return f"u {u}, v {v}"


class Shaper(QObject):
    """`tool` says what is being drawn. `draft` is a shape under the pointer, which the plan gets on release."""

    changed = Signal()

    def __init__(self, session: Session, end: str, parent: QObject) -> None:
        super().__init__(parent)
        self.tool = ""
        self.handle: int | None = None
        self.draft: Shape | None = None
        self.traced: list[Lengths] = []
        self._session, self._end = session, end
        self._chosen: Shape | None = None
        session.document.changed.connect(self._follow_plan)
        session.document.replaced.connect(self.reset)

    @property
    def chosen(self) -> Shape | None:
        return self._chosen

    @property
    def has_plan(self) -> bool:
        return self._session.document.plan is not None

    @property
    def is_active(self) -> bool:
        return bool(self.tool or self._chosen)

    def shapes(self) -> list[Shape]:
        """Those of the plan as it stands, which need not wait for its figures."""
        plan = self._session.document.plan
        return shapes_of(plan, self._end) if plan else []

    def _follow_plan(self) -> None:
        before, self.draft = self._chosen, None
        self._chosen = before and next((each for each in self.shapes() if each.keep_out == before.keep_out), None)
        if not (before and self._chosen and len(before.corners) == len(self._chosen.corners)):
            self.handle = None
        self.changed.emit()

    def reset(self) -> None:
        self.set_tool("")

    def set_tool(self, tool: str) -> None:
        self.tool, self.traced, self.draft, self._chosen, self.handle = tool, [], None, None, None
        if tool:
            self._session.announced.emit(_HINTS[tool])
        self.changed.emit()

    def choose(self, shape: Shape | None, handle: int | None = None) -> None:
        self._chosen, self.handle = shape, handle
        if shape:
            self._session.selection.select(())
        self.changed.emit()

    def choose_next(self, step: int) -> None:
        shapes = self.shapes()
        rows = [each.keep_out for each in shapes]
        now = rows.index(self._chosen.keep_out) if self._chosen else min(-step, 0)
        self.choose(shapes[(now + step) % len(shapes)] if shapes else None)

    def choose_next_handle(self, step: int) -> None:
        if self._chosen:
            handles = [None, *range(len(self._chosen.handles))]
            self.choose(self._chosen, handles[(handles.index(self.handle) + step) % len(handles)])

    def reading(self) -> str:
        """Return the figures of what is chosen or being drawn."""
        if (shape := self.draft or self._chosen) is None:
            return ""
        if self.handle is not None:
            return place_text(shape.handles[self.handle])
        return " × ".join(shown_length(round(side, 9), 6) for side in np.ptp(shape.corners, axis=0))

    def snapped(self, place: Lengths, reach: float, moving: FacePoints | None = None) -> Lengths:
        """Return `place` in line with a corner within reach, or else on the step. `moving` corners do not attract."""
        plan = self._session.document.plan
        step = self._session.editor.step(plan, self._end) if plan else 0.0
        if not step:
            return place
        stepped = np.round(place / step) * step
        corners = [corner for shape in self.shapes() for corner in shape.corners] + self.traced
        still = np.array([each for each in corners if moving is None or not (each == moving).all(axis=1).any()])
        if not len(still):
            return stepped
        closest = still[np.abs(still - place).argmin(axis=0), [0, 1]]
        return np.where(np.abs(closest - place) <= reach, closest, stepped)

    def drag(self, shift: Lengths, reach: float) -> None:
        """Show the chosen shape or its handle moved by `shift`. An axis with no shift stays exactly as it is."""
        if (shape := self._chosen) is None:
            return
        first = (self.handle or 0) // 2
        is_one_corner = self.handle is not None and self.handle % 2 == 0
        moving = shape.corners[[first]] if is_one_corner and not shape.is_rectangle else shape.corners
        start = shape.corners[first]
        snapped = np.where(shift, self.snapped(start + shift, reach, moving) - start, 0.0)
        try:
            self.draft = shape.moved(self.handle, snapped)
        except InputError as error:
            self._session.announced.emit(str(error))

    def span(self, start: Lengths, stop: Lengths, reach: float) -> None:
        """Show a new rectangle of the tool's kind."""
        row = sum(shape.keep_out is not None for shape in self.shapes()) if self.tool == KEEP_OUT else None
        self.draft = rectangle(row, self.snapped(start, reach), self.snapped(stop, reach))

    def trace(self, place: Lengths, reach: float) -> None:
        """Add a corner to the outline being drawn. Its first or its last corner ends it."""
        ends = self.traced[:1] + self.traced[-1:]
        if not any(np.abs(corner - place).max() <= reach for corner in ends):
            self.traced.append(self.snapped(place, reach))
        elif len(self.traced) >= 3:
            self.close_trace()

    def close_trace(self) -> None:
        self._put(lambda: Shape(None, np.array(self.traced)), "draw")

    def drop(self) -> None:
        """Give the plan the draft."""
        if draft := self.draft:
            self._put(lambda: draft, "draw" if self.tool else "move" if self.handle is None else "resize")

    def nudge(self, shift: Lengths) -> None:
        if shape := self._chosen:
            self._put(lambda: shape.moved(self.handle, shift), "move" if self.handle is None else "resize")

    def add_corner(self, side: int, place: Lengths) -> None:
        if self._chosen and self._put(partial(self._chosen.with_corner, side, place), "add a corner to"):
            self.choose(self._chosen, 2 * side + 2)

    def delete(self) -> None:
        """Delete the area's chosen corner, or else the whole shape."""
        shape, handle = self._chosen, self.handle
        if shape and shape.keep_out is None and handle is not None and handle % 2 == 0:
            self._put(lambda: shape.without_corner(handle // 2), "delete a corner of")
        elif shape and self._edit(lambda plan: (without_shape(plan, self._end, shape), f"delete {shape.name}")):
            self.reset()

    def _put(self, make: Callable[[], Shape], verb: str) -> bool:
        def edit(plan: Plan) -> tuple[Changes, str]:
            shape = make()
            changes = with_shape(plan, self._end, shape)
            self.handle = None if self.tool else self.handle
            self.tool, self.traced, self._chosen = "", [], self._chosen or shape
            return changes, f"{verb} {shape.name}"

        return self._edit(edit)

    def _edit(self, edit: Callable[[Plan], tuple[Changes, str]]) -> bool:
        document, self.draft = self._session.document, None
        try:
            if document.plan is None:
                raise InputError("The plan has a mistake. Correct it first.")
            document.edit(*edit(document.plan))
        except InputError as error:
            self._session.announced.emit(str(error))
            return False
        finally:
            self.changed.emit()
        return True
