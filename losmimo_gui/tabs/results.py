"""The tabs that show the present design: streams, orthogonality, wavefront models and the link budget."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QShowEvent

from losmimo_core import Evaluation
from losmimo_core.basics.charts import Figure, Table
from losmimo_core.showing import streams
from losmimo_core.showing.summary import summary_rows
from losmimo_core.studies.link import LinkStudy, study_link
from losmimo_core.studies.wavefronts import ModelComparison, compare_models
from losmimo_gui.models.result import State
from losmimo_gui.models.session import Session
from losmimo_gui.plots.figure_view import FigureRow
from losmimo_gui.tabs.study import FollowingTab
from losmimo_gui.widgets.basics import Notice
from losmimo_gui.widgets.veil import set_out_of_date, set_provisional
from losmimo_gui.worker import Job


class _PlotsTab(FigureRow):
    """Figures that need no more than the evaluation. They are drawn only while in front."""

    def __init__(
        self, session: Session, figures: Callable[[Evaluation], Sequence[Figure]], widths: tuple[int, ...]
    ) -> None:
        super().__init__()
        self._result, self._figures, self._widths = session.result, figures, widths
        self._drawn: Evaluation | None = None
        self.setContentsMargins(4, 2, 4, 4)
        self._notice = Notice("These plots appear once there is a design. Correct whatever is marked in the plan.")
        self._notice.setParent(self)
        self._notice.hide()
        self.row.addWidget(self._notice, 1)
        session.result.state_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        result = self._result.evaluation
        if self.isVisible() and result is not self._drawn:
            self._drawn = result
            self.show_figures(*(self._figures(result) if result else ()), widths=self._widths)
        self._notice.setVisible(result is None and self._result.problem is not None)
        set_out_of_date(self, result is not None and self._result.is_out_of_date)
        set_provisional(self, self._result.state is State.SEARCHING)


def streams_tab(session: Session) -> FigureRow:
    charts = (streams.eigenvalue_chart, streams.stream_snr_chart, streams.capacity_chart)
    return _PlotsTab(session, lambda result: [chart(result) for chart in charts], (6, 4, 5))


def orthogonality_tab(session: Session) -> FigureRow:
    def figures(result: Evaluation) -> list[Figure]:
        return [streams.orthogonality_map(result), Table("All figures", ("Figure", "Value"), summary_rows(result))]

    return _PlotsTab(session, figures, (2, 3))


class ModelsTab(FollowingTab):
    def job_for(self, result: Evaluation) -> Job:
        return partial(compare_models, result.plan, result.layout)

    def display(self, outcome: ModelComparison) -> None:
        self.figures.show_figures(outcome.table, outcome.chart)


class BudgetTab(FollowingTab):
    def job_for(self, result: Evaluation) -> Job:
        return partial(study_link, result)

    def display(self, outcome: LinkStudy) -> None:
        # With modes, the budget stands beside those.
        first, width = (outcome.streams, 20) if outcome.streams else (outcome.budget, 29)
        self.figures.show_figures(first, outcome.receivers, outcome.rain, widths=(width, 49, 28))
        if outcome.remark:
            self.say(outcome.remark)
        elif outcome.rain is None:
            self.say("For Gbit/s and rain, give a power and a bandwidth under Radio in the panel.", "faint")
