"""The parameter panel: every plan field, in sections that fold."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QToolButton, QWidget

from losmimo_core.plan.entries import caption
from losmimo_core.plan.lists import items_in
from losmimo_core.plan.sections import ENDS, FIELDS, LISTS
from losmimo_gui.models.session import Session
from losmimo_gui.panels.items import ItemForm
from losmimo_gui.widgets.basics import DOWN, STRETCH, box, configured
from losmimo_gui.widgets.form import Form, faults_of

_TITLES = {
    "link": "Link",
    "tx": "Transmitter",
    "rx": "Receiver",
    "design": "Method",
    "radio": "Radio",
    "limits": "Mounting limits",
    "budget": "Link budget",
    "elements": "Antenna elements",
    "environment": "Gas and rain",
    "reflections": "Ground and walls",
    "room": "Room",
    "site": "Site on the map",
    "terrain": "Terrain and refraction",
    **{table: item.title for table, item in LISTS.items()},
    "project": "Name and notes",
}
_ALWAYS_OPEN = ("link", "tx", "rx", "design", "radio")


def _labels(group: str) -> dict[str, str]:
    labels = {}
    for key, field in FIELDS.items():
        table = key.partition(".")[0]
        if (field.group or table) == group and not key.endswith("positions_m"):
            labels[key] = caption(key) if field.group else field.label
    return dict(sorted(labels.items(), key=lambda item: group == "budget" and item[0][:2] in ENDS))


class _Section(QWidget):
    """Its form is built when it is first opened, which keeps the start quick."""

    def __init__(self, session: Session, group: str) -> None:
        super().__init__()
        self._group = group
        self._session, self._title, self._labels = session, _TITLES[group], _labels(group)
        self._form: QWidget | None = None
        self._header = configured(
            QToolButton(autoRaise=True, arrowType=Qt.ArrowType.RightArrow), objectName=f"section.{group}"
        )
        self._header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._header.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        font = self._header.font()
        font.setBold(True)
        self._header.setFont(font)
        self._header.clicked.connect(lambda: self._set_open(self._form is None or self._form.isHidden()))
        self._column = box(DOWN, self._header, parent=self)
        self._column.setSpacing(0)
        self._counts_entries = group not in (*_ALWAYS_OPEN, "project")
        session.result.state_changed.connect(self._refresh)
        self._set_open(group in _ALWAYS_OPEN)
        self._refresh()

    def _set_open(self, is_open: bool) -> None:
        if is_open and self._form is None:
            is_list = self._group in LISTS
            self._form = ItemForm(self._session, self._group) if is_list else Form(self._session, self._labels)
            self._column.addWidget(self._form)
            previous: QWidget = self._header
            for key in self._labels:  # or the Tab key would reach a late form last
                if editor := self._form.findChild(QWidget, key):
                    if self.window() is not self:
                        QWidget.setTabOrder(previous, editor)
                    previous = editor
        if self._form:
            self._form.setVisible(is_open)
        self._header.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)

    def _refresh(self) -> None:
        entries, faults = self._session.document.entries, faults_of(self._session)
        given = len(items_in(entries, self._group) if self._group in LISTS else self._labels.keys() & entries.keys())
        self._header.setText(
            f"{self._title}  ({f'{given} set' if given else 'off'})" if self._counts_entries else self._title
        )
        if self._labels.keys() & faults.keys() or (self._group in LISTS and items_in(faults, self._group)):
            self._set_open(True)


class ParameterPanel(QScrollArea):
    def __init__(self, session: Session) -> None:
        super().__init__(widgetResizable=True)
        configured(self, frameShape=QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        content = QWidget()
        box(DOWN, *(_Section(session, group) for group in _TITLES), STRETCH, parent=content, margin=2).setSpacing(0)
        self.setWidget(content)
        self.setMinimumWidth(280)
