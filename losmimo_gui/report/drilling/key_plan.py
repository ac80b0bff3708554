"""A small floor plan on the drill sheet, which says what wall is meant."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor

from losmimo_core.showing.site.floor_plan import Building, Furniture
from losmimo_core.world.ends import END_TITLES, other_end
from losmimo_gui.drawing.marks import draw_path, draw_segments, pen
from losmimo_gui.report.pages import WIDTH, Pages
from losmimo_gui.theme import LIGHT

_MARGIN, _DOT, _ARROW = 8.0, 3.5, 14.0  # points
_WIDEST = 0.6 * WIDTH


def draw_key_plan(pages: Pages, building: Building, furniture: Furniture, end: str, height: float) -> None:
    """Draw in `height` [points], with marks that a black and white copy keeps apart."""
    area, painter = pages.room(height), pages.painter
    points = np.vstack([building.walls.reshape(-1, 2), furniture.corners()])
    low, high = points.min(axis=0), points.max(axis=0)
    scale = float((np.array([_WIDEST, height - 2 * _MARGIN]) / np.maximum(high - low, 1.0)).min())
    scales = scale * np.array([1, -1])
    origin = np.array([area.left(), area.top()]) + _MARGIN - np.array([low[0], high[1]]) * scales
    here, there = (origin + furniture.ends[name].centre[:2] * scales for name in (end, other_end(end)))
    painter.save()
    painter.setBrush(Qt.BrushStyle.NoBrush)
    draw_segments(painter, area, origin + building.walls * scales, pen(LIGHT.faint, 0.5))
    for box in furniture.obstacles:
        draw_path(painter, area, origin + box.corners[[0, 1, 2, 3, 0]] * scales, pen(LIGHT.faint, 0.5))
    draw_path(painter, area, np.array([here, there]), pen(LIGHT.faint, 0.4, Qt.PenStyle.DashLine))
    way = furniture.ends[end].forward[:2] * (1, -1)
    tip, side = here + _ARROW * way, np.array([way[1], -way[0]])
    arrow = np.array([here, tip, tip - 4 * way + 3 * side, tip, tip - 4 * way - 3 * side])
    draw_path(painter, area, arrow, pen(LIGHT.error, 1.0))
    for place, edge, fill in ((there, LIGHT.ink, LIGHT.paper), (here, LIGHT.error, LIGHT.error)):
        painter.setPen(pen(edge, 0.7))
        painter.setBrush(QColor(fill))
        painter.drawEllipse(QPointF(*place.tolist()), _DOT, _DOT)
    pages.set_font(8)
    caption = (
        f"Key plan, seen from above.\nThe solid dot is this end, the {END_TITLES[end]}.\n"
        f"The ring is the {END_TITLES[other_end(end)]}."
    )
    beside = area.adjusted(scale * float(high[0] - low[0]) + 3 * _MARGIN, 0, 0, 0)
    painter.drawText(beside, Qt.AlignmentFlag.AlignVCenter.value | Qt.TextFlag.TextWordWrap.value, caption)
    painter.restore()
