"""The Acceptance view."""

from contextlib import suppress
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

from losmimo_core import InputError
from losmimo_core.studies.acceptance.saved import Surveyed, kinds_in, saved_part, without_measurement
from losmimo_core.studies.acceptance.tables import KIND_TITLES
from losmimo_core.studies.acceptance.verdict import Acceptance
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.acceptance.evidence import Evidence
from losmimo_gui.tabs.acceptance.intake import Intake
from losmimo_gui.tabs.acceptance.summary import Summary
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Label, box, button, configured
from losmimo_gui.widgets.veil import set_out_of_date

_HINT = (
    "Open or paste what was measured on the built link: a survey, an analyser's file, or a modem's readings. "
    "You then see whether the link passes, and what to move."
)


class AcceptanceTab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self.intake = session, Intake(session, self)
        self._example = button("Try the made-up measurement", self.intake.open_example)
        self._removals = QMenu(self)
        self._remove = configured(QPushButton("Remove", autoDefault=False), objectName="Remove the measurement")
        self._remove.setMenu(self._removals)
        self._record = button("Acceptance record…", session.record_wanted.emit, "A PDF, with room for signatures")
        ways_in = [
            button("Open a measurement…", self.intake.ask_files, "Choose several files for a channel in pieces"),
            configured(button("Paste", self.intake.paste), objectName="Paste a measurement"),
            button("Type readings…", self.intake.ask_readings, "A modem's levels and its streams' SNRs"),
        ]
        self.word, self.status = Label(), Label(wrap=True)
        font = self.word.font()
        font.setBold(True)
        font.setPointSizeF(1.35 * font.pointSizeF())
        self.word.setFont(font)
        self.summary, self.evidence, self.body = Summary(session.selection), Evidence(session), QWidget()
        box(ACROSS, (self.summary, 2), (self.evidence, 5), parent=self.body)
        self.body.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.body.setMinimumHeight(100)
        controls = box(ACROSS, *ways_in, self._example, self._remove, self.evidence.choices, STRETCH)
        verdict = box(ACROSS, self.word, (self.status, 1), self._record)
        box(DOWN, controls, verdict, (self.body, 1000), STRETCH, parent=self, margin=4).setSpacing(2)
        self.body.hide()
        session.verdict.changed.connect(self._follow)
        session.result.state_changed.connect(self._follow)
        session.document.replaced.connect(self.body.hide)
        self._shown: Acceptance | None = None
        self._follow()

    def _follow(self) -> None:
        document, verdict = self._session.document, self._session.verdict
        plan, acceptance = document.plan or document.last_good_plan, verdict.current
        kinds = kinds_in(plan) if plan else []
        self._offer_removal(kinds)
        self._example.setVisible(not kinds and self.intake.example is not None)
        self.evidence.follow_survey(self._saved_survey() if "survey" in kinds else None)
        self._record.setVisible(acceptance is not None)
        self.word.setVisible(acceptance is not None)
        set_out_of_date(self.body, acceptance is None)
        self.body.setEnabled(acceptance is not None)
        if acceptance:
            self._show(acceptance)
        elif not kinds or verdict.problem:
            self.body.hide()
            self._say(*((str(verdict.problem), "error") if kinds else (_HINT, "faint")))
        elif self._session.result.problem:
            self._say("Out of date: there is no design to hold the measurement against. Correct the plan.", "warning")
        else:
            self._say("Computing…", "faint")

    def _saved_survey(self) -> Surveyed | None:
        """Return the plan's survey, if it is sound and was taken for this design."""
        if design := self._session.result.current:
            with suppress(InputError):
                part = saved_part(design.plan, "survey")
                if part.is_for(design) and isinstance(part.measured, Surveyed):
                    return part.measured
        return None

    def _say(self, text: str, tone: str) -> None:
        self.status.setText(text)
        self.status.set_tone(tone)

    def _show(self, acceptance: Acceptance) -> None:
        self.word.setText("PASS" if acceptance.passed else "FAIL")
        self.word.set_tone("good" if acceptance.passed else "error")
        self._say(acceptance.reason, "ink")
        self.body.show()
        if acceptance is not self._shown:
            self._shown = acceptance
            self.summary.show_acceptance(acceptance)
            self.evidence.show_acceptance(acceptance)

    def _offer_removal(self, kinds: list[str]) -> None:
        self._remove.setVisible(bool(kinds))
        self._removals.clear()
        for kind in kinds:
            remove = partial(self._session.document.edit, without_measurement(kind), "remove a measurement")
            # Queued, since the edit empties this menu.
            self._removals.addAction(KIND_TITLES[kind]).triggered.connect(
                lambda _=False, remove=remove: QTimer.singleShot(0, self, remove)
            )
