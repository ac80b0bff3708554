"""A chart or a map in pyqtgraph."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Chart, HeatMap, Series, cell_text
from losmimo_gui.theme import colours

_MOST_MARKERS = 45
_MOST_BARS = 256
_LEGEND_COLUMNS = 5
_SYMBOLS = "ostd+px"


def _step(values: Array) -> float:
    return float((values[-1] - values[0]) / (len(values) - 1)) or 1.0 if len(values) > 1 else 1.0


class Plot(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    """`pointed` carries a read-out of the point nearest the pointer; `picked` that point's index on a click."""

    pointed = Signal(str)
    picked = Signal(int)

    figure: Chart | HeatMap | None = None

    def __init__(self) -> None:
        super().__init__()
        self.ci.setContentsMargins(2, 6, 10, 0)
        self.ci.setSpacing(0)
        self.axes = self.addPlot(row=1, col=0, enableMenu=False)
        for side in ("left", "bottom"):
            # Once, while the axis is empty: a later call would fix the scale of the range then shown.
            self.axes.getAxis(side).enableAutoSIPrefix(False)
        # The legend has a row of its own, where it covers no data.
        self._legend = pg.LegendItem(colCount=_LEGEND_COLUMNS, horSpacing=6, verSpacing=-6, frame=False)
        self._legend.layout.setContentsMargins(36, 0, 0, 0)
        self.addItem(self._legend, row=0, col=0)
        self._colour_bar: Any = None
        self.scene().sigMouseMoved.connect(self._on_move)
        self.scene().sigMouseClicked.connect(self._on_click)
        self.setMinimumSize(150, 110)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.figure is not None:
            self.show_figure(self.figure)
        super().changeEvent(event)

    def show_figure(self, figure: Chart | HeatMap) -> None:
        self.figure = figure
        self.setBackground(colours().paper)
        self.axes.disableAutoRange()
        self.axes.clear()
        for side, label in (("bottom", figure.x_label), ("left", figure.y_label)):
            self._style_axis(self.axes.getAxis(side), label)
        self._legend.clear()
        if isinstance(figure, Chart):
            self._draw_chart(figure)
        else:
            self._draw_map(figure)
        self._legend.setMaximumHeight(18 * -(-len(self._legend.items) // _LEGEND_COLUMNS))
        self._legend.setMaximumWidth(
            sum(46 + label.minimumWidth() for _, label in self._legend.items[:_LEGEND_COLUMNS]) + 30
        )

    def _style_axis(self, axis: Any, label: str) -> None:
        if getattr(axis, "styled_as", None) != (label, colours()):
            axis.styled_as = label, colours()
            axis.setPen(colours().faint)
            axis.setTextPen(colours().ink)
            axis.setStyle(maxTickLevel=1)
            axis.setLabel(label, color=colours().ink)

    def _draw_chart(self, chart: Chart) -> None:
        if self._colour_bar is not None:
            self._colour_bar.hide()
        self.axes.showGrid(x=False, y=True, alpha=0.15)
        for number, series in enumerate(chart.series):
            item = self._item_for(series, colours().of_series(number), _SYMBOLS[number % len(_SYMBOLS)])
            self.axes.addItem(item)
            if series.name:
                self._legend.setLabelTextColor(colours().ink)
                self._legend.addItem(item, series.name)
        bars = next((series for series in chart.series if series.style == "bars"), None)
        xs = np.concatenate([*(s.x for s in chart.series), [x for x, _ in chart.marks]])
        for number, (x, label) in enumerate(chart.marks):
            side = float(x > (xs.min() + xs.max()) / 2)
            options = {
                "position": 0.93 - 0.12 * number if bars else 0.08 + 0.12 * number,
                "color": colours().ink,
                "fill": colours().paper,
                "anchors": [(side, 0.5)] * 2,
            }
            line = pg.InfiniteLine(
                x, pen=pg.mkPen(colours().faint, style=Qt.PenStyle.DashLine), label=label, labelOpts=options
            )
            self.axes.addItem(line)
        ys = np.concatenate([*(s.y[np.isfinite(s.y)] for s in chart.series), [0.0] if bars else []])
        low, high = (ys.min(), ys.max()) if len(ys) else (0, 1)
        flat = 0.01 * max(abs(high), 1) * (high - low < 1e-6 * max(abs(high), 1))  # or rounding noise fills the plot
        margin = 0.6 * abs(_step(bars.x)) if bars else 0.5 * (xs.min() == xs.max())
        self.axes.setXRange(xs.min() - margin, xs.max() + margin, padding=0.02)
        room_for_labels = 0.15 * (high - low) * len(chart.marks) if bars else 0
        self.axes.setYRange(low - flat, high + flat + room_for_labels, padding=0.08)
        self._whole_ticks("bottom", xs)

    def _whole_ticks(self, side: str, values: Array) -> None:
        """A few counted things get no tick at 1.5."""
        is_few = np.ptp(values) <= 8 and not (values % 1).any() and len(np.unique(values)) == np.ptp(values) + 1
        self.axes.getAxis(side).setTicks([[(v, f"{v:g}") for v in np.unique(values).tolist()]] if is_few else None)

    def _item_for(self, series: Series, colour: QColor, symbol: str) -> Any:
        if series.style == "bars" and len(series.x) <= _MOST_BARS:
            return pg.BarGraphItem(
                x=series.x,
                height=np.nan_to_num(series.y),
                width=0.8 * _step(series.x),
                brush=colour,
                pen=pg.mkPen(None),
            )
        is_few = len(series.x) <= (2 * _MOST_MARKERS if series.style == "points" else _MOST_MARKERS)
        style = Qt.PenStyle.DashLine if series.style == "dashed" else Qt.PenStyle.SolidLine
        stroke = (
            None
            if series.style == "points" and is_few
            else pg.mkPen(colour, width=2 if len(series.x) < 300 else 1, style=style)
        )
        marker = (
            {"symbol": symbol, "symbolSize": 6, "symbolBrush": colour, "symbolPen": None}
            if is_few and series.style != "dashed"
            else {}
        )
        if not np.isfinite(series.y).any():
            return pg.PlotDataItem([], [], pen=stroke, **marker)
        return pg.PlotDataItem(
            series.x, series.y, pen=stroke, connect="finite", antialias=len(series.x) < 300, **marker
        )

    def _draw_map(self, figure: HeatMap) -> None:
        known = figure.values[np.isfinite(figure.values)]
        low, high = figure.levels or ((known.min(), known.max()) if len(known) else (0, 1))
        image = pg.ImageItem(figure.values if len(known) else None, axisOrder="col-major", levels=(low, high + 1e-9))
        across, up = _step(figure.x), _step(figure.y)
        area = QRectF(figure.x[0] - across / 2, figure.y[0] - up / 2, across * len(figure.x), up * len(figure.y))
        if len(known):
            image.setRect(area)
        self.axes.addItem(image)
        self.axes.showGrid(x=False, y=False)
        self.axes.setRange(area.normalized(), padding=0)
        if self._colour_bar is None:
            self._colour_bar = pg.ColorBarItem(colorMap="viridis", interactive=False, width=12, colorMapMenu=False)
            self._colour_bar.getAxis("right").enableAutoSIPrefix(False)
            self._colour_bar.layout.setContentsMargins(4, 2, 0, 34)
            self.addItem(self._colour_bar, row=1, col=1)
        self._colour_bar.show()
        self._colour_bar.setImageItem(image)
        self._colour_bar.setLevels((low, max(high, low + 1e-6 * max(abs(low), 1))))
        self._style_axis(self._colour_bar.getAxis("right"), figure.value_label)
        self._colour_bar.getAxis("right").setWidth(58)
        self._whole_ticks("bottom", figure.x)
        self._whole_ticks("left", figure.y)

    def _nearest(self, place: QPointF) -> tuple[int, str] | None:
        figure, view = self.figure, self.axes.getViewBox()
        if figure is None or not view.sceneBoundingRect().contains(place):
            return None
        point = view.mapSceneToView(place)
        if isinstance(figure, HeatMap):
            i, j = int(np.abs(figure.x - point.x()).argmin()), int(np.abs(figure.y - point.y()).argmin())
            x, y, value = (cell_text(float(number)) for number in (figure.x[i], figure.y[j], figure.values[i, j]))
            return i, f"{x}, {y}: {value}"
        index = int(np.abs(figure.series[0].x - point.x()).argmin())
        values = [
            " ".join(filter(None, [s.name, cell_text(float(s.y[index])), *s.notes[index : index + 1]]))
            for s in figure.series
        ]
        return index, f"{cell_text(float(figure.series[0].x[index]))}:  {';  '.join(values)}"

    def _on_move(self, place: QPointF) -> None:
        self.pointed.emit((self._nearest(place) or (0, ""))[1])

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit("")
        super().leaveEvent(event)

    def _on_click(self, event: Any) -> None:
        if event.double() and self.figure:
            self.show_figure(self.figure)  # undoes a zoom
        elif event.button() == Qt.MouseButton.LeftButton and (found := self._nearest(event.scenePos())):
            self.picked.emit(found[0])
