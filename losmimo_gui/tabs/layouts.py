"""The one comparison: the present layout, a kept one, and all that formulas and searches offer instead."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit

from losmimo_core import Evaluation, InputError, Plan, PlannerError, side_by_side
from losmimo_core.basics.charts import Figure
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback
from losmimo_core.basics.units import BIT_RATE, NUMBER, parse_quantity
from losmimo_core.showing import layouts
from losmimo_core.showing.paper_designs import designs_explained
from losmimo_core.showing.trades import has_promise
from losmimo_core.studies.layouts import Found, with_fewest, with_formulas, with_more, with_smaller
from losmimo_gui.models.session import Session
from losmimo_gui.tabs.strips import Strips
from losmimo_gui.tabs.study import FollowingTab
from losmimo_gui.widgets.basics import ACROSS, Combo, Label, WrappingRow, box, button, configured
from losmimo_gui.worker import Job

_NOW, _KEPT = "Now", "Kept"
_HOW_TO_ADOPT = "Select a row, and Adopt it to see its antennas."
_HOW_TO_PREVIEW = "Select a row to see it in the sketches at the right. The 3D and end views change on Adopt."


class LayoutsTab(FollowingTab):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "The layouts appear when the design is finished.")
        self.rows: list[layouts.Row] = []
        self.previewed: layouts.Row | None = None
        self._chosen_figure: str | None = None
        self._shown_figure = "rank"
        self._strips, self._designs = Strips(), Label(tone="faint", wrap=True)
        self.body_row.addWidget(self._strips, 1)
        self.body_row.setStretchFactor(self.figures, 5)
        self._column.addWidget(self._designs)
        self._add_controls()
        table = self.figures.view(0)
        table.name_share = 0.36
        table.picked.connect(self._preview_row)
        table.row_reached.connect(self._preview_row)
        self.figures.view(1).widest_column = 130
        self.figures.view(1).chosen.connect(self._preview_point)
        session.kept_changed.connect(self._offer_kept)
        session.kept_changed.connect(self.redisplay)
        session.result.state_changed.connect(self.redisplay)

    def _add_controls(self) -> None:
        self._figure = Combo(name="ranked by")
        self._figure.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self._figure.activated.connect(self._rank_by_choice)
        self._target = configured(QLineEdit(), objectName="target", accessibleName="Target", maximumWidth=84)
        self._target.returnPressed.connect(self._find_fewest)
        self._adopt = button("Adopt", self._adopt_previewed, "Make the selected layout the plan's")
        self._adopt.setEnabled(False)
        self._forget = button("Forget it", partial(self.session.keep, None), "Forget the kept layout")
        self._beside = configured(QCheckBox("Side by side"), objectName="Side by side")
        self._beside.setToolTip("The kept layout's figures and plan beside the selected or the present one's")
        self._beside.toggled.connect(self.redisplay)
        self._offer_figures(has_modem=False)
        self._smaller = button(
            "Smaller arrays", partial(self._search, with_smaller), "See what a smaller area gives up"
        )
        searches = box(
            ACROSS,
            self._figure,
            button("More layouts", partial(self._search, with_more), "Search for options, and try every method"),
            self._smaller,
            button(
                "Fewest antennas for", self._find_fewest, "The fewest antennas that reach a target, such as 2 Gbit/s"
            ),
            self._target,
        )
        keep = button("Keep to compare", self._keep, "Keep the selected or the present layout through later edits")
        self.controls.addWidget(WrappingRow(searches, box(ACROSS, self._beside, self._forget, keep, self._adopt)))
        self._offer_kept()

    def job_for(self, result: Evaluation) -> Job:
        return partial(with_formulas, result.plan, Found())

    def next_job(self) -> Job | None:
        """A plan whose own method has no design still has other layouts."""
        plan = self.session.document.plan
        return partial(with_formulas, plan, Found()) if plan and self.session.result.problem else super().next_job()

    def _search(self, study: Callable[[Plan, Found, Callback], Found]) -> None:
        """The layouts so far stay in use meanwhile."""
        if plan := self.valid_plan():
            self.runner.start(partial(study, plan, self.outcome if self.is_current else Found()))
            self.say("Searching…", "faint")

    def _find_fewest(self) -> None:
        is_rank = self._shown_figure != "capacity"
        if not self._target.text().strip():
            self._target.setFocus()
            wanted = "effective rank" if is_rank else "capacity in bit/s/Hz"
            self.say(f"Type the {wanted} to reach, or a rate such as 2 Gbit/s, and press Enter.")
            return
        text, name = self._target.text().strip(), "rank" if is_rank else "capacity"
        try:
            if text[-1].isalpha():
                target = {"throughput": parse_quantity(text, BIT_RATE)}
            else:
                target = {name: parse_quantity(text, NUMBER)}
        except InputError as error:
            self.say(say("The target: {}", error), "error")
            return
        self._search(partial(with_fewest, target))

    def _on_success(self, outcome: object) -> None:
        """The layout that a target asked for is the one to look at."""
        earlier = self.outcome.fewest if self.outcome else None
        if isinstance(outcome, Found) and outcome.fewest and outcome.fewest is not earlier:
            self.previewed = layouts.Row(("Fewest",), outcome.fewest)
        super()._on_success(outcome)

    def _on_failure(self, error: Exception) -> None:
        super()._on_failure(error)
        if self.is_current and not isinstance(error, PlannerError):
            self.say("Stopped. These are the layouts so far.", "warning")

    def _set_current(self, is_current: bool) -> None:
        super()._set_current(is_current)
        if not is_current:
            self.previewed = None
            self._adopt.setEnabled(False)

    def _offer_figures(self, has_modem: bool) -> None:
        offered = [figure for figure in layouts.FIGURES if has_modem or figure != "promised"]
        if len(offered) != self._figure.count():
            self._figure.clear()
            for figure in offered:
                self._figure.addItem("By " + layouts.FIGURES[figure].lower(), figure)
        self._shown_figure = self._shown_figure if self._shown_figure in offered else "rank"
        self._figure.setCurrentIndex(offered.index(self._shown_figure))
        self._target.setPlaceholderText("bit/s/Hz" if self._shown_figure == "capacity" else "rank")

    def _offer_kept(self) -> None:
        for widget in (self._beside, self._forget):
            widget.setVisible(self.session.kept is not None)

    def _rank_by_choice(self) -> None:
        self._chosen_figure = self._shown_figure = self._figure.currentData()
        self.redisplay()

    def display(self, outcome: Found) -> None:
        present, kept = self.session.result.current, self.session.kept
        rows = [layouts.Row((_NOW,), present)] if present else []
        rows += outcome.rows()
        rows += [layouts.Row((_KEPT,), kept, is_foreign=True)] if kept else []
        is_spread = any(row.result.plan.is_spread for row in rows)
        for widget in (self._smaller, self._strips):  # both are of flat arrays
            widget.setVisible(not is_spread)
        if present:
            self._shown_figure = self._chosen_figure or layouts.usual_figure(present)
        self._offer_figures(any(has_promise(row.result) for row in rows))
        self.rows = layouts.ranked(rows, self._shown_figure)
        self.previewed = self.previewed and layouts.row_holding(self.rows, self.previewed)
        self._designs.setText(designs_explained(name for row in rows for name in row.names))
        self._designs.setVisible(bool(self._designs.text()))
        self.figures.view(0).show_figure(layouts.layouts_table(self.rows, self._shown_figure, outcome.reasons()))
        self._show_preview()

    def _show_preview(self) -> None:
        row, table = self.previewed, self.figures.view(0)
        self.figures.view(1).show_figure(self._second_figure())
        self.figures.row.setStretchFactor(table, 4)
        self.figures.row.setStretchFactor(self.figures.view(1), 4 if self._is_side_by_side else 2)
        table.select_row(self.rows.index(row) if row else None)
        in_turn = sorted(self.rows, key=lambda each: each is not row and not {_NOW, _KEPT} & set(each.names))
        self._strips.show_named({each.short_name: each.result for each in in_turn if not each.result.plan.is_spread})
        self._adopt.setEnabled(row is not None and _NOW not in row.names)
        if row:
            caution = " Adopt brings back its whole plan." if row.is_foreign else ""
            self.say(say("{}.{}", layouts.one_line(row), caution))
        elif self.rows:
            hint = _HOW_TO_ADOPT if self._strips.isHidden() else _HOW_TO_PREVIEW
            self.say("Finding more… " * self.runner.is_busy + hint, "faint")
        else:
            self.say("There is no layout yet. ‘More layouts’ tries every method.", "faint")

    @property
    def _is_side_by_side(self) -> bool:
        return self._beside.isChecked() and self.session.kept is not None

    def _second_figure(self) -> Figure:
        row, kept = self.previewed, self.session.kept
        name, other = (row.names[0], row.result) if row and not row.is_foreign else (_NOW, self.session.result.current)
        if self._is_side_by_side and kept and other:
            return side_by_side(kept, other, (_KEPT, name))
        return layouts.layouts_chart(self.rows, self._shown_figure, row)

    def _preview_row(self, number: int) -> None:
        if not self.is_current:
            return
        self.previewed = self.rows[number] if number < len(self.rows) else None
        self._show_preview()
        if self.previewed is None:
            self.figures.view(0).select_row(number)
            self.say(say("{}: {}", *self.outcome.reasons()[number - len(self.rows)]), "warning")

    def _preview_point(self, size: float, value: float) -> None:
        points = [layouts.point_of(row.result, self._shown_figure) for row in self.rows]
        if (size, value) in points:
            self._preview_row(points.index((size, value)))

    def _adopt_previewed(self) -> None:
        if self.is_current and (row := self.previewed):
            # The other rows belong to the present link, so a kept plan outdates them.
            take = self.session.document.bring_back if row.is_foreign else self.adopt
            take(row.result.plan, row.result.layout, say("adopt {}", row.names[0]))
            self.session.announced.emit(say("Adopted {}. Undo brings the earlier layout back.", row.names[0]))

    def _keep(self) -> None:
        if self.is_current and self.previewed:
            self.session.keep(self.previewed.result)
        else:
            self.session.keep_result()
