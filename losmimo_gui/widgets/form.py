"""A form for plan keys, built from the fields' declarations."""

import html
from collections.abc import Mapping

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPalette
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QSizePolicy, QWidget

from losmimo_core import Plan
from losmimo_core.designs.methods import METHODS
from losmimo_core.plan.entries import shown_value
from losmimo_core.plan.kinds import Choice, Pair, Quantity, Rectangles, Switch, Text, as_text
from losmimo_core.plan.outline import Corners
from losmimo_core.plan.sections import field_of
from losmimo_gui.models.session import Session
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import Combo, Label


def _tooltip(key: str) -> str:
    field = field_of(key)
    kind = field.kind.item if isinstance(field.kind, Pair) else field.kind
    units = ", ".join(filter(None, kind.dimension.units)) if isinstance(kind, Quantity) else ""
    lines = [field.help, *([f"Units: {units}"] if units else []), f"In a plan file: {key}"]
    return "".join(f"<p>{html.escape(line)}</p>" for line in lines)


class _Line(QLineEdit):
    """Undo and redo belong to the plan, unless there is typing here to take back."""

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and not self.isModified():
            is_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            if is_control and event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y, Qt.Key.Key_E):
                return False
        return super().event(event)


class _Row:
    """One key's label, its editor, and the place for what is wrong with it."""

    def __init__(self, key: str, label: str, session: Session) -> None:
        self._key, self._field, self._session = key, field_of(key), session
        self.label, self.fault = Label(label), Label(tone="error", wrap=True)
        self.fault.setObjectName(f"{key}.fault")
        self.editor = self._make_editor()
        self.editor.setObjectName(key)
        self.editor.setAccessibleName(label)
        self.editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.label.setBuddy(self.editor)
        self.label.setToolTip(_tooltip(key))
        self.editor.setToolTip(self.label.toolTip())
        self._shown: tuple[object, ...] = ()

    def _make_editor(self) -> QWidget:
        field = self._field
        if isinstance(field.kind, Switch):
            check = QCheckBox()
            check.clicked.connect(lambda checked: self._commit(checked or None))
            return check
        if isinstance(field.kind, Choice):
            combo = Combo([*([field.blank] if field.default is None else []), *field.kind.options])
            for row in range(combo.count() if self._key == "design.method" else 0):
                combo.setItemData(row, METHODS[combo.itemText(row)].summary, Qt.ItemDataRole.ToolTipRole)
            combo.activated.connect(
                lambda row: self._commit(None if field.default is None and not row else combo.itemText(row))
            )
            return combo
        line = _Line(placeholderText=field.blank if field.default is None else shown_value(self._key, field.default))
        line.editingFinished.connect(self.commit_typed)
        return line

    def commit_typed(self) -> None:
        if isinstance(self.editor, QLineEdit) and self.editor.isModified():
            self.editor.setModified(False)
            self._shown = ()
            self._commit(self.editor.text().strip())

    def _commit(self, value: object) -> None:
        self._session.document.edit({self._key: value}, f"change {self._key}")

    def refresh(self, plan: Plan | None, fault: str) -> None:
        value = self._session.document.entries.get(self._key)
        is_set_here = value is not None and not self._key.startswith("design.")  # a method's keys leave with it
        is_visible = bool(fault) or is_set_here or (plan.applies(self._key) if plan else True)
        placed = plan.end(self._key[:2]).count if plan and self._key.endswith(".elements") and value is None else 0
        if self._shown != (state := (value, fault, is_visible, placed)):
            if self._shown[:1] != (value,):  # or a result arriving would wipe what is being typed
                self._show_value(value)
            self._shown = state
            for widget in (self.label, self.editor):
                widget.setVisible(is_visible)
            self._show_fault(fault)
            if placed and isinstance(self.editor, QLineEdit):
                self.editor.setPlaceholderText(f"{placed}, placed one by one")

    def _show_value(self, value: object) -> None:
        if isinstance(self.editor, QCheckBox):
            self.editor.setChecked(as_text(value).lower() in ("true", "yes", "on"))
        elif isinstance(self.editor, Combo):
            self.editor.setCurrentIndex(max(self.editor.findText(as_text(value or self._field.default)), -bool(value)))
        elif isinstance(self.editor, QLineEdit):
            self.editor.setText(shown_value(self._key, value))
            if not self.editor.hasFocus():
                self.editor.setCursorPosition(0)

    def _show_fault(self, fault: str) -> None:
        self.fault.setText(fault[:1].upper() + fault[1:])
        self.fault.setVisible(bool(fault))
        palette = QPalette()
        if fault:
            tint = QColor(colours().error)
            tint.setAlpha(60)
            palette.setColor(QPalette.ColorRole.Base, tint)
        self.editor.setPalette(palette)


class Form(QWidget):
    """Rows for `labels`, which maps keys to their captions. Only those that apply to the plan are shown."""

    def __init__(self, session: Session, labels: Mapping[str, str], columns: int = 1) -> None:
        super().__init__()
        self._session, self._plan = session, session.document.plan
        self._rows = {key: _Row(key, label, session) for key, label in labels.items()}
        grid = QGridLayout(self)
        grid.setContentsMargins(6, 0, 4, 4)
        grid.setVerticalSpacing(3)
        for number, (key, row) in enumerate(self._rows.items()):
            line, column = 3 * (number // columns), 2 * (number % columns)
            is_long = isinstance(field_of(key).kind, Corners | Rectangles | Text)  # under their label, at full width
            grid.addWidget(row.label, line, column)
            grid.addWidget(row.editor, line + is_long, column + 1 - is_long, 1, 1 + is_long)
            grid.addWidget(row.fault, line + 2, column, 1, 2)
            grid.setColumnStretch(column + 1, 1)
            grid.setColumnMinimumWidth(column, 120 if columns == 1 else 0)
        session.result.state_changed.connect(self._refresh)
        self._refresh()

    def commit_typed(self) -> None:
        for row in self._rows.values():
            row.commit_typed()

    def _refresh(self) -> None:
        self._plan = self._session.document.plan or self._plan
        faults = faults_of(self._session)
        for key, row in self._rows.items():
            row.refresh(self._plan, faults.get(key, ""))


def faults_of(session: Session) -> dict[str, str]:
    """Return what is wrong, by key: a bad value, or the one that stopped the design."""
    problem = session.result.problem
    faults = {key: error.reason for key, error in session.document.errors.items()}
    return faults or ({problem.key: problem.reason} if problem and problem.key else {})
