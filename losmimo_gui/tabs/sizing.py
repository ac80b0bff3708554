"""The fewest antennas for a target, and the trade-off against array size."""

from functools import partial

from PySide6.QtWidgets import QLineEdit

from losmimo_core import Evaluation, InputError, size
from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.units import NUMBER, parse_quantity
from losmimo_core.showing.summary import summary_rows
from losmimo_core.studies.sizing import TradeOff, trade_off
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.study import StudyTab
from losmimo_gui.widgets.basics import Combo, Label, button, configured


class SizingTab(StudyTab):
    def __init__(self, session: Session) -> None:
        super().__init__(
            session, "Find the fewest receive antennas that reach a target, or see what a smaller array gives up."
        )
        self._kind = Combo(("effective rank", "capacity (bit/s/Hz)"), "target kind")
        self._target = configured(
            QLineEdit(placeholderText="such as 15"), objectName="target", accessibleName="Target", maximumWidth=90
        )
        self._target.returnPressed.connect(self._find)
        self._adopt = button("Adopt", lambda: self._take(self.outcome))
        self._adopt.setEnabled(False)
        for widget in (
            Label("Reach"),
            self._kind,
            self._target,
            button("Find the fewest antennas", self._find),
            self._adopt,
        ):
            self.controls.addWidget(widget)
        self.controls.addStretch(1)
        self.controls.addWidget(button("Plot against array size", self.start_as_set))
        self.figures.view(0).picked.connect(self._on_pick)

    def _find(self) -> None:
        try:
            target = parse_quantity(self._target.text(), NUMBER)
        except InputError as error:
            self.say(say("The target: {}", error), "error")
            return
        rank, capacity = (None, target) if self._kind.currentIndex() else (target, None)
        if plan := self.valid_plan():
            self.run(partial(size, plan, rank, capacity, None))

    def start_as_set(self) -> None:
        if plan := self.valid_plan():
            self.run(partial(trade_off, plan))

    def expire(self) -> None:
        self._adopt.setEnabled(False)
        super().expire()

    def display(self, outcome: Evaluation | TradeOff) -> None:
        self._adopt.setEnabled(isinstance(outcome, Evaluation))
        if isinstance(outcome, Evaluation):
            self.figures.show_figures(Table("", ("Figure", "Value"), summary_rows(outcome)))
            self.say(
                say(
                    "{} receive antennas reach the target, by {}.",
                    len(outcome.layout.rx),
                    MethodName(outcome.layout.method),
                )
            )
        else:
            self.figures.show_figures(outcome.chart())
            gaps = sum(result is None for result in outcome.results)
            note = f" At {gaps} sizes the antennas, or the pinned ones, do not fit." if gaps else ""
            self.say(f"{'Computing…' if self.runner.is_busy else 'Click a point to adopt it.'}{note}", "faint")

    def _on_pick(self, number: int) -> None:
        if isinstance(self.outcome, TradeOff):
            self._take(self.outcome.results[number])

    def _take(self, result: Evaluation | None) -> None:
        if self.is_current and isinstance(result, Evaluation):
            self.adopt(result.plan, result.layout, "adopt a size")
