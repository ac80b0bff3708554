"""The slider for k, and the plot of each stream against it. Both run evenly in 1/k."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QSlider

from losmimo_core import InputError, Plan
from losmimo_core.pipeline.saved import saved_layout
from losmimo_core.showing.terrain.chart import k_text
from losmimo_core.studies.hop.refraction import StreamsOverK
from losmimo_gui.drawing.axes import Axes
from losmimo_gui.drawing.marks import PICK_PIXELS
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.terrain.pane import GripCanvas, draw_upright, stride
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import configured

_STEPS = 100  # in one unit of 1/k
_POOREST_K = 0.4


@dataclass(frozen=True, eq=False)
class _Drag:
    start: Plan | None


def _set_k(session: Session, across: float, gesture: _Drag | None = None) -> None:
    """`across` is −1/k. The antennas stay where they stand, as they do in the plot, and no search starts."""
    text = k_text(_STEPS / np.clip(round(-across * _STEPS), 1, 10 * _STEPS))
    changes = {"site.k_factor": text if "/" in text else float(text)}
    document = session.document
    if (plan := document.plan) and (layout := saved_layout(plan)):
        with suppress(InputError):  # the edit then shows the mistake
            if gesture and gesture.start:  # a long drag must not push out the layout that an undo needs
                document.remember(gesture.start, layout)
            document.remember(plan.with_values(changes), layout)
    document.edit(changes, "change k", gesture)


class KSlider(QSlider):
    def __init__(self, session: Session) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setRange(-round(_STEPS / _POOREST_K), -1)
        configured(self, objectName="k", accessibleName="Refraction k", minimumWidth=90, maximumWidth=190)
        self.setToolTip("Left, the air bends rays less and the Earth bulges more. 4/3 is usual.")
        self._session, self._gesture = session, _Drag(None)
        self.sliderPressed.connect(self._begin)
        self.valueChanged.connect(self._edit)

    def _begin(self) -> None:
        self._gesture = _Drag(self._session.document.plan)

    def _edit(self, value: int) -> None:
        _set_k(self._session, value / _STEPS, self._gesture if self.isSliderDown() else None)

    def show_k(self, k: float) -> None:
        if not self.isSliderDown():
            with QSignalBlocker(self):
                self.setValue(-round(_STEPS / k))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class StreamsCanvas(GripCanvas):
    def __init__(self, session: Session) -> None:
        super().__init__(
            "Streams against k", "The solid line is the plan's k. Drag it, click, or press Left and Right."
        )
        self._session, self._gesture = session, _Drag(None)
        self.streams: StreamsOverK | None = None

    def show_streams(self, streams: StreamsOverK | None) -> None:
        self.streams = streams
        self.show_figure(streams.chart() if streams else None)

    def _across(self) -> float | None:
        plan = self._session.document.plan
        return -1 / plan.site.k_factor if plan else None

    def can_grip(self, place: QPointF) -> bool:
        across = self._across()
        return bool(self.axes and across and abs(self.axes.place(across, 0).x() - place.x()) <= PICK_PIXELS)

    def grip(self, place: QPointF) -> bool:
        self._gesture = _Drag(self._session.document.plan)
        return True

    def pull(self, start: tuple[float, float], now: tuple[float, float]) -> None:
        _set_k(self._session, max(now[0], -1 / _POOREST_K), self._gesture)

    def clicked(self, x: float, y: float) -> None:
        _set_k(self._session, x)

    def reading(self, x: float, y: float) -> str:
        if self.streams is None:
            return ""
        row = np.abs(1 / self.streams.k + x).argmin()
        levels = ", ".join(f"{level:.1f}" for level in self.streams.snr_db[row, :8])
        return f"k = {k_text(self.streams.k[row])}: {levels} dB"

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and (across := self._across()):
            across += stride(event) / _STEPS * (1 if event.key() == Qt.Key.Key_Right else -1)
            _set_k(self._session, across)
            self.pointed.emit(self.reading(across, 0))
        else:
            super().keyPressEvent(event)

    def draw_handles(self, painter: QPainter, axes: Axes) -> None:
        if across := self._across():
            draw_upright(painter, axes, across, colours().ink, Qt.PenStyle.SolidLine)
