"""What the pointer can do in the 3D view besides orbiting: measure, and mount or move an end."""

from collections.abc import Callable
from functools import partial

import numpy as np

from losmimo_core import InputError, Plan
from losmimo_core.basics.arrays import Vector
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import format_length
from losmimo_core.editing import mounting
from losmimo_core.editing.antennas import Changes
from losmimo_core.plan.sections import END_TITLES
from losmimo_gui.models.session import Session
from losmimo_gui.scene.shading import Pick


class Tape:
    """A measurement between two clicked points, each held as it is drawn and as it truly is [m]."""

    def __init__(self) -> None:
        self.drawn: list[Vector] = []
        self._true: list[Vector] = []

    def add(self, drawn: Vector, true: Vector) -> None:
        """A third point starts a new measurement."""
        if len(self.drawn) == 2:
            self.clear()
        self.drawn.append(drawn)
        self._true.append(true)

    def clear(self) -> None:
        self.drawn, self._true = [], []

    def reading(self) -> str:
        if len(self._true) < 2:
            return ""
        offset = (self._true[1] - self._true[0]).round(6) + 0.0
        parts = join(
            ", ", (say("Δ{} {}", name, format_length(abs(value))) for name, value in zip("xyz", offset, strict=True))
        )
        return say("{}  ({})", format_length(float(np.linalg.norm(offset)), 5), parts)


class Move:
    """One press, drag and release that moves an end. It is one step to undo. `place` is where the end is now."""

    def __init__(self, session: Session, plan: Plan, end: str) -> None:
        self.end = end
        self.place: Vector | None = None
        self._session, self._plan = session, plan

    def mount_on(self, pick: Pick) -> None:
        """A point of the floor stands for the ceiling above it, which is not drawn."""
        if pick.role == "wall" and abs(pick.normal[2]) < 0.5:
            self._edit(partial(mounting.mounted_on_wall, side=pick.normal), pick.point)
        elif pick.role in ("floor", "ceiling"):
            self._edit(mounting.mounted_on_ceiling, pick.point)

    def slide_to(self, point: Vector) -> None:
        self._edit(mounting.slid_to, point)

    def _edit(self, edit: Callable[[Plan, str, Vector], Changes], point: Vector) -> None:
        document = self._session.document
        try:
            document.edit(edit(self._plan, self.end, point), f"move the {END_TITLES[self.end]}", gesture=self)
        except InputError as error:
            self._session.announced.emit(str(error))
            return
        if document.plan:
            self.place = document.plan.origin + document.plan.centre(self.end)
