"""Questions that are fields of a plan yet to be made. Each answer is checked as it is typed."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from losmimo_core import InputError
from losmimo_core.basics.places import split_place
from losmimo_core.basics.units import tidy
from losmimo_core.plan.fields.kinds import LATITUDE
from losmimo_gui.widgets.basics import Label
from losmimo_gui.widgets.fields.editors import LineEditor
from losmimo_gui.widgets.fields.help import Tips
from losmimo_gui.widgets.fields.row import LINES, Row

Question = tuple[str, object]
"""A caption, and the answer that is offered."""


class Unanswered(InputError):
    """An answer that has yet to be given. It is asked for, and is not shown as a fault."""


class Questions(QWidget):
    """`answers` holds each key's value as a plan takes it. One that is not `asked` is out of sight, and left out.

    `whose` names the array that a count of antennas is of. With none, the count is a plain one.
    """

    changed = Signal()

    def __init__(self, title: str, questions: Mapping[str, Question], whose: str = "this end") -> None:
        super().__init__()
        self._whose = whose
        self._answers = {key: answer for key, (_, answer) in questions.items()}
        self._unasked: set[str] = set()
        self._rows: dict[str, Row] = {}
        heading, grid, tips = Label(title), QGridLayout(self), Tips(self)
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnMinimumWidth(1, 130)
        grid.addWidget(heading, 0, 0, 1, 2)
        heading.setVisible(bool(title))
        for number, (key, (caption, answer)) in enumerate(questions.items()):
            row = self._rows[key] = Row(key, caption, partial(self.answer, key), Path.cwd, tips)
            row.place(grid, 1 + LINES * number)
            row.editor.show_value(answer)
            if isinstance(row.editor, LineEditor):
                row.editor.textEdited.connect(partial(self._on_typed, key, row.editor))
        grid.setRowStretch(1 + LINES * len(questions), 1)
        self.mark({})

    @property
    def answers(self) -> dict[str, object]:
        return {key: value for key, value in self._answers.items() if value and key not in self._unasked}

    def ask(self, key: str, is_asked: bool) -> None:
        self._unasked = self._unasked - {key} if is_asked else self._unasked | {key}

    def _on_typed(self, key: str, editor: LineEditor, text: str) -> None:
        self._answers[key] = editor.typed()
        self.changed.emit()

    def answer(self, key: str, value: object) -> None:
        """A place that was pasted whole is shared out between its two fields."""
        values, longitude = {key: value}, key.replace("latitude", "longitude")
        if self._rows[key].field.kind is LATITUDE and (place := split_place(tidy(str(value)))):
            values = dict(zip((key, longitude), place, strict=True))
        for name, each in values.items():
            self._answers[name] = each
            self._rows[name].editor.show_value(each)
        self.changed.emit()

    def mark(self, errors: Mapping[str, InputError]) -> bool:
        """Show what is wrong with the answers here. Return whether anything is."""
        for key, row in self._rows.items():
            error, is_asked = errors.get(key), key not in self._unasked
            if isinstance(error, Unanswered):
                row.show(is_asked, needed=error.reason)
            elif error:
                row.show(is_asked, error.reason)
            else:
                row.show(is_asked)
                self._show_total(row)
        return bool(errors.keys() & self._rows.keys() - self._unasked)

    def _show_total(self, row: Row) -> None:
        """Say what "8 x 8" comes to: it is also how engineers write a link with 8 antennas at each end."""
        if not self._whose or not row.key.endswith(".elements") or row.key not in self.answers:
            return
        try:
            across, up = cast("tuple[int, int]", row.field.kind.parse(self._answers[row.key], None))
        except InputError:
            return  # another answer's fault was found first
        row.remark.setText(f"{across * up} in all at {self._whose}: {across} across, {up} up")
        row.remark.show()
