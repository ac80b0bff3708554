"""The words and marks that lie over the 3D view."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from losmimo_core.basics.arrays import Array
from losmimo_core.evaluation.blockage import BlockedRays
from losmimo_gui.drawing.marks import draw_dots, draw_path, draw_segments, draw_text, pen, round_length
from losmimo_gui.scene.camera import Camera
from losmimo_gui.scene.stage import Stage
from losmimo_gui.scene.tools import Tape
from losmimo_gui.theme import colours
from losmimo_gui.wording.shown import (
    shown_length,
)

_DASHED, _SOLID = Qt.PenStyle.DashLine, Qt.PenStyle.SolidLine
STROKES = {
    "link": ("faint", _DASHED),
    "grid": ("grid", _SOLID),
    "frame": ("faint", _SOLID),
    "area": ("faint", _DASHED),
    "keep-out": ("error", _SOLID),
    "surface": ("faint", _SOLID),
    "echo": ("warning", _SOLID),
    "fresnel": ("accent", Qt.PenStyle.DotLine),
    "zone": ("good", _SOLID),
    "in use": ("warning", _DASHED),
    "facing": ("ink", _SOLID),
}
_NAMES = {
    "echo": "— reflected path",
    "fresnel": "··· first Fresnel zone",
    "keep-out": "— keep-out",
    "area": "- - mounting area",
    "zone": "— zone",
    "in use": "- - surfaces in use",
    "facing": "— facing",
}
_MOST_RAYS = 48
_MOST_BLOCKERS = 3
_LONGEST_NAME = 30


def draw_legends(painter: QPainter, area: QRectF, stage: Stage, camera: Camera, hint: str) -> None:
    theme = colours()
    link = f"Link {shown_length(stage.result.layout.distance)}"
    notes = [(f"{link}, drawn {stage.ratio:.3g} times shorter" if stage.is_shortened else link, "ink")]
    if stage.is_shortened and not stage.has_floor:
        arrays = f", arrays {stage.enlargement} times more" if stage.enlargement > 1 else ""
        notes = [(f"{link}; heights exaggerated {stage.ratio:.3g} times{arrays}", "ink")]
    if stage.result.plan.is_spread:  # it has no one length
        notes = []
    roles = {line.role for line in stage.outlines}
    notes += [(name, STROKES[role][0]) for role, name in _NAMES.items() if role in roles]
    if stage.blocked and len(stage.blocked.hits):
        notes.append(("— blocked ray", "error"))
        _name_blockers(painter, area, stage.blocked, camera)
    if hint:
        notes.append((hint, "accent"))
    for number, (text, tone) in enumerate(notes):
        draw_text(painter, 4, 11 + 14 * number, text, getattr(theme, tone), anchor=0, ground=theme.paper)
    corner = np.array([36.0, area.bottom() - 34])
    for name, way in zip("xyz", (camera.axes[:2] * [[1], [-1]]).T, strict=True):
        if np.hypot(*way) > 0.2:
            draw_path(painter, area, np.array([corner, corner + 20 * way]), pen(theme.ink, 1.3))
            x, y = corner + 20 * way + 7 * way / np.hypot(*way)
            draw_text(painter, x, y, name, theme.ink)
    length = round_length(45 / camera.scale)
    right, y = area.right() - 8, area.bottom() - 9
    left = right - length * camera.scale
    draw_path(painter, area, np.array([(left, y - 4), (left, y), (right, y), (right, y - 4)]), pen(theme.ink))
    if not stage.has_floor:
        draw_text(painter, right, y - 13, f"{shown_length(length)} of height", theme.ink, anchor=1)
        return
    draw_text(painter, (left + right) / 2, y - 10, shown_length(length), theme.ink)
    draw_text(painter, left - 10, y - 3, f"floor grid {shown_length(stage.grid_step)}", theme.faint, anchor=1)


def draw_blocked_rays(painter: QPainter, area: QRectF, stage: Stage, camera: Camera) -> None:
    """Draw each blocked ray up to what it meets."""
    if (blocked := stage.blocked) is None or not len(blocked.hits):
        return
    theme = colours()
    rays = camera.project(np.stack([blocked.starts, blocked.hits], axis=1), (area.width(), area.height()))
    shown = rays[np.linspace(0, len(rays) - 1, min(len(rays), _MOST_RAYS)).astype(int)]
    draw_segments(painter, area, shown, pen(theme.error))
    draw_dots(painter, shown[:, 1], QColor(theme.error), 2, quickly=True)


def _name_blockers(painter: QPainter, area: QRectF, blocked: BlockedRays, camera: Camera) -> None:
    theme = colours()
    for number, (name, share) in enumerate(list(blocked.shares().items())[:_MOST_BLOCKERS]):
        x, y = camera.project(blocked.hits[blocked.names == name], (area.width(), area.height())).mean(axis=0)
        text = f"{name[:_LONGEST_NAME]} blocks {share:.0%}"
        draw_text(painter, x, y + 34 + 14 * number, text, theme.error, ground=theme.paper)


def draw_tape(painter: QPainter, area: QRectF, tape: Tape, camera: Camera) -> None:
    if not tape.drawn:
        return
    theme, ends = colours(), camera.project(np.array(tape.drawn), (area.width(), area.height()))
    draw_dots(painter, ends, QColor(theme.ink), 3, quickly=False)
    if len(ends) == 2:
        draw_path(painter, area, ends, pen(theme.ink, 1.5))
        x, y = ends.mean(axis=0)
        draw_text(painter, x, y - 14, tape.reading(), theme.ink, ground=theme.paper)


def draw_handle(painter: QPainter, area: QRectF, pixel: Array) -> None:
    """Draw the diamond by which an end is dragged."""
    diamond = 7 * np.array([[0, -1], [1, 0], [0, 1], [-1, 0], [0, -1]])
    draw_path(painter, area, pixel + diamond, pen(colours().ink, 1.3))
