"""A field's help, with its diagram, as a tip."""

import html
from functools import cache

from PySide6.QtCore import QBuffer, QEvent, QIODevice, QObject
from PySide6.QtWidgets import QWidget

from losmimo_core.plan.entries import caption
from losmimo_core.plan.fields.bare_numbers import dimension_of
from losmimo_core.plan.sections import field_of
from losmimo_gui.theme import Colours, colours
from losmimo_gui.widgets.fields.diagrams import HEIGHT, WIDTH, diagram
from losmimo_gui.wording.shown import shown


@cache
def _picture(name: str, theme: Colours) -> str:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    diagram(name, theme).save(buffer, "PNG")  # type: ignore[call-overload]
    data = bytes(buffer.data().toBase64().data()).decode()
    return f'<img width="{WIDTH}" height="{HEIGHT}" src="data:image/png;base64,{data}">'


def help_html(key: str) -> str:
    field = field_of(key)
    parts = [f"<b>{html.escape(caption(key))}</b><br>{html.escape(shown(field.help))}"]
    if field.diagram:
        parts.append(_picture(field.diagram, colours()))
    if dimension := dimension_of(field.kind):
        parts.append(html.escape(f"Units: {', '.join(dimension.units)}".replace("lambda", "λ")))
    return "".join(f"<p>{part}</p>" for part in parts)


class Tips(QObject):
    """Writes a field's tip when it is asked for, since its diagram takes time and follows the theme."""

    def watch(self, widget: QWidget, key: str) -> None:
        widget.setProperty("field", key)
        widget.setToolTip(shown(field_of(key).help))
        widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(watched, QWidget):
            watched.setToolTip(help_html(watched.property("field")))
        return False
