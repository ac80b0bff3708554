"""Edits by hand, as undoable changes to the document."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QObject, Signal

from losmimo_core import InputError, Layout, Plan, design
from losmimo_core.editing import antennas as editing
from losmimo_core.plan.sections import ENDS
from losmimo_core.world.frames import HEIGHT, Frame, on_own_panels
from losmimo_gui.models.document import Document
from losmimo_gui.models.result import Result, State
from losmimo_gui.models.selection import Selection

SNAP_STEPS = {"no snapping": 0.0, "0.1 mm": 1e-4, "1 mm": 1e-3, "5 mm": 5e-3, "10 mm": 1e-2, "50 mm": 5e-2}
SNAP_STEPS |= {"1/16 in": 0.0254 / 16, "1/4 in": 0.0254 / 4, "1 in": 0.0254}


class Editor(QObject):
    refused = Signal(object)  # a message, whose parts a Qt string would lose

    def __init__(self, document: Document, result: Result, selection: Selection) -> None:
        super().__init__(document)
        self.snap = SNAP_STEPS["1 mm"]
        self._document, self._result, self._selection = document, result, selection

    def base(self) -> tuple[Plan, Layout] | None:
        """Return the plan and the layout that an edit starts from, unless what is shown is out of date."""
        plan, shown = self._document.plan, self._result.evaluation
        if plan and shown and not self._result.is_out_of_date:
            return plan, shown.layout
        # Quick edits in a row need not wait for each one's figures.
        is_fixed = plan and plan.design.method == "fixed" and self._result.state is State.COMPUTING
        if plan and shown and is_fixed and all(plan.end(end).count == len(shown.layout.end(end)) for end in ENDS):
            try:
                return plan, design(plan)
            except InputError:
                pass
        self.refused.emit("The layout shown is out of date, so it cannot be edited now.")
        return None

    def _apply(self, label: str, edit: Callable[[Plan, Layout], editing.Changes]) -> bool:
        base = self.base()
        try:
            if base:
                self._document.edit(edit(*base), label)
        except InputError as error:
            self.refused.emit(str(error))
            return False
        return base is not None

    def step(self, plan: Plan, end: str) -> float:
        """Return the pitch [m] that moves snap to: the mounting grid, where there is one."""
        return plan.end(end).grid or self.snap

    def _snapped(self, plan: Plan, end: str, face: Sequence[float]) -> list[float]:
        step = self.step(plan, end)
        return [round(round(value / step) * step, 12) if step else value for value in face]

    def drag(self, base: tuple[Plan, Layout], end: str, held: int, shift: Sequence[float]) -> None:
        """Move the selection by `shift` [m] from where it was in `base`, so that the antenna `held` snaps."""
        plan, layout = base
        start = on_own_panels(plan.world, layout.end(end))[held, :2]
        # An axis that the pointer has not moved along stays exactly as it is.
        snapped = np.where(shift, np.array(self._snapped(plan, end, (start + shift).tolist())) - start, 0.0)
        existing = plan.world.end(end).mount.is_existing(layout.end(end).face)
        if not (rows := [row for row in self._selection.rows(end) if not existing[row]]):
            return
        try:
            self._document.edit(editing.moved(plan, layout, end, rows, snapped.tolist()), "move antennas", gesture=base)
        except InputError as error:
            self.refused.emit(str(error))

    def move(self, end: str, shift: Sequence[float]) -> None:
        if rows := self._selection.rows(end):
            self._apply("move antennas", lambda plan, layout: editing.moved(plan, layout, end, rows, shift))

    def set_coordinate(self, end: str, row: int, name: str, metres: float, frame: Frame) -> bool:
        return self._apply(
            f"set {'the height' if name == HEIGHT else name}",
            lambda plan, layout: editing.with_coordinate(plan, layout, end, row, name, metres, frame),
        )

    def add(self, end: str, face: Sequence[float] | None = None) -> None:
        self._apply(
            "add an antenna",
            lambda plan, layout: editing.added(plan, layout, end, face and self._snapped(plan, end, face)),
        )

    def delete(self) -> None:
        rows = self._selection.by_end()
        if rows and self._apply("delete antennas", lambda plan, layout: editing.deleted(plan, layout, rows)):
            self._selection.select(())

    def toggle_pins(self) -> None:
        if rows := self._selection.by_end():
            self._apply("pin antennas", lambda plan, layout: editing.pins_toggled(plan, layout, rows))

    def optimise_rest(self) -> None:
        self._apply("optimise the rest", editing.rest_optimised)
