"""A form for plan keys, built from the fields' declarations."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from losmimo_core.plan.entries import caption
from losmimo_gui.models.session import Session
from losmimo_gui.theme import colours
from losmimo_gui.widgets.basics import Label
from losmimo_gui.widgets.fields.editors import LineEditor
from losmimo_gui.widgets.fields.help import Tips
from losmimo_gui.widgets.fields.row import LINES, Row
from losmimo_gui.wording.shown import in_feet

Offer = Callable[[str], bool | None]
"""Says whether a key is shown. None leaves it to the rule: where it applies, or has a value."""


class Form(QWidget):
    """Rows for `labels`, which maps keys to their captions. `headings` maps keys to the heading that they stand under.

    A field with a fault is always shown. One that has no effect is greyed, and says why.
    """

    def __init__(
        self,
        session: Session,
        labels: Mapping[str, str],
        columns: int = 1,
        offer: Offer = lambda key: None,
        headings: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__()
        self._session, self._offer, self._heading_of = session, offer, headings or {}
        self._states: dict[str, tuple[object, ...]] = {}
        self._values: dict[str, tuple[object, ...]] = {}
        self._headings: dict[str, Label] = {}
        self.shows_headings = False
        self.rows: dict[str, Row] = {}
        grid, tips = QGridLayout(self), Tips(self)
        grid.setContentsMargins(6, 0, 4, 2)
        grid.setVerticalSpacing(3)
        grid.setColumnMinimumWidth(0, 120 if columns == 1 else 0)
        for number, (key, label) in enumerate(labels.items()):
            line = (LINES + 1) * (number // columns)
            if (heading := self._heading_of.get(key)) and heading not in self._headings:
                self._headings[heading] = Label(heading, "accent")
                grid.addWidget(self._headings[heading], line, 0, 1, 2)
            self.rows[key] = Row(key, label, partial(self._commit, key), lambda: session.document.folder, tips)
            self.rows[key].place(grid, line + 1, 2 * (number % columns))
        session.result.state_changed.connect(self.refresh)
        self.refresh()

    def controls(self) -> list[QWidget]:
        return [control for row in self.rows.values() for control in row.controls]

    def commit_typed(self) -> None:
        for row in self.rows.values():
            if isinstance(row.editor, LineEditor):
                row.editor.commit_typed()

    def _commit(self, key: str, value: object) -> None:
        self._values.pop(key, None)
        self._session.document.edit({key: value}, f"change {caption(key)}")
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.LanguageChange, QEvent.Type.PaletteChange):
            self.refresh()

    def refresh(self) -> None:
        faults = faults_of(self._session)
        visible = [key for key, row in self.rows.items() if self._refresh_row(row, faults.get(key, ""))]
        for heading, label in self._headings.items():
            label.setVisible(self.shows_headings and any(self._heading_of.get(key) == heading for key in visible))

    def _refresh_row(self, row: Row, fault: str) -> bool:
        key, document = row.key, self._session.document
        value, plan = document.entries.get(key), document.last_good_plan
        applies, offered = plan is None or plan.applies(key), self._offer(key)
        is_visible = bool(fault) or ((applies or value is not None) if offered is None else offered)
        if self._values.get(key) != (value, in_feet()):  # or a result arriving would wipe what is being typed
            self._values[key] = value, in_feet()
            row.editor.show_value(value)
        idle = "" if applies else f"No effect here. {row.field.idle}".strip()
        if self._states.get(key) != (state := (is_visible, fault, idle, colours(), in_feet())):
            self._states[key] = state
            row.show(is_visible, fault, idle)
        if plan and key.endswith(".elements") and value is None and isinstance(row.editor, LineEditor):
            end = plan.end(key[:2])
            row.editor.setPlaceholderText("required" if end.positions_m is None else f"{end.count}, placed one by one")
        return is_visible


def faults_of(session: Session) -> dict[str, str]:
    """Return what is wrong, by key: a bad value, or the one that stopped the design."""
    problem = session.result.problem
    faults = {key: error.reason for key, error in session.document.errors.items()}
    return faults or ({problem.key: problem.reason} if problem and problem.key else {})
