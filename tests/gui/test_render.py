import sys
from pathlib import Path

import pytest
from PySide6.QtGui import QColor, QImage

import losmimo_core as lm
from losmimo_core.cli.figures import save_figure
from losmimo_gui import app
from losmimo_gui.window.main_window import MainWindow
from tests.support.window import HILL, svg_texts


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


SMALL = "paper-ula --set tx.elements=2 --set rx.elements=2 --set design.method=paraxial"


@pytest.mark.parametrize(
    ("flags", "text"),
    [
        ("", "Stream"),
        ("--tab Options", "A"),
        ("--tab Compare", "Free placement"),
        ("--tab Sizing", "Best result against size"),
        ("--view rx --title Wall", "Wall"),
    ],
)
def test_a_figure_by_a_released_name(job, short_searches, flags, text):
    assert job(f"{SMALL} {flags} --figure a.svg") == 0
    assert text in svg_texts(Path("a.svg").read_bytes())


def test_flags_give_a_figure_its_title_and_legend(job):
    assert job(f"{SMALL} --tab Streams --view 3 --figure a.svg") == 0
    before = set(svg_texts(Path("a.svg").read_bytes()))
    legend = "--legend One --legend Two"
    assert job(f"{SMALL} --tab Streams --view 3 --figure a.svg --title <Ours> {legend}") == 0
    after = set(svg_texts(Path("a.svg").read_bytes()))
    assert after - before == {"<Ours>", "One", "Two"}
    assert len(before - after) == 3


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--figure a.png --view 3d --legend Ours", "no legend"),
        ("--figure a.gif", "no kind of picture"),
        ("--figure a.png --tab Antennas", "no plot"),
        ("--figure a.png --view 9", "3d, tx, rx, 1"),
    ],
)
def test_a_figure_that_cannot_be_had_is_refused(job, capsys, flags, cause):
    assert job(f"e-band {flags}") == 2
    assert cause in capsys.readouterr().err
    assert not list(Path().glob("a.*"))
