"""The headline figures, whether they are current, and the warnings with their fixes."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QWidget

from losmimo_core import Evaluation
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.units import format_bit_rate, format_length
from losmimo_core.evaluation.modem import has_modem_limits
from losmimo_core.plan.entries import caption
from losmimo_core.plan.sections import FIELDS
from losmimo_core.showing.summary import summary_rows
from losmimo_gui.models.result import State
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, box, button, configured
from losmimo_gui.widgets.veil import set_out_of_date

_STATES = {
    State.CURRENT: ("", "ink"),
    State.STOPPED: ("Stopped: best so far", "warning"),
    State.SEARCHING: ("Searching: best so far", "warning"),
    State.COMPUTING: ("Computing…", "faint"),
    State.STALE: ("Out of date", "error"),
}
_GAP = 24
_FIGURE_COUNT = 8
_MOST_NOTICE_HEIGHT = 76


def _figures(result: Evaluation) -> list[tuple[str, str]]:
    layout = result.layout
    gap, end = result.closest_designed_pair
    chosen = "chosen by auto" if result.plan.design.method == "auto" else "method"
    rate = "modem throughput" if has_modem_limits(result.world.radio) else "Shannon's limit"
    return [
        (f"{result.effective_rank:.2f} of {result.max_rank}", "effective rank"),
        *([(f"{result.worst_case.effective_rank:.2f}", "worst rank in range")] if result.worst_case else []),
        (f"{result.capacity_bps_hz:.1f}", "bit/s/Hz"),
        *([] if result.throughput_bps is None else [(format_bit_rate(result.throughput_bps), rate)]),
        (format_length(max(layout.tx.size), 3), "Tx size"),
        (format_length(max(layout.rx.size), 3), "Rx size"),
        *([(format_length(gap, 3), f"closest {end.capitalize()} pair")] if max(map(len, layout.arrays)) > 1 else []),
        (layout.method, chosen),
    ]


class Headline(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.values = [Label() for _ in range(_FIGURE_COUNT)]
        self._captions = [Label(tone="faint") for _ in self.values]
        self.state = Label()
        for label in (*self.values, self.state):
            font = label.font()
            font.setBold(True)
            font.setPointSizeF(font.pointSizeF() * (1.1 if label is self.state else 1.35))
            label.setFont(font)
        self._figures = QWidget()
        self._figures.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        pairs = [box(DOWN, *pair) for pair in zip(self.values, self._captions, strict=True)]
        for pair in pairs:
            pair.setSpacing(0)
        box(ACROSS, *pairs, STRETCH, parent=self._figures).setSpacing(_GAP)
        self._notices = configured(QScrollArea(widgetResizable=True), frameShape=QFrame.Shape.NoFrame, visible=False)
        self._notices.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.notices: list[tuple[str, str, Fix | None]] = []
        box(DOWN, box(ACROSS, (self._figures, 1), self.state), self._notices, parent=self, margin=4)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        session.result.evaluated.connect(self._show_figures)
        session.result.state_changed.connect(self._show_state)

    def _show_figures(self) -> None:
        result = self._session.result.evaluation
        figures = _figures(result) if result else [("–", "effective rank")]
        for number, labels in enumerate(zip(self.values, self._captions, strict=True)):
            for label, text in zip(labels, figures[number] if number < len(figures) else ("", ""), strict=True):
                label.setText(text)
        self._figures.setToolTip(
            "\n".join(f"{label}: {text}" for label, text in summary_rows(result)) if result else ""
        )

    def _fit_figures(self) -> None:
        """In a narrow window the last figures give way, so that none is cut short. The tip still has them all."""
        room = self.width() - self.state.sizeHint().width() - _GAP
        for labels in zip(self.values, self._captions, strict=True):
            room -= max(label.sizeHint().width() for label in labels)
            for label in labels:
                label.setVisible(room >= 0)
            room -= _GAP

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_figures()

    def _show_state(self) -> None:
        result = self._session.result
        self.state.setText(_STATES[result.state][0])
        self.state.set_tone(_STATES[result.state][1])
        self._fit_figures()
        set_out_of_date(self._figures, result.is_out_of_date)
        if result.problem:
            key, reason = result.problem.key, result.problem.reason
            text = f"{caption(key)}: {reason}" if key and key in FIELDS else str(result.problem)
            self._show_notices([(f"✕  {text}", "error", result.problem.fix)])
        elif result.state is not State.COMPUTING:
            warnings = result.evaluation.warnings if result.evaluation else ()
            self._show_notices([(f"⚠  {advice.message}", "warning", advice.fix) for advice in warnings])
        self._notices.setEnabled(result.state is not State.COMPUTING)

    def _show_notices(self, notices: list[tuple[str, str, Fix | None]]) -> None:
        if notices == self.notices:
            return
        self.notices, content = notices, QWidget()
        column = box(DOWN, parent=content)
        column.setSpacing(1)
        for text, tone, fix in notices:
            fixes = (
                [button(fix.label, partial(self._session.document.edit, fix.changes, fix.label.lower()))] if fix else []
            )
            column.addLayout(box(ACROSS, (Label(text, tone, wrap=True), 1), *fixes))
        if old := self._notices.takeWidget():
            old.setParent(self)  # its button may be the one that was just clicked
            old.deleteLater()
        self._notices.setWidget(content)
        self._notices.setFixedHeight(
            min(max(column.heightForWidth(max(self.width() - 30, 600)), 26), _MOST_NOTICE_HEIGHT)
        )
        self._notices.setVisible(bool(notices))
