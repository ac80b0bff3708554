"""Installation errors: their effect, and how large they may be."""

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


def _invert(result: Evaluation, scheduler: str | None, callback: Callback) -> Allowance:
    return allowance(result.plan, result.layout, scheduler, callback)


class ToleranceTab(StudyTab):
    depends_on = Stage.TOLERANCES

    def __init__(self, session: Session) -> None:
        super().__init__(
            session,
            "Give each error as one standard deviation (σ), then Simulate. Or ask how exactly the installer must work.",
        )
        labels = {}
        for name in (*ERRORS, "trials", "keep", "confidence", "seed"):
            label = _SHORT_LABELS.get(name, FIELDS[f"tolerance.{name}"].label)
            labels[f"tolerance.{name}"] = f"{label} σ" if name in ERRORS and name != "failures" else label
        self._form, self._figure = Form(session, labels, columns=2), Combo((Rank.title, Capacity.title), "figure")
        self._figure.setCurrentIndex(1)
        self._figure.activated.connect(self.redisplay)
        settings = QWidget()
        settings.setFixedWidth(330)
        buttons = box(
            ACROSS, button("Simulate", partial(self._start, False)), button("How exactly?", partial(self._start, True))
        )
        box(DOWN, self._form, self._figure, buttons, STRETCH, parent=settings).setSpacing(3)
        self.put_beside(settings)
        self._waiter = Waiter(session.result, self)

    def start_as_set(self) -> None:
        self._start(inverse=False)

    def _start(self, inverse: bool) -> None:
        self._form.commit_typed()
        self._waiter.then(partial(self._run_study, inverse))

    def _run_study(self, inverse: bool) -> None:
        if (result := self.current_result()) is None:
            return
        if inverse or result.plan.world.errors.names:
            self.run(partial(_invert if inverse else _simulate, result, self.session.scheduler))
        else:
            self.say(
                say("Every error is zero. Give at least one, such as a position of {}.", Length(1, unit="mm")),
                "warning",
            )

    def display(self, outcome: tuple[MonteCarlo, Table] | Allowance) -> None:
        if isinstance(outcome, Allowance):
            self.figures.show_figures(outcome.table())
            self.say(str(outcome), "ink" if outcome.is_buildable else "warning")
            return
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
