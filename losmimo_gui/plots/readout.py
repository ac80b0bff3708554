"""What a plot says of the place under the cursor."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.charts import Chart, HeatMap, Series, cell_text
from losmimo_core.basics.messages import capitalised, say
from losmimo_gui.drawing.axes import Axes
from losmimo_gui.wording.shown import (
    shown,
    shown_scale,
)


@dataclass(frozen=True)
class Reading:
    """The point at `x`, `y`: number `index` of its curve, or in a map's column `index`."""

    index: int
    x: float
    y: float
    text: str


def _number(value: float, title: str) -> str:
    return cell_text(value * shown_scale(title))


def _read_map(figure: HeatMap, x: float, y: float) -> Reading | None:
    if not figure.values.size:
        return None
    column, row = int(np.abs(figure.x - x).argmin()), int(np.abs(figure.y - y).argmin())
    x, y, value = float(figure.x[column]), float(figure.y[row]), float(figure.values[column, row])
    reason = "" if figure.gaps is None else figure.gaps[column, row]
    said = capitalised(reason) if reason else say("{} {}", figure.value_label, _number(value, figure.value_label))
    return Reading(column, x, y, say("{} at {}, {}", said, _number(x, figure.x_label), _number(y, figure.y_label)))


def _value_text(chart: Chart, curve: Series, index: int) -> str:
    value = _number(float(curve.y[index]), chart.y_label)
    return " ".join(filter(None, map(shown, [curve.name, value, *curve.notes[index : index + 1]])))


def _read_chart(chart: Chart, axes: Axes, x: float, y: float) -> Reading | None:
    """Take the nearest point, and name it and then every other curve that has a point at the same x."""
    curves = [curve for curve in chart.curves() if np.isfinite(curve.x).any()]
    if not curves:
        return None
    candidates = []
    for curve in curves:
        across, up = (axes.pixels(curve.x, curve.y) - axes.pixels(x, y)).T
        # A curve that runs one way is read by x alone; a scatter or a loop by distance.
        is_function = (np.diff(curve.x) > 0).all() or (np.diff(curve.x) < 0).all()
        gaps = np.nan_to_num(np.hypot(across, up), nan=np.inf)
        index = int(np.nanargmin(np.abs(across)) if is_function else gaps.argmin())
        candidates.append((gaps[index], index, curve))
    _, index, nearest = min(candidates, key=lambda candidate: candidate[0])
    at = float(nearest.x[index])
    texts = [_value_text(chart, nearest, index)]
    texts += [
        _value_text(chart, curve, row) for _, row, curve in candidates if curve is not nearest and curve.x[row] == at
    ]
    return Reading(index, at, float(nearest.y[index]), f"{_number(at, chart.x_label)}:  {';  '.join(texts)}")


def read(figure: Chart | HeatMap, axes: Axes, x: float, y: float) -> Reading | None:
    return _read_map(figure, x, y) if isinstance(figure, HeatMap) else _read_chart(figure, axes, x, y)


def stepped(figure: Chart | HeatMap, start: Reading | None, right: int, up: int) -> Reading | None:
    """Return the reading some points further on, for the arrow keys. In a chart they follow the first curve."""
    if isinstance(figure, HeatMap):
        if not figure.values.size:
            return None
        place = []
        for values, at, steps in ((figure.x, start and start.x, right), (figure.y, start and start.y, up)):
            rising = np.sort(values)
            number = 0 if at is None else int(np.abs(rising - at).argmin()) + steps
            place.append(float(rising[np.clip(number, 0, len(rising) - 1)]))
        return _read_map(figure, *place)
    curves = [curve for curve in figure.curves() if len(curve.x)]
    if not curves:
        return None
    index = int(np.clip(start.index + right if start else 0, 0, len(curves[0].x) - 1))
    at = float(curves[0].x[index])
    texts = [_value_text(figure, curve, index) for curve in curves if index < len(curve.x) and curve.x[index] == at]
    return Reading(index, at, float(curves[0].y[index]), f"{_number(at, figure.x_label)}:  {';  '.join(texts)}")
