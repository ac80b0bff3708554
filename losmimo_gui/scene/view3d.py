"""The link in 3D, painted without OpenGL."""

from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QToolButton, QWidget

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.units import format_length
from losmimo_gui.drawing.marks import draw_antennas, draw_path, draw_segments, draw_text, nearest, pen, round_step
from losmimo_gui.models.selection import Antenna
from losmimo_gui.models.session import Session
from losmimo_gui.scene.camera import PRESETS, Camera
from losmimo_gui.scene.pointer import ARROWS, ZOOM_KEYS, AntennaCanvas
from losmimo_gui.scene.stage import Stage
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import ACROSS, DOWN, box, configured
from losmimo_gui.widgets.wrapping import WrappingRow

_DASHED, _SOLID = Qt.PenStyle.DashLine, Qt.PenStyle.SolidLine
_STROKES = {
    "link": ("faint", _DASHED),
    "grid": ("grid", _SOLID),
    "frame": ("faint", _SOLID),
    "area": ("faint", _DASHED),
    "keep-out": ("error", _SOLID),
    "surface": ("faint", _SOLID),
    "echo": ("warning", _SOLID),
    "fresnel": ("accent", Qt.PenStyle.DotLine),
}


class View3D(AntennaCanvas):
    """Drag to orbit; drag with the right or middle button, or with Shift, to pan; the wheel zooms."""

    staged = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session, "3D view")
        self.camera = Camera()
        self.stage: Stage | None = None
        self._shorten = True
        # What the view keeps fitted as the layout changes: an end, "" for all, or None once the user has zoomed.
        self._subject: str | None = ""
        session.result.evaluated.connect(self._restage)
        session.document.replaced.connect(self.fit)

    def pixels(self, points: Array) -> Array:
        return self.camera.project(points, (self.width(), self.height()))

    def _restage(self) -> None:
        result = self.session.result.evaluation
        self.stage = Stage(result, self._shorten) if result else None
        self.staged.emit()
        self.fit(self._subject)

    def fit(self, subject: str | None = "") -> None:
        self._subject = subject
        if self.stage:
            self.camera.eye_distance = 2.2 * float(np.linalg.norm(np.ptp(self.stage.extent, axis=0)))
            if subject is not None:
                points = self.stage.antennas[subject] if subject else self.stage.extent
                self.camera.fit(points, (self.width(), self.height()), self.stage.result.plan.wavelength)
        self.update()

    def look_from(self, preset: str) -> None:
        self.camera.heading, self.camera.pitch = PRESETS[preset]
        self.fit(self._subject or "")

    def set_perspective(self, is_on: bool) -> None:
        self.camera.perspective = is_on
        self.fit(self._subject)

    def set_shortened(self, is_on: bool) -> None:
        self._shorten, self._subject = is_on, ""
        self._restage()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit(self._subject)

    def antenna_at(self, place: QPointF) -> Antenna | None:
        if self.stage is None:
            return None
        row, count = (
            nearest(self.pixels(np.concatenate(list(self.stage.antennas.values()))), place),
            len(self.stage.antennas["tx"]),
        )
        return None if row is None else ("tx", row) if row < count else ("rx", row - count)

    def dragged(self, event: QMouseEvent, step: QPointF) -> None:
        self._steer(step.x(), step.y(), event.buttons() != Qt.MouseButton.LeftButton or bool(event.modifiers()))

    def _steer(self, right: float, down: float, pans: bool) -> None:
        (self.camera.pan if pans else self.camera.orbit)(right, down)
        self._subject = None if pans else self._subject

    def wheelEvent(self, event: QWheelEvent) -> None:
        offset = event.position() - QRectF(self.rect()).center()
        self.camera.zoom(1.25 ** (event.angleDelta().y() / 120), offset.x(), offset.y())
        self.fit(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ARROWS:
            right, down = ARROWS[event.key()]
            self._steer(15 * right, 15 * down, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
            self.update()
        elif event.key() in ZOOM_KEYS:
            self.camera.zoom(ZOOM_KEYS[event.key()])
            self.fit(None)
        elif event.key() == Qt.Key.Key_Home:
            self.fit()
        else:
            super().keyPressEvent(event)

    def draw(self, painter: QPainter) -> None:
        if (stage := self.stage) is None:
            return
        area, theme = QRectF(self.rect()), colours()
        draw_segments(painter, area, self.pixels(stage.grid), pen(theme.grid))
        posts = np.array([[centre, (*centre[:2], stage.floor)] for centre in stage.centres.values()])
        draw_segments(painter, area, self.pixels(posts), pen(theme.faint, 1, Qt.PenStyle.DotLine))
        for line in stage.outlines:
            tone, style = _STROKES[line.role]
            draw_path(painter, area, self.pixels(line.points), pen(getattr(theme, tone), 1, style))
        farthest_first = sorted(stage.antennas, key=lambda end: -stage.centres[end] @ self.camera.axes[2])
        for end in farthest_first:
            array, points = stage.result.layout.end(end), self.pixels(stage.antennas[end])
            radius = float(np.clip(0.45 * self.camera.scale * array.closest[0], 2.5 if len(array) <= 100 else 1, 4.5))
            draw_antennas(
                painter,
                area,
                points,
                array,
                theme,
                radius,
                self.session.selection.rows(end),
                stage.result.breaks_limits[end],
            )
            x, y = points[points[:, 1].argmin()].tolist()
            draw_text(painter, x, y - 14, end.capitalize(), theme.ink)
        self._draw_legends(painter, stage)

    def _draw_legends(self, painter: QPainter, stage: Stage) -> None:
        area, theme = QRectF(self.rect()), colours()
        link = f"Link {format_length(stage.result.layout.distance)}"
        notes = [(f"{link}, drawn {stage.ratio:.3g} times shorter" if stage.is_shortened else link, "ink")]
        roles = {line.role for line in stage.outlines}
        names = {
            "echo": "— reflected path",
            "fresnel": "··· first Fresnel zone",
            "keep-out": "— keep-out",
            "area": "- - mounting area",
        }
        notes += [(name, _STROKES[role][0]) for role, name in names.items() if role in roles]
        for number, (text, tone) in enumerate(notes):
            draw_text(painter, 4, 11 + 14 * number, text, getattr(theme, tone), anchor=0)
        corner = np.array([36.0, area.bottom() - 34])
        for name, way in zip("xyz", (self.camera.axes[:2] * [[1], [-1]]).T, strict=True):
            if np.hypot(*way) > 0.2:
                draw_path(painter, area, np.array([corner, corner + 20 * way]), pen(theme.ink, 1.3))
                x, y = corner + 20 * way + 7 * way / np.hypot(*way)
                draw_text(painter, x, y, name, theme.ink)
        length = round_step(45 / self.camera.scale)
        right, y = area.right() - 8, area.bottom() - 9
        left = right - length * self.camera.scale
        draw_path(painter, area, np.array([(left, y - 4), (left, y), (right, y), (right, y - 4)]), pen(theme.ink))
        draw_text(painter, (left + right) / 2, y - 10, format_length(length), theme.ink)
        draw_text(painter, left - 10, y - 3, f"floor grid {format_length(stage.grid_step)}", theme.faint, anchor=1)


class ScenePane(QWidget):
    """The 3D view over its buttons."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.view = View3D(session)
        actions = {name: (partial(self.view.look_from, name), f"{name} view") for name in PRESETS}
        subjects = {
            "Fit": ("", "Show the whole link"),
            "Tx": ("tx", "Zoom to the transmitter"),
            "Rx": ("rx", "Zoom to the receiver"),
        }
        actions |= {name: (partial(self.view.fit, subject), tip) for name, (subject, tip) in subjects.items()}
        row = box(ACROSS)
        row.setSpacing(2)
        for name, (action, tip) in actions.items():
            tool = configured(QToolButton(autoRaise=True), text=name, objectName=f"view.{name}", toolTip=tip)
            tool.clicked.connect(lambda _=False, action=action: action())
            row.addWidget(tool)
        perspective = configured(
            QCheckBox("Perspective"), objectName="view.perspective", checked=True, toolTip="Off: an orthographic view"
        )
        perspective.toggled.connect(self.view.set_perspective)
        self._shorten = configured(QCheckBox("Shorten range"), objectName="view.shorten", checked=True)
        self._shorten.setToolTip("Draw a long link shorter than it is. The arrays keep their true size.")
        self._shorten.toggled.connect(self.view.set_shortened)
        self.view.staged.connect(
            lambda: self._shorten.setEnabled(bool(self.view.stage and self.view.stage.can_shorten))
        )
        box(DOWN, (self.view, 1), WrappingRow(row, box(ACROSS, perspective, self._shorten)), parent=self).setSpacing(1)
