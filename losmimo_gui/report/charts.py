"""The window's charts and maps at the size of the report's type."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from losmimo_core.basics.charts import Chart, HeatMap
from losmimo_gui.drawing.charts import draw_titled
from losmimo_gui.drawing.page import TEXT_PIXELS, prepare

_SCALE = 7 / TEXT_PIXELS


def draw_chart(painter: QPainter, area: QRectF, chart: Chart | HeatMap) -> None:
    """Fill `area` [points] with a figure whose text is 7 points high."""
    painter.save()
    painter.translate(area.topLeft())
    painter.scale(_SCALE, _SCALE)
    prepare(painter, is_scaled=True)
    draw_titled(painter, QRectF(0, 0, area.width() / _SCALE, area.height() / _SCALE), chart)
    painter.restore()
