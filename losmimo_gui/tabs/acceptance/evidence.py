"""The plan against one measurement, side by side, and where the two part."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from losmimo_core.basics.charts import Table
from losmimo_core.studies.acceptance.check import Check
from losmimo_core.studies.acceptance.saved import Surveyed, with_measurement
from losmimo_core.studies.acceptance.tables import KIND_TITLES, deviation_rows, figures_table, streams_table
from losmimo_core.studies.acceptance.verdict import Acceptance
from losmimo_core.studies.survey.overlay import MATCHES
from losmimo_gui.models.session import Session
from losmimo_gui.plots.figure_view import FigureRow
from losmimo_gui.tabs.acceptance.overlay import Overlay
from losmimo_gui.widgets.basics import ACROSS, Combo, box

_MATCHING = {"auto": "Match as suits", "name": "Match by name", "nearest": "Match by nearness"}
_DEVIATIONS = "Survey's deviations"
_FITTING = {None: "Fit if needed", True: "Best rigid fit first", False: "No fit"}


def _side_by_side(acceptance: Acceptance, check: Check) -> Table:
    figures = figures_table(replace(acceptance, checks=(check,)))
    rows = [(title, planned, measured) for title, _, planned, measured, *_ in figures.rows]
    if check.kind == "survey" and isinstance(check.detail, Table):
        rows += deviation_rows(check.detail)
    for number, *levels, _ in streams_table(check).rows:
        rows.append((f"Stream {number} (dB)", levels[0], levels[1]))
    return Table(f"Plan against {check.source}", ("Figure", "Planned", "Measured"), rows)


class Evidence(QWidget):
    """`choices` are its controls, which the view places."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._acceptance: Acceptance | None = None
        self.figures, self.overlay, self.choices = FigureRow(), Overlay(), QWidget()
        self._page = Combo(name="measurement shown")
        self._page.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self._match = Combo((_MATCHING[name] for name in MATCHES), "match")
        self._match.setToolTip("What suits: by name where every antenna has one, such as TX1; else by nearness")
        self._fit = Combo(_FITTING.values(), "fit")
        self._fit.setToolTip("Whether to turn and shift the survey as a whole onto the design")
        self._page.activated.connect(self._show_page)
        for combo in (self._match, self._fit):
            combo.activated.connect(self._lay_anew)
        box(ACROSS, self._page, self._match, self._fit, parent=self.choices)
        box(ACROSS, (self.figures, 1), (self.overlay, 1), parent=self)
        self._survey: Surveyed | None = None

    def show_acceptance(self, acceptance: Acceptance) -> None:
        earlier = [self._page.itemText(number) for number in range(self._page.count())]
        page, self._acceptance = self._page.currentText(), acceptance
        self._page.clear()
        for number, check in enumerate(acceptance.checks):
            self._page.addItem(KIND_TITLES[check.kind], number)
            if check.kind == "survey" and isinstance(check.detail, Table) and not acceptance.design.world.is_spread:
                self._page.addItem(_DEVIATIONS, number)
        titles = [self._page.itemText(number) for number in range(self._page.count())]
        self._page.setCurrentText(next((title for title in titles if title not in earlier), page))
        self._page.setVisible(len(titles) > 1)
        self._show_page()

    def _show_page(self) -> None:
        assert self._acceptance is not None
        acceptance, check = self._acceptance, self._acceptance.checks[self._page.currentData()]
        has_overlay = check.kind == "survey" and self._page.findText(_DEVIATIONS) >= 0
        self.overlay.setVisible(has_overlay)
        if not has_overlay:
            self.figures.show_figures(_side_by_side(acceptance, check), check.detail)
        elif isinstance(check.detail, Table):
            wants_list = self._page.currentText() == _DEVIATIONS
            self.figures.show_figures(check.detail if wants_list else _side_by_side(acceptance, check))
            self.overlay.show_deviations(acceptance.design.layout, check.detail)

    def follow_survey(self, survey: Surveyed | None) -> None:
        """These two stay in reach where the survey cannot be matched, since they may be the cure."""
        self._survey = survey
        for combo in (self._match, self._fit):
            combo.setVisible(survey is not None)
        self._page.setVisible(self._page.count() > 1 and self._session.verdict.current is not None)
        if survey:
            self._match.setCurrentText(_MATCHING[survey.match])
            self._fit.setCurrentText(_FITTING[survey.fit])

    def _lay_anew(self) -> None:
        if self._survey and (design := self._session.result.current):
            match, fit = MATCHES[self._match.currentIndex()], list(_FITTING)[self._fit.currentIndex()]
            changes = with_measurement(design, replace(self._survey, match=match, fit=fit))
            self._session.document.edit(changes, "match the survey")
