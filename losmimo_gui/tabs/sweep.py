"""Sweeps of one or two keys."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QLineEdit, QMenu, QPushButton, QWidget

from losmimo_core import PlannerError
from losmimo_core.basics.messages import Typed, say
from losmimo_core.designs.methods import METHODS
from losmimo_core.files.atomic import write_file
from losmimo_core.files.tables import csv_bytes
from losmimo_core.plan.entries import caption
from losmimo_core.plan.fields.bare_numbers import dimension_of, unit_in
from losmimo_core.plan.sections import field_of
from losmimo_core.studies.sweeps.axis import SWEEPABLE_KEYS, keys_by_use, suggested_range
from losmimo_core.studies.sweeps.result import SWEEP_FIGURES, ZONE_FIGURES, Sweep
from losmimo_core.studies.sweeps.run import sweep
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.study import StudyTab
from losmimo_gui.threads import off_thread
from losmimo_gui.widgets.basics import (
    ACROSS,
    DOWN,
    STRETCH,
    Combo,
    Label,
    ask_save_path,
    box,
    button,
    configured,
    show_error,
)
from losmimo_gui.widgets.fields.editors import UnitLine
from losmimo_gui.wording.shown import (
    shown,
)

_NO_KEY = "(nothing else)"
_KEYS = {caption(key): key for key in SWEEPABLE_KEYS}


class _Range(QWidget):
    def __init__(self, session: Session, name: str, keys: list[str]) -> None:
        super().__init__()
        self._session = session
        self.key = Combo(keys, f"{name}.key")
        self._values = [
            configured(UnitLine(), objectName=f"{name}.{part}", accessibleName=part)
            for part in ("start", "stop", "count")
        ]
        self._values[2].setMaximumWidth(42)
        self._span = QWidget()
        start, stop, count = self._values
        box(ACROSS, start, Label("to"), stop, Label("in"), count, parent=self._span)
        box(DOWN, self.key, self._span, parent=self).setSpacing(2)
        self.key.currentTextChanged.connect(self.suggest)

    def offer(self, keys: list[str]) -> None:
        """List the keys in this order, and keep the choice."""
        chosen, blank = self.key.currentText(), [_NO_KEY] if self.key.itemText(0) == _NO_KEY else []
        with QSignalBlocker(self.key):
            self.key.clear()
            self.key.addItems([*blank, *map(caption, keys)])
            self.key.setCurrentText(chosen)
        self.suggest()

    def suggest(self) -> None:
        plan, key = self._session.document.plan, _KEYS.get(self.key.currentText())
        self._span.setVisible(key is not None)
        if plan and key:
            dimension = dimension_of(field_of(key).kind)
            for line, text in zip(self._values, suggested_range(key, plan), strict=False):
                line.setText(shown(Typed(text, key, text)))
                line.set_unit((dimension and unit_in(text, dimension)) or "")
            self._values[2].setText("21")

    def vary(self) -> list[str]:
        key = _KEYS.get(self.key.currentText())
        return [] if key is None else [f"{key}={':'.join(line.typed() for line in self._values)}"]


class SweepTab(StudyTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Choose what to vary and its range, then Run. A second choice makes a map.")
        self._ranges = [
            _Range(session, "first", list(_KEYS)),
            _Range(session, "second", [_NO_KEY, *_KEYS]),
        ]
        self._ranges[0].key.setCurrentText(caption("link.distance"))
        self._frozen = configured(
            QCheckBox("Freeze the layout"),
            objectName="frozen",
            toolTip="Keep the present layout, to see what a change costs it.",
        )
        self._methods = QMenu(self)
        for name in METHODS:
            action = self._methods.addAction(METHODS[name].title)
            action.setData(name)
            action.setCheckable(True)
        methods = configured(
            QPushButton("Methods"),
            objectName="methods",
            toolTip="A curve for each ticked method. With none, the plan's own.",
        )
        methods.setMenu(self._methods)
        self._names = list(SWEEP_FIGURES)
        self._figure = Combo(SWEEP_FIGURES.values(), "figure")
        self._figure.activated.connect(self.redisplay)
        settings = QWidget()
        settings.setFixedWidth(270)
        buttons = box(
            ACROSS,
            button("Run", self.start_as_set),
            button("Save all…", self._save, "Every figure at every point, as CSV"),
        )
        box(
            DOWN, *self._ranges, box(ACROSS, self._frozen, methods), self._figure, buttons, STRETCH, parent=settings
        ).setSpacing(3)
        self.put_beside(settings)
        signals = [
            self._frozen.toggled,
            self._methods.triggered,
            *(each.key.currentTextChanged for each in self._ranges),
        ]
        for signal in [*signals, *(line.textEdited for line in settings.findChildren(QLineEdit))]:
            signal.connect(lambda: self.outdate("Out of date: press Run."))
        session.document.replaced.connect(self._on_replaced)
        session.document.changed.connect(self._suggest_once)
        self._needs_ranges = True
        self._suggest_once()

    def _on_replaced(self) -> None:
        self._needs_ranges = True

    def _offer_figures(self, has_zone: bool) -> None:
        if (names := list(ZONE_FIGURES if has_zone else SWEEP_FIGURES)) != self._names:
            self._names, self._needs_ranges = names, True
            self._figure.clear()
            self._figure.addItems([SWEEP_FIGURES[name] for name in names])

    def _suggest_once(self) -> None:
        if plan := self.session.document.plan:
            self._offer_figures(plan.has_zone)
        if self._needs_ranges and self.session.document.plan:
            self._needs_ranges = False
            for each in self._ranges:
                each.offer(keys_by_use(self.session.document.plan))
            first = self._ranges[0].key
            if _KEYS[first.currentText()] in self.session.document.plan.derived or self.session.document.plan.has_zone:
                first.setCurrentIndex(0)

    def start_as_set(self) -> None:
        vary, frozen = [text for each in self._ranges for text in each.vary()], self._frozen.isChecked()
        methods = [action.data() for action in self._methods.actions() if action.isChecked()]
        if plan := self.valid_plan():
            self.run(partial(sweep, plan, vary, frozen, methods, self.session.scheduler))

    def display(self, outcome: Sweep) -> None:
        self.figures.show_figures(*outcome.plots(self._names[self._figure.currentIndex()]))
        gaps = outcome.reasons[outcome.reasons != ""]
        if len(gaps):
            self.say(say("{} points have no design. The first: {}", len(gaps), gaps[0]), "warning")
        elif not outcome.is_complete and not self.runner.is_busy:
            self.say(f"Cancelled after {outcome.done.sum()} of {outcome.done.size} points.", "warning")

    def _save(self) -> None:
        try:
            if not self.is_current:
                raise PlannerError("Run the sweep for the present plan first.")
            if path := ask_save_path(self, "Save the sweep", Path("sweep.csv")):
                outcome = self.outcome
                off_thread(lambda: write_file(path, csv_bytes(outcome.table())))
        except PlannerError as error:
            show_error(self, error)
