"""The 3D view with its buttons."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QToolButton, QWidget

from losmimo_core.showing.places import short_site_name
from losmimo_core.world.ends import END_TITLES
from losmimo_gui.models.session import Session
from losmimo_gui.scene.camera import PRESETS
from losmimo_gui.scene.site_view import MEASURE, SiteView
from losmimo_gui.widgets.basics import ACROSS, DOWN, WrappingRow, box, configured, plain_tip

_TOOLS = {
    MEASURE: ("Measure", "Click two points to read their distance"),
    "tx": ("Mount Tx", "Click a wall or the ceiling to mount the transmitter there"),
    "rx": ("Mount Rx", "Click a wall or the ceiling to mount the receiver there"),
}


class ScenePane(QWidget):
    """The 3D view over its buttons."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.view = SiteView(session)
        actions = {name: (partial(self.view.look_from, name), f"{name} view") for name in PRESETS}
        subjects = {
            "Fit": ("", "Show the whole link"),
            "Tx": ("tx", "Zoom to the transmitter"),
            "Rx": ("rx", "Zoom to the receiver"),
        }
        actions |= {name: (partial(self.view.fit, subject), tip) for name, (subject, tip) in subjects.items()}
        row = box(ACROSS)
        row.setSpacing(2)
        self._views: dict[str, QToolButton] = {}
        for name, (action, tip) in actions.items():
            tool = configured(QToolButton(autoRaise=True), text=name, objectName=f"view.{name}", toolTip=tip)
            tool.clicked.connect(lambda _=False, action=action: action())
            row.addWidget(tool)
            self._views[name] = tool
        self._tools = {name: self._tool_button(name, *words) for name, words in _TOOLS.items()}
        perspective = configured(
            QCheckBox("Perspective"), objectName="view.perspective", checked=True, toolTip="Off: an orthographic view"
        )
        perspective.toggled.connect(self.view.set_perspective)
        self._shorten = configured(QCheckBox("Shorten range"), objectName="view.shorten", checked=True)
        self._shorten.setToolTip("Draw a long link shorter than it is. The arrays keep their true size.")
        self._shorten.toggled.connect(self.view.set_shortened)
        self.view.staged.connect(self._refresh)
        self.view.tool_changed.connect(self._refresh)
        options = box(ACROSS, *self._tools.values(), perspective, self._shorten)
        options.setSpacing(2)
        box(DOWN, (self.view, 1), WrappingRow(row, options), parent=self).setSpacing(1)
        self._refresh()

    def _tool_button(self, name: str, text: str, tip: str) -> QToolButton:
        tool = configured(QToolButton(autoRaise=True), text=text, objectName=f"view.tool.{name}", toolTip=tip)
        tool.setCheckable(True)
        tool.clicked.connect(lambda is_on: self.view.set_tool(name if is_on else ""))
        return tool

    def _refresh(self) -> None:
        stage = self.view.stage
        is_indoors = bool(stage and stage.is_indoors)
        self._shorten.setEnabled(bool(stage and stage.can_shorten))
        self._shorten.setVisible(not is_indoors)
        for end, title in END_TITLES.items():
            site = short_site_name(stage.result, end) if stage and stage.result.world.hop else f"the {title}"
            self._views[end.capitalize()].setToolTip(plain_tip(f"Zoom to {site}"))
        for name, tool in self._tools.items():
            tool.setChecked(name == self.view.tool)
            tool.setVisible(name == MEASURE or bool(stage and is_indoors and name in stage.standing))
