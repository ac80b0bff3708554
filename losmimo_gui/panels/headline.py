"""The headline figures, whether they are current, and the warnings with their fixes."""

from functools import partial
from itertools import accumulate

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QMessageBox, QScrollArea, QSizePolicy, QToolButton, QWidget

from losmimo_core import Evaluation
from losmimo_core.basics.errors import Fix
from losmimo_core.basics.messages import join, say
from losmimo_core.pipeline.fixes import replaced_by
from losmimo_core.showing.as_built import as_built_meaning
from losmimo_core.showing.headline import efficiency_figures, one_rate_figures, rank_figure
from losmimo_core.showing.places import short_site_name, tower_figures
from losmimo_core.showing.summary import shown_warnings, summary_rows
from losmimo_core.showing.zone import zone_headline, zone_remark
from losmimo_gui.models.result import State
from losmimo_gui.models.session import Session
from losmimo_gui.widgets.basics import (
    ACROSS,
    DOWN,
    STRETCH,
    ElidedLabel,
    Label,
    box,
    button,
    configured,
    message_box,
    plain_tip,
)
from losmimo_gui.widgets.climate import GET_MAPS, ask_for_maps, has_places
from losmimo_gui.widgets.form import still_needed
from losmimo_gui.widgets.veil import set_out_of_date
from losmimo_gui.wording.names import method_name
from losmimo_gui.wording.shown import (
    shown,
    shown_length,
)

_STATES = {
    State.CURRENT: ("", "ink"),
    State.STOPPED: ("Stopped: best so far", "warning"),
    State.SEARCHING: ("Provisional: best so far", "warning"),
    State.COMPUTING: ("Computing…", "faint"),
    State.STALE: ("Out of date", "error"),
}
_GAP = 24
_FIGURE_COUNT = 9
_LEAST_WIDTH = 1e-3  # m
_MOST_NOTICE_HEIGHT = 76
_GET_MAPS = Fix(GET_MAPS, {})
_MENDED_BY_MAPS = ("partial-availability", "missing-map", "environment.rain_rate_001")
_MOST_SHARE_OF_WINDOW = 0.45


def _figures(result: Evaluation) -> list[tuple[str, str]]:
    layout, hop = result.layout, result.world.hop
    gap, end = result.closest_designed_pair
    rank, efficiency, rate = rank_figure(result), efficiency_figures(result), one_rate_figures(result)
    worst_case = None if result.as_built else result.worst_case  # the figure as built counts the range too
    worst = [(f"{worst_case.effective_rank:.2f}", "worst rank in range")] if worst_case else []
    sizes = [(shown_length(max(array.size), 3), f"{array.end.capitalize()} size") for array in layout.arrays]
    method = (
        method_name(layout.method),
        "method, chosen automatically" if result.plan.design.method == "auto" else "method",
    )
    if result.zone:
        return [*zone_headline(result), method]
    if result.world.tx.surfaces:
        return [rank, *worst, *efficiency, *rate, method]
    if hop:
        widths = [
            (shown_length(array.size[0], 3), f"wide, {short_site_name(result, array.end)}")
            for array in layout.arrays
            if array.size[0] > _LEAST_WIDTH
        ]
        if result.upgrade:  # where the new dishes go is the answer, and must not give way
            return [rate[0], *tower_figures(result), *rate[1:], rank, *worst, *widths, method]
        return [*rate, rank, *efficiency, *tower_figures(result), *worst, *widths, method]
    closest = [(shown_length(gap, 3), f"closest {end.capitalize()} pair")] if max(map(len, layout.arrays)) > 1 else []
    return [rank, *worst, *efficiency, *rate, *sizes, *closest, method]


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
        self._all = configured(QToolButton(autoRaise=True), objectName="all warnings", checkable=True, visible=False)
        self._all.toggled.connect(self._fit_notices)
        notices = box(ACROSS, (self._notices, 1), self._all)
        notices.setAlignment(self._all, Qt.AlignmentFlag.AlignTop)
        self.errors = ElidedLabel()
        self.errors.set_tone("faint")
        self._edit_errors = configured(QToolButton(autoRaise=True), text="Edit errors", objectName="Edit errors")
        self._edit_errors.setFixedHeight(self.fontMetrics().height() + 2)
        self._edit_errors.clicked.connect(partial(session.section_wanted.emit, "tolerance"))
        errors = box(ACROSS, (self.errors, 1), self._edit_errors)
        box(DOWN, box(ACROSS, (self._figures, 1), self.state), errors, notices, parent=self, margin=4).setSpacing(2)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        session.result.evaluated.connect(self._show_figures)
        session.result.state_changed.connect(self._show_state)
        session.fixes.found.connect(self._show_state)
        session.verdict.changed.connect(self._show_state)

    def _show_figures(self) -> None:
        result = self._session.result.evaluation
        figures = _figures(result) if result else [("–", "effective rank")]
        for number, labels in enumerate(zip(self.values, self._captions, strict=True)):
            for label, text in zip(labels, figures[number] if number < len(figures) else ("", ""), strict=True):
                label.setText(text)
        meaning = say("As built: {}", as_built_meaning(result)) if result and result.as_built else ""
        has_errors = bool(meaning)
        if result and result.zone:
            meaning = zone_remark(result)
        self.errors.setText(shown(meaning))
        self.errors.setToolTip(plain_tip(shown(meaning)))
        self.errors.setVisible(bool(meaning))
        self._edit_errors.setVisible(has_errors)
        rows = summary_rows(result) if result else []
        if result and result.world.hop:
            rows += [(f"Heights {caption}", heights) for heights, caption in tower_figures(result)]
        self._figures.setToolTip(plain_tip("\n".join(f"{label}: {shown(text)}" for label, text in rows)))

    def _fit_figures(self) -> None:
        """In a narrow window the last figures give way, so that none is cut short. The tip still has them all."""
        room = self.width() - self.state.sizeHint().width() - _GAP
        for labels in zip(self.values, self._captions, strict=True):
            room -= max(label.sizeHint().width() for label in labels)
            for label in labels:
                label.setVisible(room >= 0)
            room -= _GAP

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.LanguageChange:
            self._show_figures()
            self._show_state()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_figures()
        self._fit_notices()

    def _show_state(self) -> None:
        result = self._session.result
        needed = self._session.document.needed if result.problem else None
        words, tone = ("Waiting for a value", "accent") if needed else _STATES[result.state]
        self.state.setText(words)
        self.state.set_tone(tone)
        self._fit_figures()
        for widget in (self._figures, self.errors):
            set_out_of_date(widget, result.is_out_of_date)
        if needed:
            self._show_notices(
                [self._notice(still_needed(needed), "accent", needed.fix or self._way_to_maps(needed.key))]
            )
        elif result.problem:
            self._show_notices([self._notice(say("✕  {}", result.problem), "error", result.problem.fix)])
        elif result.state is State.SEARCHING:  # its faults may be gone from the next layout
            self._show_notices([])
        elif result.state is not State.COMPUTING:
            warnings = shown_warnings(result.evaluation) if result.evaluation else ()
            self._show_notices(
                self._verdict_notices()
                + [
                    self._notice(say("⚠  {}", advice.message), "warning", advice.fix or self._way_to_maps(advice.code))
                    for advice in warnings
                ]
            )
        self._notices.setEnabled(result.state is not State.COMPUTING)

    def _verdict_notices(self) -> list[tuple[str, str, Fix | None]]:
        verdict = self._session.verdict
        if verdict.problem:
            return [(shown(say("⚠  {}", verdict.problem)), "warning", verdict.problem.fix)]
        if verdict.current and not verdict.current.passed:
            return [(shown(say("✕  Acceptance, in the Install step: {}", verdict.current.reason)), "error", None)]
        return []

    def _way_to_maps(self, subject: str | None) -> Fix | None:
        """`subject` is a warning's code, or the key of a value that is needed."""
        return _GET_MAPS if subject in _MENDED_BY_MAPS and has_places(self._session.document.entries) else None

    def _notice(self, text: str, tone: str, fix: Fix | None) -> tuple[str, str, Fix | None]:
        """A fix shows once it has been tried, with the values that it would change."""
        if fix is None or not (fix is _GET_MAPS or self._session.fixes.works(fix)):
            return shown(text), tone, None
        if replaced := replaced_by(fix, self._session.document.entries):
            text += say(" The fix changes {}.", join("; ", map(str, replaced)))
        return shown(text), tone, fix

    def _apply(self, fix: Fix) -> None:
        if fix is _GET_MAPS:
            ask_for_maps(self._session, self)
            return
        entries = self._session.document.entries
        if limits := [shown(str(each)) for each in replaced_by(fix, entries) if each.is_a_limit]:
            text = "\n".join(["This changes limits that you gave:", "", *limits, "", "Change them?"])
            question = message_box(self, QMessageBox.Icon.Question, text)
            question.setStandardButtons(QMessageBox.StandardButton.Yes | QMessageBox.StandardButton.No)
            question.setDefaultButton(QMessageBox.StandardButton.No)
            if question.exec() != QMessageBox.StandardButton.Yes:
                return
        self._session.fixes.apply(fix)

    def _show_notices(self, notices: list[tuple[str, str, Fix | None]]) -> None:
        if notices == self.notices:
            return
        self.notices, content = notices, QWidget()
        column = box(DOWN, parent=content)
        column.setSpacing(1)
        for text, tone, fix in notices:
            fixes = [button(shown(fix.label), partial(self._apply, fix))] if fix else []
            column.addLayout(box(ACROSS, (Label(text, tone, wrap=True), 1), *fixes))
        if old := self._notices.takeWidget():
            old.setParent(self)  # its button may be the one that was just clicked
            old.deleteLater()
        self._notices.setWidget(content)
        self._notices.setVisible(bool(notices))
        self._fit_notices()

    def _fit_notices(self) -> None:
        """Show the first notices whole. If more follow, a button says how many there are, and opens them all."""
        content = self._notices.widget()
        if content is None or (column := content.layout()) is None:
            return
        self._all.setText("Fewer" if self._all.isChecked() else f"All {len(self.notices)}")
        width = max(self.width() - self._all.sizeHint().width() - 36, 300)
        rows = [column.itemAt(number) for number in range(column.count())]
        bottoms = list(accumulate(row.heightForWidth(width) + column.spacing() for row in rows if row)) or [0]
        are_many = len(bottoms) > 1 and bottoms[-1] > _MOST_NOTICE_HEIGHT
        height = max([bottoms[0], *(bottom for bottom in bottoms if bottom <= _MOST_NOTICE_HEIGHT)])
        if self._all.isChecked():
            height = bottoms[-1]
        self._all.setVisible(are_many)
        self._notices.setFixedHeight(min(max(height, 26), int(_MOST_SHARE_OF_WINDOW * self.window().height())))
