"""The tabs on the equipment: the modem's modes and the antennas' patterns."""

from losmimo_core import Evaluation
from losmimo_core.basics.charts import Chart, Table
from losmimo_core.showing.budget import budget_table
from losmimo_core.showing.hop import mode_tables
from losmimo_core.showing.patterns import pattern_charts
from losmimo_gui.tabs.study import FollowingTab
from losmimo_gui.worker import Job


class ModesTab(FollowingTab):
    def job_for(self, result: Evaluation) -> Job:
        return lambda callback: [budget_table(result), *mode_tables(result)[1:]]

    def display(self, outcome: list[Table]) -> None:
        budget, *of_modes = outcome
        self.figures.show_figures(budget, *of_modes, widths=(31, 69))
        if not of_modes:
            self.say("Modes need a bandwidth and a table of modulations, under Radio in the panel.", "faint")


class PatternsTab(FollowingTab):
    def job_for(self, result: Evaluation) -> Job:
        return lambda callback: pattern_charts(result)

    def display(self, outcome: list[Chart]) -> None:
        self.figures.show_figures(*outcome)
