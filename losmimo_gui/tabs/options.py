"""A few good layouts to choose from."""

from functools import partial

from losmimo_core import Evaluation, options
from losmimo_core.basics.messages import say
from losmimo_core.showing.trades import one_line, option_names, options_chart, options_table, standing
from losmimo_core.studies.options import Options
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.compare import Strips
from losmimo_gui.tabs.study import FollowingTab
from losmimo_gui.widgets.basics import Combo, Label, button
from losmimo_gui.worker import Job

_FIGURES = ("rank", "capacity")


class OptionsTab(FollowingTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.previewed: Evaluation | None = None
        self._adopted: Evaluation | None = None
        self._is_stopped = False
        self._strips = Strips()
        self.body_row.addWidget(self._strips, 1)
        self.body_row.setStretchFactor(self.figures, 4)
        self._figure = Combo(("effective rank", "capacity"), "option figure")
        self._figure.currentIndexChanged.connect(self.redisplay)
        self._stop = button("Stop", self._stop_or_restart)
        self._adopt = button("Adopt", lambda: self._choose(self.previewed))
        self._pin = button("Pin", self._pin_shown, "Keep the previewed option, or the present result, to compare")
        for widget in (Label("Plot"), self._figure, self._stop, self._adopt, self._pin):
            self.controls.addWidget(widget)
        self.controls.addStretch(1)
        self.figures.view(0).chosen.connect(self._on_point)
        self.figures.view(1).picked.connect(lambda row: self._choose(self._results()[row]))
        self._show_buttons()

    def job_for(self, result: Evaluation) -> Job:
        return partial(options, result.plan)

    def next_job(self) -> Job | None:
        """A plan whose own method has no design still has options."""
        plan = self.session.document.plan
        if self._is_stopped:
            return None
        return partial(options, plan) if plan and self.session.result.problem else super().next_job()

    def run(self, job: Job) -> None:
        self.previewed = self._adopted = None
        super().run(job)
        self._show_buttons()

    def expire(self) -> None:
        self._is_stopped = False
        super().expire()
        self._show_buttons()

    def _stop_or_restart(self) -> None:
        if self.runner.is_busy:
            self.runner.abandon()
            self._is_stopped = True
            self.say("Stopped.", "warning")
            self.redisplay()
        elif plan := self.valid_plan():
            self._is_stopped = False
            self.run(partial(options, plan))
        self._show_buttons()

    def _pin_shown(self) -> None:
        if self.is_current and self.previewed:
            self.session.pin(self.previewed)
        else:
            self.session.pin_result()

    def _on_failure(self, error: Exception) -> None:
        self._is_stopped = True
        super()._on_failure(error)
        self._show_buttons()

    def _show_buttons(self) -> None:
        self._stop.setText("Stop" if self.runner.is_busy else "Find options")
        self._stop.setEnabled(self.runner.is_busy or self._is_stopped or not self.is_current)
        self._adopt.setEnabled(self.is_current and self.previewed is not None)

    def _results(self) -> list[Evaluation]:
        return [*self.outcome.designs, *self.outcome.formulas]

    def _name_of(self, result: Evaluation) -> str:
        return option_names(self.outcome.designs, self.outcome.formulas)[self._results().index(result)]

    def display(self, outcome: Options) -> None:
        if self.previewed not in self._results():
            self.previewed = None  # a later option has beaten it
        figure = _FIGURES[self._figure.currentIndex()]
        chart = options_chart(outcome.designs, outcome.formulas, figure, self.previewed or self._adopted)
        self.figures.show_figures(chart, options_table(outcome.designs, outcome.formulas), widths=(4, 5))
        marked, table = self.previewed or self._adopted, self.figures.view(1).table
        if table and marked and marked in self._results():
            table.selectRow(self._results().index(marked))
        named = {"Now": self._adopted or self.session.result.current}
        if self.previewed:
            named[self._name_of(self.previewed)] = self.previewed
        self._strips.show_named({name: result for name, result in named.items() if result})
        self._show_buttons()
        self.say(self._hint_now(), "ink" if self.previewed else "faint")

    def _hint_now(self) -> str:
        if self.previewed:
            return say("{}: {}. Click it again to adopt it.", self._name_of(self.previewed), one_line(self.previewed))
        if self._adopted in self._results():
            assert self._adopted is not None
            return f"Adopted {self._name_of(self._adopted)}. Undo brings the earlier layout back."
        state = "Finding more… " if self.runner.is_busy else "Stopped early. " if self._is_stopped else ""
        return f"{state}Click a point or a row to preview it."

    def _on_point(self, size: float, value: float) -> None:
        figure = _FIGURES[self._figure.currentIndex()]
        places = {
            (standing(result).size, getattr(standing(result), figure)): result for result in self._results()[::-1]
        }
        self._choose(places.get((size, value)))

    def _choose(self, result: Evaluation | None) -> None:
        if result is None or not self.is_current:
            return
        if result is self.previewed:
            self.previewed, self._adopted = None, result
            self.adopt(result.plan, result.layout, f"adopt option {self._name_of(result)}")
        else:
            self.previewed = result
        self.redisplay()
