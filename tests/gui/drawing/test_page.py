from pathlib import Path

from pypdf import PdfReader
from PySide6.QtWidgets import QApplication

from losmimo_gui.drawing.buttons import PaneTools
from tests.support.window import svg_texts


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
