"""One field in a form."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QBoxLayout, QGridLayout, QSizePolicy, QWidget

from losmimo_core.plan.fields.kinds import Choice
from losmimo_core.plan.files.names import Files
from losmimo_core.plan.sections import field_of
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import ACROSS, Label, box
from losmimo_gui.widgets.fields.editors import ChoiceEditor, Commit, FileEditor, LineEditor, SwitchEditor, editor_for
from losmimo_gui.widgets.fields.help import Tips
from losmimo_gui.widgets.fields.surfaces import SURFACES, SurfacesEditor
from losmimo_gui.widgets.fields.table import TableEditor, is_a_table
from losmimo_gui.wording.shown import shown

LINES = 3
"""Of the grid: for the label, for an editor that stands under it, and for the remark."""
_LONGEST_SHORT_OPTION = 24


def _is_long(key: str) -> bool:
    field = field_of(key)
    if isinstance(field.kind, Choice):
        return max(map(len, field.words.values()), default=0) > _LONGEST_SHORT_OPTION
    if key in ("tx.position", "rx.position") or key.endswith(".centre"):  # or the height would be cut off
        return True
    return is_a_table(key) or isinstance(field.kind, Files) or key.startswith("project.")


def _editor(
    key: str, commit: Commit, folder: Callable[[], Path]
) -> TableEditor | LineEditor | ChoiceEditor | SwitchEditor:
    if key == SURFACES:
        return SurfacesEditor(commit)
    return TableEditor(key, commit) if is_a_table(key) else editor_for(key, commit, folder)


class Row:
    """A label, its editor, and a remark under them: what is wrong, or why the field has no effect."""

    def __init__(self, key: str, label: str, commit: Commit, folder: Callable[[], Path], tips: Tips) -> None:
        self.key, self.field = key, field_of(key)
        self.label, self.remark = Label(label), Label(tone="error", wrap=True)
        self.remark.setObjectName(f"{key}.fault")
        self.editor = _editor(key, commit, folder)
        self.editor.setObjectName(key)
        self.editor.setAccessibleName(label)
        self.editor.setAccessibleDescription(self.field.help)
        self.editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.label.setBuddy(self.editor)
        self.controls: list[QWidget] = [self.editor]
        if isinstance(self.editor, FileEditor | SurfacesEditor):
            self.controls.append(self.editor.browse)
        for widget in (self.label, self.editor):
            tips.watch(widget, key)

    def tab_stops(self) -> list[QWidget]:
        return self.editor.controls if isinstance(self.editor, TableEditor) else self.controls

    def laid_out(self) -> QBoxLayout:
        controls = box(ACROSS, (self.editor, 1), *self.controls[1:])
        controls.setSpacing(1)
        return controls

    def place(self, grid: QGridLayout, line: int, column: int = 0) -> None:
        is_long = _is_long(self.key)  # under its label, at full width
        controls = self.laid_out()
        grid.addWidget(self.label, line, column, 1, 1 + is_long)
        grid.addLayout(controls, line + is_long, column + 1 - is_long, 1, 1 + is_long)
        grid.addWidget(self.remark, line + 2, column, 1, 2)
        grid.setColumnStretch(column + 1, 1)

    def show(self, is_visible: bool, fault: str = "", idle: str = "", needed: str = "", says_why: bool = True) -> None:
        """`needed` asks for a value, and is no fault. An `idle` field is grey, with the reason if it `says_why`."""
        idle = "" if needed else idle
        remark = shown(fault or needed or (idle if says_why else ""))
        for widget in (self.label, *self.controls):
            widget.setVisible(is_visible)
        self.remark.setVisible(is_visible and bool(remark))
        self.remark.setText(remark[:1].upper() + remark[1:])
        self.remark.set_tone("error" if fault else "accent" if needed else "faint")
        self.label.set_tone("faint" if idle else "ink")
        palette = QPalette()
        if fault or needed:
            tint = QColor(colours().error if fault else colours().accent)
            tint.setAlpha(60 if fault else 35)
            palette.setColor(QPalette.ColorRole.Base, tint)
        elif idle:
            for role in (QPalette.ColorRole.Text, QPalette.ColorRole.ButtonText):
                palette.setColor(role, QColor(colours().faint))
            palette.setColor(QPalette.ColorRole.Base, QColor(colours().window))
        self.editor.setPalette(palette)
