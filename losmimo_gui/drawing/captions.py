"""A drawing under the user's own title and legend."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QWidget

from losmimo_core import InputError
from losmimo_core.basics.errors import quoted
from losmimo_core.showing.summary import printable
from losmimo_gui.drawing.charts import TITLE_HEIGHT, draw_title
from losmimo_gui.drawing.page import Drawing
from losmimo_gui.widgets.basics import Combo, Label, configured
from losmimo_gui.wording.shown import shown


def recaptioned(drawing: Drawing, title: str | None, legend: Sequence[str] | None) -> Drawing:
    """None leaves the title or the legend as it is. An empty text leaves the title, or that entry, out."""
    if legend is not None and len(legend) != len(drawing.legend):
        entries = ", ".join(quoted(shown(name)) for name in drawing.legend)
        advice = f"Give one text for each entry of the legend, in its order: {entries}."
        raise InputError(advice if entries else "This figure has no legend whose entries can be renamed.")
    title = title and printable(title)
    if drawing.reworded:
        return drawing.reworded(title, drawing.legend if legend is None else [printable(name) for name in legend])
    return _under_title(drawing, title) if title else drawing


def _under_title(drawing: Drawing, title: str) -> Drawing:
    """A view has no title of its own, so its page grows by one."""

    def draw(painter: QPainter) -> None:
        draw_title(painter, QRectF(0, 0, drawing.size.width(), TITLE_HEIGHT), title)
        painter.translate(0, TITLE_HEIGHT)
        painter.setClipRect(QRectF(0, 0, drawing.size.width(), drawing.size.height()))
        drawing.draw(painter)

    return replace(drawing, title=title, size=drawing.size + QSize(0, TITLE_HEIGHT), draw=draw)


class CaptionDialog(QDialog):
    """`kinds` are the words for each suffix that the drawing can be saved with."""

    def __init__(self, parent: QWidget, drawing: Drawing, kinds: dict[str, str]) -> None:
        super().__init__(parent)
        configured(self, windowTitle="Title and legend", minimumWidth=440)
        self._drawing, form = drawing, QFormLayout(self)
        self._title = configured(QLineEdit(shown(drawing.title)), objectName="figure title")
        form.addRow("Title", self._title)
        self._entries = []
        for number, name in enumerate(drawing.legend, 1):
            self._entries.append(configured(QLineEdit(shown(name)), objectName=f"legend {number}"))
            form.addRow(f"Legend {number}", self._entries[-1])
        self.kind = Combo(name="kind of picture")
        for suffix, words in kinds.items():
            self.kind.addItem(words, suffix)
        form.addRow("Save as", self.kind)
        form.addRow(Label("An empty text is left out of the figure.", tone="faint"))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Save | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)

    def edited(self) -> Drawing:
        return recaptioned(self._drawing, self._title.text().strip(), [entry.text().strip() for entry in self._entries])
