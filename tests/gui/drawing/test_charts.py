import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from losmimo_core.basics.charts import Chart, HeatMap, Series
from losmimo_gui.drawing.axes import ticks
from losmimo_gui.drawing.charts import figure_drawing
from losmimo_gui.drawing.page import picture_bytes
from losmimo_gui.theme import LIGHT
from tests.support.window import HILL, svg_texts


def colour_at(plot, x, y):
    return plot.grab().toImage().pixelColor(plot.axes.place(x, y).toPoint()).name()


def test_an_area_is_filled_below_its_edge_and_no_higher(figure_shown):
    plot = figure_shown(HILL).plot
    assert [colour_at(plot, *place) for place in ((2, 45), (1, 45), (0.5, 8))] == [
        LIGHT.ground,
        "#ffffff",
        LIGHT.ground,
    ]


def test_a_maps_cells_lie_at_their_own_coordinates_however_they_are_ordered(figure_shown):
    values = np.array([[0, np.nan], [0.5, 0], [0, 1]])
    view = figure_shown(HeatMap("", "x", "y", "Gain", np.array([100, 10, 1.0]), np.array([0.25, 0.75]), values))
    # Viridis ends in #440154 and #fde725.
    found = [colour_at(view.plot, *place) for place in ((100, 0.25), (1, 0.75), (100, 0.73))]
    assert found == ["#440154", "#fde725", "#ffffff"]
    QTest.mouseMove(view.plot, view.plot.axes.place(12, 0.3).toPoint())
    assert view.caption.text() == "Gain 0.5 at 10, 0.25"


def test_one_spike_among_many_points_is_drawn(figure_shown):
    y = np.zeros(200_000)
    y[123_457] = 1
    plot = figure_shown(Chart("", "x", "y", [Series("", np.arange(len(y)) / 7, y)])).plot
    image, place = plot.grab().toImage(), plot.axes.place(123_457 / 7, 0.93).toPoint()
    assert min(image.pixelColor(place + QPoint(step, 0)).red() for step in (-1, 0, 1)) < 150


@pytest.mark.parametrize("span", [(0, 1), (-0.3, 0.31), (9999.999, 10000.001), (1e-9, 3e-9), (2.8e10, 2.81e10)])
def test_ticks_differ_and_say_where_they_stand(span):
    marks = ticks(span, 6)
    assert len(marks) >= 2
    said = [float(text.replace("−", "-")) for _, text in marks]
    assert said == pytest.approx([value for value, _ in marks], rel=0, abs=1e-6 * np.ptp(span))


@pytest.mark.parametrize("values", [[], [np.nan], [3.0], [0.0, 0.0], [np.inf, 1.0], [np.nan, np.nan], [-1e300, 1e300]])
def test_figures_with_next_to_nothing_in_them_are_drawn_and_read(figure_shown, values):
    y = np.array(values, float)
    x = np.arange(len(y), dtype=float)
    charts = [Chart("", "x", "y", [Series("a", x, y, style)]) for style in ("line", "bars", "points")]
    for figure in (*charts, Chart("", "x", "y", []), HeatMap("", "x", "y", "z", x, np.ones(1), y[:, None])):
        view = figure_shown(figure)
        QTest.mouseMove(view.plot, view.plot.axes.body.center().toPoint())
        QTest.keyClick(view.plot, Qt.Key.Key_Right)
        texts = " ".join([*svg_texts(picture_bytes(figure_drawing(figure), ".svg")), view.caption.text()])
        assert "x" in texts
        assert "nan" not in texts
        assert "inf" not in texts
