"""Monte Carlo over installation errors, on a layout that stays as designed."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array
from losmimo_core.basics.charts import Cell, Chart, Series, Table
from losmimo_core.basics.tasks import Callback, part_of, silent
from losmimo_core.evaluation.ensemble.ranges import has_range
from losmimo_core.evaluation.ensemble.scan import FOR_A_RESULT
from losmimo_core.evaluation.judge import Judge, Merits
from losmimo_core.evaluation.merits import Capacity, Promised, Rank, merits_of
from losmimo_core.plan.plan import Plan
from losmimo_core.studies.suiting import require_one_receiver
from losmimo_core.world.layout import Layout


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    """`samples` holds each trial's figure, and `nominal` that with no error, by the keys of `titles`."""

    titles: dict[str, str]
    units: dict[str, float]
    nominal: dict[str, float]
    samples: dict[str, Array]

    @property
    def trials(self) -> int:
        return len(self.samples["effective_rank"])

    def statistics(self, name: str) -> dict[str, float]:
        p05, p50, p95 = np.percentile(self.samples[name], [5, 50, 95]).tolist()
        return {
            "nominal": self.nominal[name],
            "mean": float(self.samples[name].mean()),
            "p05": p05,
            "p50": p50,
            "p95": p95,
        }

    def shown_statistics(self, name: str) -> dict[str, float]:
        """Return the statistics in the unit of the figure's title."""
        return {key: value / self.units[name] for key, value in self.statistics(name).items()}

    def table(self) -> Table:
        rows: list[list[Cell]] = [[label, *self.shown_statistics(name).values()] for name, label in self.titles.items()]
        return Table(
            f"{self.trials} simulated installations", ("Figure", "No error", "Mean", "5 %", "50 %", "95 %"), rows
        )

    def histogram(self, name: str) -> Chart:
        samples, figures = self.samples[name] / self.units[name], self.shown_statistics(name)
        margin = 1e-3 * max(abs(figures["nominal"]), 1) * (np.ptp(samples) < 1e-6)
        counts, edges = np.histogram(samples, 30, (samples.min() - margin, samples.max() + margin))
        bars = Series("", (edges[1:] + edges[:-1]) / 2, 100 * counts / self.trials, "bars")
        marks = [(figures["p05"], "5 %"), (figures["nominal"], "no error")]
        return Chart("", self.titles[name], "Installations (%)", [bars], marks)


def tolerance(plan: Plan, layout: Layout, scheduler: str | None = None, callback: Callback = silent) -> MonteCarlo:
    """Return the spread of rank, capacity and any rate under the errors, trials and seed of the plan's [tolerance]."""
    require_one_receiver(plan)
    world = plan.world_for(layout)
    promised = [Promised(world)] if world.climate.required_availability else []
    return _simulated(Judge(world, callback), [*merits_of(world), *promised], layout, scheduler)


def _simulated(judge: Judge, merits: Merits, layout: Layout, scheduler: str | None) -> MonteCarlo:
    drawn, tx, rx = Judge(judge.world), layout.tx.positions, layout.rx.positions
    nominal = (
        drawn.lowest(merits, tx, rx, FOR_A_RESULT).figures if has_range(drawn.world) else drawn.planned(merits, tx, rx)
    )
    samples = judge.installed(merits, layout, scheduler)
    return MonteCarlo(
        {merit.key: merit.title for merit in merits},
        {merit.key: merit.unit for merit in merits},
        {merit.key: float(nominal[merit.name]) for merit in merits},
        {merit.key: samples[merit.name] for merit in merits},
    )


def rank_errors(plan: Plan, layout: Layout, scheduler: str | None = None, callback: Callback = silent) -> Table:
    """Return what each error of the plan costs alone, at the 5th percentile; the costliest first."""
    require_one_receiver(plan)
    world, rows = plan.world_for(layout), []
    names, merits = world.errors.names, [Rank(world), Capacity(world)]
    for number, name in enumerate(names):
        alone = replace(world, errors=world.errors.only(**{name: getattr(world.errors, name)}))
        judge = Judge(alone, part_of(callback, number / len(names), (number + 1) / len(names)))
        result = _simulated(judge, merits, layout, scheduler)
        rank, capacity = (result.nominal[merit.key] - result.statistics(merit.key)["p05"] for merit in merits)
        rows.append((name, round(capacity, 6), round(rank, 6)))
    header = ("Error alone", "Capacity lost (bit/s/Hz)", "Rank lost")
    return Table("What matters most, in the worst 5 %", header, sorted(rows, key=lambda row: -row[1]))
