"""The profile, on which antennas and whole arrays move up and down."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainter

from losmimo_core import InputError, Layout, Plan
from losmimo_core.basics.messages import join, say
from losmimo_core.basics.units import format_length
from losmimo_core.editing import hop as hop_editing
from losmimo_core.pipeline.designing import standing_layout
from losmimo_core.showing.terrain.chart import metres_across, place_of, profile_chart, profile_reading
from losmimo_core.showing.terrain.profile import PathProfile
from losmimo_core.world.ends import ENDS
from losmimo_gui.drawing.axes import Axes
from losmimo_gui.drawing.marks import PICK_PIXELS, pen
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.terrain.pane import GripCanvas, draw_ring, draw_upright, stride
from losmimo_gui.theme import colours

_ANTENNA_PIXELS = 6.0
_CURSOR_STEPS = 200
_TIP = "Drag an antenna or a mast, or use Space, Up and Down. A click, Left or Right marks a place for cover."


@dataclass(frozen=True)
class Grip:
    """The antennas in `rows`, which share a height. With none it is the whole array."""

    end: str
    rows: tuple[int, ...] = ()


class SideCanvas(GripCanvas):
    """`marked` [m] is the place along the path that was last clicked."""

    def __init__(self, session: Session) -> None:
        super().__init__("Profile", _TIP)
        self._session = session
        self._is_close_up = False
        self.profile: PathProfile | None = None
        self.chosen: Grip | None = None
        self.marked: float | None = None
        self._base: tuple[Plan, Layout] | None = None

    def show_profile(self, profile: PathProfile | None) -> None:
        self.profile = profile
        if profile is None or (
            self.chosen and max(self.chosen.rows, default=0) >= len(profile.heights(self.chosen.end))
        ):
            self.chosen = None
        if profile is None or (self.marked or 0) > profile.hop.profile.length:
            self.marked = None
        self.show_figure(profile_chart(profile, self._is_close_up) if profile else None)

    def set_close_up(self, is_on: bool) -> None:
        self._is_close_up = is_on
        self.show_figure(None)  # which also ends a zoom
        self.show_profile(self.profile)

    def _grips(self, end: str) -> list[Grip]:
        """Return one end's whole array, then each of its heights from the lowest up."""
        assert self.profile is not None
        heights = self.profile.heights(end).round(4)
        levels = [tuple(np.flatnonzero(heights == level).tolist()) for level in np.unique(heights)]
        return [Grip(end), *(Grip(end, rows) for rows in levels if len(levels) > 1)]

    def pixel_of(self, grip: Grip) -> QPointF:
        """Return where an antenna is drawn, or the top of a whole array."""
        assert self.profile is not None and self.axes is not None
        altitudes = self.profile.altitudes(grip.end)
        altitude = altitudes[grip.rows[0]] if grip.rows else altitudes.max()
        return self.axes.place(place_of(self.profile, grip.end), float(altitude))

    def foot_of(self, end: str) -> QPointF:
        assert self.profile is not None and self.axes is not None
        return self.axes.place(place_of(self.profile, end), self.profile.hop.tower(end).ground)

    def _grip_at(self, place: QPointF) -> Grip | None:
        for end in ENDS if self.profile and self.axes else ():
            top, foot = self.pixel_of(Grip(end)), self.foot_of(end)
            if abs(place.x() - top.x()) <= PICK_PIXELS and place.y() - top.y() >= -PICK_PIXELS:
                whole, *antennas = self._grips(end)
                gaps = [abs(self.pixel_of(grip).y() - place.y()) for grip in antennas]
                if gaps and min(gaps) <= _ANTENNA_PIXELS:
                    return antennas[int(np.argmin(gaps))]
                if place.y() <= foot.y() + 2 * PICK_PIXELS:  # on hills a mast is short, so its foot counts too
                    return whole
        return None

    def can_grip(self, place: QPointF) -> bool:
        return self._grip_at(place) is not None

    def grip(self, place: QPointF) -> bool:
        self._choose(self._grip_at(place))
        self._base = self._standing()
        return self._base is not None

    def _choose(self, grip: Grip | None) -> None:
        self.chosen = grip
        if grip and self.profile:
            rows = grip.rows or range(len(self.profile.heights(grip.end)))
            self._session.selection.select((grip.end, row) for row in rows)
            what = join(", ", map(self.profile.layout.end(grip.end).label, grip.rows[:4])) or "the whole array"
            self.pointed.emit(say("{}: {}", self.profile.site_name(grip.end), what))
        self.update()

    def _standing(self) -> tuple[Plan, Layout] | None:
        """Return the plan as it stands, and the layout that an edit starts from."""
        plan, shown = self._session.document.plan, self.profile
        if plan and shown and not plan.missing and plan.tx.height is not None:
            try:
                return plan, standing_layout(plan, shown.layout)
            except InputError:
                pass
        self._session.announced.emit("The profile is out of date, so it cannot be edited now.")
        return None

    def _step(self) -> float:
        """Return what heights snap to [m]: a tenth on a tower, and finer on a stand."""
        return 0.1 if self.profile and self.profile.hop.profile.length >= 300 else 0.001

    def _lift(self, base: tuple[Plan, Layout], rise: float, gesture: object = None) -> None:
        if (grip := self.chosen) is None:
            return
        plan, layout = base
        try:
            if not grip.rows:
                changes = hop_editing.array_raised(plan, layout, grip.end, rise)
            elif all(len(array) == plan.end(array.end).count for array in layout.arrays):
                changes = hop_editing.antennas_raised(plan, layout, grip.end, grip.rows, rise)
            else:
                raise InputError("The layout shown is out of date, so it cannot be edited now.")
            self._session.document.edit(changes, "move antennas" if grip.rows else "move an array", gesture)
            self._session.announced.emit(hop_editing.why_stopped(plan, layout, grip.end, grip.rows, rise))
        except InputError as error:
            self._session.announced.emit(str(error))

    def pull(self, start: tuple[float, float], now: tuple[float, float]) -> None:
        if self._base:
            self._lift(self._base, round((now[1] - start[1]) / self._step()) * self._step(), self._base)

    def clicked(self, x: float, y: float) -> None:
        if self.profile:
            self._choose(None)
            self.marked = float(np.clip(x * metres_across(self.profile), 0, self.profile.hop.profile.length))
            self.pointed.emit(say("Marked for cover: {}", format_length(self.marked)))

    def reading(self, x: float, y: float) -> str:
        return profile_reading(self.profile, x * metres_across(self.profile)) if self.profile else ""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, profile = event.key(), self.profile
        if profile and key == Qt.Key.Key_Space:
            grips = [grip for end in ENDS for grip in self._grips(end)]
            self._choose(grips[(grips.index(self.chosen) + 1) % len(grips) if self.chosen in grips else 0])
        elif profile and key in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._choose(self.chosen or Grip("tx"))
            if base := self._standing():
                self._lift(base, self._step() * stride(event) * (1 if key == Qt.Key.Key_Up else -1))
        elif profile and key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            length = profile.hop.profile.length
            step = length / _CURSOR_STEPS * stride(event) * (1 if key == Qt.Key.Key_Right else -1)
            start = profile.clearance_at_m if self.marked is None else self.marked
            self.marked = float(np.clip(start + step, 0, length))
            self.pointed.emit(profile_reading(profile, self.marked))
            self.update()
        else:
            super().keyPressEvent(event)

    def draw_handles(self, painter: QPainter, axes: Axes) -> None:
        if self.profile and self.marked is not None:
            draw_upright(painter, axes, self.marked / metres_across(self.profile), colours().ink, Qt.PenStyle.DotLine)
        if grip := self.chosen:
            if not grip.rows:
                painter.setPen(pen(colours().accent, 3.5))
                painter.drawLine(self.foot_of(grip.end), self.pixel_of(grip))
            draw_ring(painter, self.pixel_of(grip))
