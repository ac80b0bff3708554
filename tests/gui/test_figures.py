"""Plots and views: what is drawn where, the read-out, and what is saved and copied."""

import sys
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import losmimo_core as lm
from losmimo_core.basics.charts import Area, Chart, HeatMap, Series, Spot, aligned_text, shared_decimals
from losmimo_core.cli.figures import save_figure
from losmimo_gui import app
from losmimo_gui.drawing.axes import ticks
from losmimo_gui.drawing.charts import figure_drawing
from losmimo_gui.drawing.page import picture_bytes
from losmimo_gui.drawing.tools import PaneTools
from losmimo_gui.plots.figure_view import FigureView
from losmimo_gui.theme import LIGHT, apply_theme
from losmimo_gui.window.main_window import MainWindow
from tests.gui.driver import LEFT

X = np.arange(5.0)
HILL = Chart(
    "<b>North</b> & λ\x07",
    "Distance (km)",
    "Height (m)",
    [Series("Ray", X, np.full(5, 90.0), tone="accent")],
    areas=[Area("Ground", X, np.array([10, 20, 60, 20, 10.0]), tone="ground")],
    spots=[Spot(2, 60, "Summit")],
)


@pytest.fixture
def shown(qtbot):
    apply_theme("light")
    view = FigureView()
    qtbot.addWidget(view)
    view.resize(600, 400)

    def show(figure):
        view.show_figure(figure)
        view.show()
        QApplication.processEvents()
        return view

    return show


def colour_at(plot, x, y):
    return plot.grab().toImage().pixelColor(plot.axes.place(x, y).toPoint()).name()


def svg_texts(data):
    return [node.text for node in ElementTree.fromstring(data).iter("{http://www.w3.org/2000/svg}text")]


def test_an_area_is_filled_below_its_edge_and_no_higher(shown):
    plot = shown(HILL).plot
    assert [colour_at(plot, *place) for place in ((2, 45), (1, 45), (0.5, 8))] == [
        LIGHT.ground,
        "#ffffff",
        LIGHT.ground,
    ]


def test_a_maps_cells_lie_at_their_own_coordinates_however_they_are_ordered(shown):
    values = np.array([[0, np.nan], [0.5, 0], [0, 1]])
    view = shown(HeatMap("", "x", "y", "Gain", np.array([100, 10, 1.0]), np.array([0.25, 0.75]), values))
    # Viridis ends in #440154 and #fde725.
    found = [colour_at(view.plot, *place) for place in ((100, 0.25), (1, 0.75), (100, 0.73))]
    assert found == ["#440154", "#fde725", "#ffffff"]
    QTest.mouseMove(view.plot, view.plot.axes.place(12, 0.3).toPoint())
    assert view.caption.text() == "Gain 0.5 at 10, 0.25"


def test_one_spike_among_many_points_is_drawn(shown):
    y = np.zeros(200_000)
    y[123_457] = 1
    plot = shown(Chart("", "x", "y", [Series("", np.arange(len(y)) / 7, y)])).plot
    image, place = plot.grab().toImage(), plot.axes.place(123_457 / 7, 0.93).toPoint()
    assert min(image.pixelColor(place + QPoint(step, 0)).red() for step in (-1, 0, 1)) < 150


def test_the_keys_read_zoom_and_pick_and_a_click_beside_a_point_does_not(shown):
    view, picked = shown(HILL), []
    view.picked.connect(picked.append)
    whole = view.plot.axes.x
    for key in (Qt.Key.Key_Right,) * 3 + (Qt.Key.Key_Return, Qt.Key.Key_Plus):
        QTest.keyClick(view.plot, key)
    assert view.caption.text() == "2:  Ray 90;  Ground 60"
    assert np.ptp(view.plot.axes.x) == pytest.approx(np.ptp(whole) / 1.25)
    QTest.keyClick(view.plot, Qt.Key.Key_Home)
    assert view.plot.axes.x == pytest.approx(whole)
    for y in (55, 90):
        QTest.mouseClick(view.plot, LEFT, pos=view.plot.axes.place(3, y).toPoint())
    assert picked == [2, 3]


@pytest.mark.parametrize("span", [(0, 1), (-0.3, 0.31), (9999.999, 10000.001), (1e-9, 3e-9), (2.8e10, 2.81e10)])
def test_ticks_differ_and_say_where_they_stand(span):
    marks = ticks(span, 6)
    assert len(marks) >= 2
    said = [float(text.replace("−", "-")) for _, text in marks]
    assert said == pytest.approx([value for value, _ in marks], rel=0, abs=1e-6 * np.ptp(span))


@pytest.mark.parametrize("values", [[], [np.nan], [3.0], [0.0, 0.0], [np.inf, 1.0], [np.nan, np.nan], [-1e300, 1e300]])
def test_figures_with_next_to_nothing_in_them_are_drawn_and_read(shown, values):
    y = np.array(values, float)
    x = np.arange(len(y), dtype=float)
    charts = [Chart("", "x", "y", [Series("a", x, y, style)]) for style in ("line", "bars", "points")]
    for figure in (*charts, Chart("", "x", "y", []), HeatMap("", "x", "y", "z", x, np.ones(1), y[:, None])):
        view = shown(figure)
        QTest.mouseMove(view.plot, view.plot.axes.body.center().toPoint())
        QTest.keyClick(view.plot, Qt.Key.Key_Right)
        texts = " ".join([*svg_texts(picture_bytes(figure_drawing(figure), ".svg")), view.caption.text()])
        assert "x" in texts
        assert "nan" not in texts
        assert "inf" not in texts


def test_a_columns_decimals_line_up():
    for column, wanted in (
        ([114.3412, 8.0, -0.51234, None], ["114.341", "8.000", "-0.512", "–"]),
        ([20.5, 63.0], ["20.5", "63.0"]),
        ([3e-9, 1.0], ["3e-09", "1"]),
    ):
        assert [aligned_text(cell, shared_decimals(column)) for cell in column] == wanted


def test_views_and_plots_are_saved_light_and_large_and_as_vectors(user, answers):
    user.menu("Dark theme")
    face, plot = user.window.faces.views["rx"], user.tab("Streams").view(0)
    for pane, words in ((face, "20.271 m"), (plot, "Share (%)"), (user.window.scene, "Rx")):
        tools = pane.findChild(PaneTools)
        for suffix in (".svg", ".pdf"):
            answers.file = f"a{suffix}"
            tools.save(suffix)
        tools.copy(".png")
        picture = QApplication.clipboard().image()
        assert picture.width() >= 1600
        assert picture.pixelColor(picture.width() - 1, 0).lightness() > 200
        assert any(words in text for text in svg_texts(Path("a.svg").read_bytes()))
        assert words in " ".join(PdfReader("a.pdf").pages[0].extract_text().split())
    plot.tools.copy(".svg")
    assert "Share (%)" in svg_texts(bytes(QApplication.clipboard().mimeData().data("image/svg+xml").data()))
    plot.tools.copy(".csv")
    assert QApplication.clipboard().text().startswith("curve\tStream\tShare (%)\nEigenvalue\t1\t")
    user.type("link.distance", "?")
    face.findChild(PaneTools).copy(".png")
    assert "out of date" in user.messages()[0]


def test_the_core_saves_a_figure_and_a_users_text_stays_text():
    save_figure(HILL, Path("hill.SVG"))
    assert {"<b>North</b> & ", "λ", "Summit", "Ground"} <= set(svg_texts(Path("hill.SVG").read_bytes()))
    with pytest.raises(lm.InputError, match=r"\.png, \.svg, \.pdf"):
        save_figure(HILL, Path("hill.jpg"))


@pytest.fixture
def job(qapp, monkeypatch):
    monkeypatch.setattr(app, "_application", lambda *_, **__: qapp)
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)

    def run(line):
        before = set(qapp.topLevelWidgets())
        code = app.main(line.split())
        assert [each for each in set(qapp.topLevelWidgets()) - before if isinstance(each, MainWindow)] == []
        return code

    return run


def test_the_command_line_saves_a_tabs_plot_even_where_the_plan_hides_the_tab(job):
    assert job("microwave-hop --tab orthogonality --figure a.png --theme dark --size 1024x640 --screenshot b.png") == 0
    assert (QImage("a.png").width(), QImage("a.png").pixelColor(0, 0)) == (2400, QColor("white"))
    assert QImage("b.png").size().toTuple() == (1024, 640)
    assert job("e-band --tab Sweep --figure a.svg") == 0
    assert any(text.startswith("Distance") for text in svg_texts(Path("a.svg").read_bytes()))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--figure a.gif", "no kind of picture"),
        ("--figure a.png --tab Antennas", "no plot"),
        ("--figure a.png --view 9", "3d, tx, rx, 1"),
    ],
)
def test_a_figure_that_cannot_be_had_is_refused(job, capsys, flags, cause):
    assert job(f"e-band {flags}") == 2
    assert cause in capsys.readouterr().err
    assert not list(Path().glob("a.*"))
