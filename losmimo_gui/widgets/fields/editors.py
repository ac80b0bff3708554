"""An editor for each kind of field. It shows an entry, and hands what the user chose to `commit`."""

from collections.abc import Callable, Collection
from pathlib import Path

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QStandardItemModel
from PySide6.QtWidgets import QCheckBox, QFileDialog, QLineEdit, QListView, QWidget

from losmimo_core import InputError
from losmimo_core.designs.methods import METHODS
from losmimo_core.plan.fields.bare_numbers import dimension_of, is_bare, unit_in, usual_unit, with_unit
from losmimo_core.plan.fields.kinds import Choice, Switch, as_text
from losmimo_core.plan.files.names import File, Files
from losmimo_core.plan.sections import field_of
from losmimo_core.showing.feet import IMPERIAL_UNITS
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import Combo
from losmimo_gui.widgets.icons import icon_button
from losmimo_gui.wording.names import option_words
from losmimo_gui.wording.shown import in_feet, shown_entry

Commit = Callable[[object], object]


def shown_unit(metric: str) -> str:
    return IMPERIAL_UNITS.get(metric, metric) if in_feet() else metric


class UnitLine(QLineEdit):
    """Shows, in grey at its right, the `unit` that a bare number will take."""

    def __init__(self, unit: str = "") -> None:
        super().__init__()
        self._unit = unit

    @property
    def unit(self) -> str:
        return shown_unit(self._unit)

    def set_unit(self, metric: str) -> None:
        self._unit = metric

    def typed(self) -> str:
        return with_unit(self.text().strip(), self.unit)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        visible, unit = self.text() or self.placeholderText(), self.unit.replace("lambda", "λ")
        needs_unit = is_bare(self.text()) if self.text() else not visible.endswith(unit)
        if unit and needs_unit and self.fontMetrics().horizontalAdvance(f"{visible}  {unit}") < self.width() - 10:
            with QPainter(self) as painter:
                painter.setPen(QColor(colours().faint))
                side = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                painter.drawText(self.rect().adjusted(0, 0, -5, 0), side, unit)


class LineEditor(UnitLine):
    def __init__(self, key: str, commit: Commit) -> None:
        super().__init__()
        self._key, self._field, self._commit = key, field_of(key), commit
        self._dimension = dimension_of(self._field.kind)
        self.editingFinished.connect(self.commit_typed)
        self.show_value(None)

    @property
    def unit(self) -> str:
        return self._unit

    def show_value(self, value: object) -> None:
        field, text = self._field, shown_entry(self._key, value)
        self.show_when_empty(None)
        self.setText(text)
        if not self.hasFocus():
            self.setCursorPosition(0)
        if dimension := self._dimension:
            usual = field.unit or unit_in(field.default, dimension) or usual_unit(dimension)
            kept = self._unit if text else ""  # a slip of the finger must not change the unit
            self._unit = unit_in(text, dimension) or kept or shown_unit(usual)

    def show_when_empty(self, worked_out: str | None) -> None:
        """Show in grey what counts while nothing is typed: a value that is `worked_out`, or else the default."""
        field = self._field
        usual = field.blank if field.default is None else shown_entry(self._key, field.default)
        self.setPlaceholderText(worked_out or usual)

    def commit_typed(self) -> None:
        if self.isModified():
            self.setModified(False)
            self._commit(self.typed())

    def event(self, event: QEvent) -> bool:
        """Undo and redo belong to the plan, unless there is typing here to take back."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and not self.isModified():
            is_control = event.modifiers() & Qt.KeyboardModifier.ControlModifier
            if is_control and event.key() in (Qt.Key.Key_Z, Qt.Key.Key_Y, Qt.Key.Key_E):
                return False
        return super().event(event)


def ask_for_files(parent: QWidget, key: str, folder: Path) -> list[str]:
    """Browse from the plan's `folder` for a field's files. Those that lie in it are named relative to it."""
    field = field_of(key)
    assert isinstance(field.kind, File | Files)
    question = parent.window(), field.label.capitalize(), str(folder), f"{field.kind.filter};;All files (*)"
    if isinstance(field.kind, Files):
        paths = [Path(name) for name in QFileDialog.getOpenFileNames(*question)[0]]
    else:
        paths = [Path(name) for name in QFileDialog.getOpenFileName(*question)[:1] if name]
    return [(path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix() for path in paths]


class FileEditor(LineEditor):
    """Its `browse` button opens in the plan's `folder`."""

    def __init__(self, key: str, commit: Commit, folder: Callable[[], Path]) -> None:
        super().__init__(key, commit)
        self._folder = folder
        self.browse = icon_button("folder-open-outline", f"Browse for the {self._field.label.lower()}…", self._ask)
        self.browse.setObjectName(f"{key}.browse")

    def show_value(self, value: object) -> None:
        super().show_value(value)
        if not self.hasFocus():
            self.end(False)  # of a long path, the file's name says most

    def _ask(self) -> None:
        if names := ask_for_files(self, self._key, self._folder()):
            self._commit(names if isinstance(self._field.kind, Files) else names[0])


class ChoiceEditor(Combo):
    def __init__(self, key: str, commit: Commit) -> None:
        super().__init__()
        self._field = field = field_of(key)
        assert isinstance(field.kind, Choice)
        if field.default is None:
            self.addItem(field.blank.capitalize(), None)
        for option in field.kind.options:
            self.addItem(option_words(key, option), option)
            if key == "design.method":
                self.setItemData(self.count() - 1, METHODS[option].summary, Qt.ItemDataRole.ToolTipRole)
        self.activated.connect(lambda row: commit(self.itemData(row)))

    def offer_only(self, options: Collection[str]) -> None:
        """The present choice stays in the list."""
        view, model = self.view(), self.model()
        assert isinstance(view, QListView)
        assert isinstance(model, QStandardItemModel)
        for row in range(self.count()):
            is_offered = self.itemData(row) in options or row == self.currentIndex()
            view.setRowHidden(row, not is_offered)
            model.item(row).setEnabled(is_offered)  # or the arrow keys would still stop at it

    def showPopup(self) -> None:
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def show_value(self, value: object) -> None:
        value = value or self._field.default
        try:
            self.setCurrentIndex(self.findData(self._field.kind.parse(value, None)) if value else 0)
        except InputError:
            self.setCurrentIndex(-1)


class SwitchEditor(QCheckBox):
    def __init__(self, commit: Commit) -> None:
        super().__init__()
        self.clicked.connect(lambda checked: commit(checked or None))

    def show_value(self, value: object) -> None:
        self.setChecked(as_text(value).lower() in ("true", "yes", "on"))


def editor_for(key: str, commit: Commit, folder: Callable[[], Path]) -> LineEditor | ChoiceEditor | SwitchEditor:
    kind = field_of(key).kind
    if isinstance(kind, Switch):
        return SwitchEditor(commit)
    if isinstance(kind, Choice):
        return ChoiceEditor(key, commit)
    return FileEditor(key, commit, folder) if isinstance(kind, File | Files) else LineEditor(key, commit)
