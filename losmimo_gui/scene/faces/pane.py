"""Both face views, over the buttons that draw on them."""

from functools import partial

from PySide6.QtWidgets import QToolButton, QWidget

from losmimo_core.plan.sections import ENDS
from losmimo_gui.models.session import Session
from losmimo_gui.models.shaper import KEEP_OUT, OUTLINE
from losmimo_gui.scene.faces.surface_view import SurfaceView
from losmimo_gui.scene.faces.view import FaceView
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, box, configured

_TOOLS = {
    KEEP_OUT: ("Draw keep-out", "Drag a rectangle on either face, where no antenna may stand (K)"),
    OUTLINE: ("Draw outline", "Click the corners of the mounting area on either face (O)"),
}


class FacePane(QWidget):
    """Wide arrays lie one above the other, and tall ones and towers side by side."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._tool = session, ""
        self.views = {end: FaceView(session, end) for end in ENDS}
        self.surface = SurfaceView(session)
        self._box = box(DOWN, (self.surface, 1), *((view, 1) for view in self.views.values()))
        self._buttons = {tool: self._button(tool, *words) for tool, words in _TOOLS.items()}
        row = box(ACROSS, self.surface.chooser, *self._buttons.values(), STRETCH)
        row.setSpacing(2)
        box(DOWN, (self._box, 1), row, parent=self).setSpacing(1)
        self._show_surfaces(False)
        session.result.evaluated.connect(self._arrange)
        for view in self.views.values():
            view.shaper.changed.connect(partial(self._follow, view))

    def _button(self, tool: str, text: str, tip: str) -> QToolButton:
        made = configured(QToolButton(autoRaise=True), text=text, objectName=f"face.tool.{tool}", toolTip=tip)
        made.setCheckable(True)
        made.clicked.connect(lambda is_on: self._take_up(tool if is_on else ""))
        return made

    def _take_up(self, tool: str) -> None:
        self.views["rx"].shaper.set_tool(tool)
        self.views["rx"].setFocus()

    def _follow(self, changed: FaceView) -> None:
        """Both faces hold the same tool, and only one has a shape chosen."""
        (other,) = (view for view in self.views.values() if view is not changed)
        if changed.shaper.tool != self._tool:
            self._tool = changed.shaper.tool
            other.shaper.set_tool(self._tool)
        elif changed.shaper.chosen and other.shaper.chosen:
            other.shaper.choose(None)
        for tool, button in self._buttons.items():
            button.setChecked(tool == self._tool)

    def _show_surfaces(self, is_on_surfaces: bool) -> None:
        """Such an end has no one face, and its keep-outs are drawn on the floor plan."""
        for widget in (self.surface, self.surface.chooser):
            widget.setVisible(is_on_surfaces)
        for other in (self.views["tx"], *self._buttons.values()):
            other.setHidden(is_on_surfaces)

    def _arrange(self) -> None:
        result = self._session.result.evaluation
        if (is_on_surfaces := bool(result and result.world.tx.surfaces)) == self.surface.isHidden():
            self._show_surfaces(is_on_surfaces)
        if is_on_surfaces:
            self._box.setDirection(ACROSS)
        elif result and not any(view.pressed_at or view.shaper.is_active for view in self.views.values()):
            are_wide = all(array.size[0] >= 5 * array.size[1] for array in result.layout.arrays)
            self._box.setDirection(DOWN if are_wide and not result.world.hop else ACROSS)
