"""The link in 3D, painted without OpenGL."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent

from losmimo_core.basics.arrays import Array
from losmimo_core.showing.terrain.profile import site_name
from losmimo_gui.drawing.canvas import ARROWS, ZOOM_KEYS
from losmimo_gui.drawing.charts import draw_credit
from losmimo_gui.drawing.marks import draw_antennas, draw_segments, draw_text, fill_area, nearest, pen, tinted
from losmimo_gui.models.selection import Antenna
from losmimo_gui.models.session import Session
from losmimo_gui.scene.camera import PRESETS, Camera
from losmimo_gui.scene.findings import draw_findings
from losmimo_gui.scene.legends import STROKES, draw_blocked_rays, draw_legends
from losmimo_gui.scene.pointer import AntennaCanvas
from losmimo_gui.scene.shading import draw_floor, draw_solids
from losmimo_gui.scene.stage import Stage
from losmimo_gui.scene.terrain import Land
from losmimo_gui.theme import colours

_LONGEST_NAME = 30


class View3D(AntennaCanvas):
    """Drag to orbit; drag with the right or middle button, or with Shift, to pan; the wheel zooms."""

    staged = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session, "3D view")
        self.camera = Camera()
        self.stage: Stage | None = None
        self.hint = ""
        self.see_through = np.zeros(0, bool)
        self._shorten = True
        # What the view keeps fitted as the layout changes: an end, "" for all, or None once the user has zoomed.
        self._subject: str | None = ""
        self._land = Land(session)
        self._land.read.connect(self._restage)
        session.result.evaluated.connect(self._restage)
        session.document.replaced.connect(self.fit)

    @property
    def span(self) -> tuple[float, float]:
        return self.width(), self.height()

    def pixels(self, points: Array) -> Array:
        return self.camera.project(points, self.span)

    def _restage(self) -> None:
        result = self.session.result.evaluation
        self.stage = Stage(result, self._shorten, self._land.around(result)) if result else None
        self.see_through = np.zeros(len(self.stage.faces.starts) if self.stage else 0, bool)
        self.staged.emit()
        if self.pressed_at is None:  # the picture must hold still under a drag
            self.fit(self._subject)
        self.update()

    def fit(self, subject: str | None = "") -> None:
        self._subject = subject
        if self.stage:
            self.camera.eye_distance = 2.2 * self.stage.diameter
            if subject is not None:
                points = self.stage.outline_of(subject) if subject else self.stage.extent
                self.camera.fit(points, self.span, self.stage.result.plan.wavelength)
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
        if stage.is_indoors:
            draw_floor(painter, self.pixels(stage.floor_corners), theme)
        if stage.has_floor:
            draw_segments(painter, area, self.pixels(stage.grid), pen(theme.grid))
        self.see_through = draw_solids(painter, stage.faces, self.camera, self.span, stage.watched, theme)
        fill_area(painter, [self.pixels(ring) for ring in stage.zone], tinted(theme.good, 50))
        for rings in stage.surfaces:
            fill_area(painter, [self.pixels(ring) for ring in rings], tinted(theme.of_group("tx", 1), 22))
        if stage.has_floor and stage.standing:
            centres = [stage.centres[end] for end in stage.standing]
            posts = np.array([[centre, (*centre[:2], stage.floor)] for centre in centres])
            draw_segments(painter, area, self.pixels(posts), pen(theme.faint, 1, Qt.PenStyle.DotLine))
        for role, segments in stage.strokes.items():
            tone, style = STROKES[role]
            draw_segments(painter, area, self.pixels(segments), pen(getattr(theme, tone), 1, style))
        draw_blocked_rays(painter, area, stage, self.camera)
        farthest_first = sorted(stage.antennas, key=lambda end: -stage.centres[end] @ self.camera.axes[2])
        for end in farthest_first:
            array, points = stage.result.layout.end(end), self.pixels(stage.antennas[end])
            radius = float(np.clip(0.45 * self.camera.scale * array.closest[0], 2.5 if len(array) <= 100 else 1, 4.5))
            body = stage.result.world.end(end).mount.body
            if min(body.size) * self.camera.scale > 5:  # the dot must leave the body to be seen
                radius = min(radius, min(body.size) * self.camera.scale / 5)
            draw_antennas(
                painter,
                area,
                points,
                array,
                theme,
                radius,
                self.session.selection.rows(end),
                self.session.result.broken(end),
            )
            _name_antennas(painter, stage, end, points)
            on_screen = self.camera.axes[:2] * [[1], [-1]]
            draw_findings(painter, area, self.session.verdict.marks(end), points, on_screen, is_face=False)
        draw_legends(painter, area, stage, self.camera, self.hint)
        draw_credit(painter, area.adjusted(64, 0, -110, 0), self._land.credit, theme)


def _name_antennas(painter: QPainter, stage: Stage, end: str, points: Array) -> None:
    if stage.result.world.end(end).surfaces:
        for number, (x, y) in enumerate(points.tolist(), 1):
            draw_text(painter, x, y - 12, str(number), colours().ink)
        return
    x, y = points[points[:, 1].argmin()].tolist()
    if end in stage.standing:
        draw_text(painter, x, y - 14, site_name(stage.result.plan, end)[:_LONGEST_NAME], colours().ink)
    else:  # below it, since the antennas' numbers are above
        draw_text(painter, x, points[:, 1].max() + 14, "A terminal", colours().of_group(end, 1).name())
