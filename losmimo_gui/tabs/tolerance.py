"""Installation errors: their effect, and how large they may be."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from losmimo_core import Evaluation
from losmimo_core.basics.charts import Table
from losmimo_core.basics.messages import Length, say
from losmimo_core.basics.tasks import Callback, part_of
from losmimo_core.evaluation.merits import Capacity, Rank
from losmimo_core.plan.fields.field import Stage
from losmimo_core.plan.sections import FIELDS
from losmimo_core.studies.tolerance.allowance import Allowance, allowance
from losmimo_core.studies.tolerance.monte_carlo import MonteCarlo, rank_errors, tolerance
from losmimo_core.world.tolerance import ERRORS
from losmimo_gui.models.result import Waiter
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.study import StudyTab
from losmimo_gui.widgets.basics import ACROSS, DOWN, STRETCH, Combo, box, button
from losmimo_gui.widgets.form import Form

_SHORT_LABELS = {"failures": "Dead", "keep": "Share kept", "confidence": "How often"}


def _simulate(result: Evaluation, scheduler: str | None, callback: Callback) -> tuple[MonteCarlo, Table]:
    spread = tolerance(result.plan, result.layout, scheduler, part_of(callback, 0, 0.3))
    return spread, rank_errors(result.plan, result.layout, scheduler, part_of(callback, 0.3, 1))


class _ErrorStudy(StudyTab):
    """A study of the finished design, with its fields beside it."""

    depends_on = Stage.TOLERANCES

    def __init__(self, session: Session, hint: str, names: Sequence[str], *controls: QWidget) -> None:
        super().__init__(session, hint)
        labels = {}
        for name in names:
            label = _SHORT_LABELS.get(name, FIELDS[f"tolerance.{name}"].label)
            labels[f"tolerance.{name}"] = f"{label} σ" if name in ERRORS and name != "failures" else label
        self._form, self._waiter = Form(session, labels, columns=2), Waiter(session.result, self)
        settings = QWidget()
        settings.setFixedWidth(330)
        box(DOWN, self._form, box(ACROSS, *controls), STRETCH, parent=settings).setSpacing(3)
        self.put_beside(settings)

    def start_as_set(self) -> None:
        self._form.commit_typed()
        self._waiter.then(self._run_on_result)

    def _run_on_result(self) -> None:
        if result := self.current_result():
            self.study(result)

    def study(self, result: Evaluation) -> None:
        raise NotImplementedError


class ToleranceTab(_ErrorStudy):
    def __init__(self, session: Session) -> None:
        hint = "Give each error as one standard deviation (σ), then Simulate."
        figure = Combo((Rank.title, Capacity.title), "figure")
        simulate = button("Simulate", lambda: self.start_as_set())
        super().__init__(session, hint, (*ERRORS, "trials", "confidence", "seed"), figure, simulate)
        self._figure = figure
        self._figure.setCurrentIndex(1)
        self._figure.activated.connect(self.redisplay)

    def study(self, result: Evaluation) -> None:
        if result.plan.world.errors.names:
            self.run(partial(_simulate, result, self.session.scheduler))
        else:
            example = Length(1, unit="mm")
            self.say(say("Every error is zero. Give at least one, such as a position of {}.", example), "warning")

    def display(self, outcome: tuple[MonteCarlo, Table]) -> None:
        spread, ranking = outcome
        chosen = min(self._figure.currentIndex(), len(spread.titles) - 1)
        self._figure.clear()
        self._figure.addItems(list(spread.titles.values()))
        self._figure.setCurrentIndex(chosen)
        name = list(spread.titles)[chosen]
        self.figures.show_figures(spread.histogram(name), ranking, widths=(6, 5))
        figures = spread.shown_statistics(name)
        levels = ", ".join(f"{share} % {figures[f'p{share:02}']:.2f}" for share in (5, 50, 95))
        self.say(
            f"{spread.titles[name]} in {spread.trials} installations: {figures['nominal']:.2f} with no "
            f"error; mean {figures['mean']:.2f}; percentiles {levels}."
        )


class AllowanceTab(_ErrorStudy):
    def __init__(self, session: Session) -> None:
        hint = "Find how exactly the installer must work, for the link to keep this share of its figures."
        super().__init__(session, hint, ("keep", "confidence"), button("How exactly?", lambda: self.start_as_set()))

    def study(self, result: Evaluation) -> None:
        self.run(partial(allowance, result.plan, result.layout, self.session.scheduler))

    def display(self, outcome: Allowance) -> None:
        self.figures.show_figures(outcome.table())
        self.say(str(outcome), "ink" if outcome.is_buildable else "warning")
