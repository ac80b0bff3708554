"""Monte Carlo over installation errors, on a layout that stays as designed."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics.arrays import Array, Gains, Reals
from losmimo_core.basics.charts import Cell, Chart, Series, Table
from losmimo_core.basics.geometry import array_axes, rotation_and_tilt
from losmimo_core.basics.tasks import Callback, Progress, part_of, run_tasks, silent
from losmimo_core.channel.gram import gram_gains, gram_matrix
from losmimo_core.channel.propagation import Propagation, propagation_of
from losmimo_core.evaluation import metrics
from losmimo_core.evaluation.budget import reference_snr
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import Tolerance
from losmimo_core.world.layout import AntennaArray, Layout
from losmimo_core.world.patterns.element import Element

ERRORS = ("position", "rotation", "tilt", "distance", "failures")
TOLERANCE_FIGURES = {"effective_rank": "Effective rank", "capacity_bps_hz": "Capacity (bit/s/Hz)"}
_BATCH_ENTRIES = 200_000

Measure = Callable[[Gains], Reals]
"""Turns stream SNRs at the whole power (trials, n) into figures (..., trials). It must pickle, for a cluster."""


@dataclass(frozen=True, eq=False)
class MonteCarlo:
    """`samples` holds each trial's figure, and `nominal` that with no error, by the names in `TOLERANCE_FIGURES`."""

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

    def table(self) -> Table:
        rows: list[list[Cell]] = [[label, *self.statistics(name).values()] for name, label in TOLERANCE_FIGURES.items()]
        return Table(
            f"{self.trials} simulated installations", ("Figure", "No error", "Mean", "5 %", "50 %", "95 %"), rows
        )

    def histogram(self, name: str) -> Chart:
        samples = self.samples[name]
        margin = 1e-3 * max(abs(self.nominal[name]), 1) * (np.ptp(samples) < 1e-6)
        counts, edges = np.histogram(samples, 30, (samples.min() - margin, samples.max() + margin))
        bars = Series("", (edges[1:] + edges[:-1]) / 2, 100 * counts / self.trials, "bars")
        marks = [(self.statistics(name)["p05"], "5 %"), (self.nominal[name], "no error")]
        return Chart("", TOLERANCE_FIGURES[name], "Installations (%)", [bars], marks)


@dataclass(frozen=True, eq=False)
class _Batch:
    layout: Layout
    propagation: Propagation
    snr: float
    measure: Measure
    errors: Tolerance
    number: int
    trials: int


def tolerance(plan: Plan, layout: Layout, scheduler: str | None = None, callback: Callback = silent) -> MonteCarlo:
    """Return the spread of rank and capacity under the errors, trials and seed of the plan's [tolerance] table."""
    return simulate(plan, layout, plan.tolerance, scheduler, callback)


def simulate(plan: Plan, layout: Layout, errors: Tolerance, scheduler: str | None, callback: Callback) -> MonteCarlo:
    nominal = _run(_faultless(plan, layout, _rank_and_capacity), silent)[:, 0].tolist()
    samples = sample(plan, layout, errors, _rank_and_capacity, scheduler, callback)
    return MonteCarlo(
        dict(zip(TOLERANCE_FIGURES, nominal, strict=True)), dict(zip(TOLERANCE_FIGURES, samples, strict=True))
    )


def _rank_and_capacity(gains: Gains) -> Reals:
    return np.array([metrics.effective_rank(gains), metrics.capacity(gains)])


def _faultless(plan: Plan, layout: Layout, measure: Measure) -> _Batch:
    propagation = propagation_of(plan.world_for(layout))
    snr = reference_snr(plan.world.radio, propagation)
    return _Batch(layout, propagation, snr, measure, without_errors(plan.tolerance), 0, 1)


def sample(
    plan: Plan, layout: Layout, errors: Tolerance, measure: Measure, scheduler: str | None, callback: Callback
) -> Reals:
    """Return the figures (..., trials) of installations with random `errors`."""
    # Batches and their seeds depend on the plan alone, so any workers give the same result.
    size = int(np.clip(_BATCH_ENTRIES // (len(layout.tx) * len(layout.rx)), 1, 256))
    first = _faultless(plan, layout, measure)
    starts = range(0, errors.trials, size)
    batches = [
        replace(first, errors=errors, number=n, trials=min(size, errors.trials - s)) for n, s in enumerate(starts)
    ]
    samples: dict[int, Reals] = {}
    finished = 0

    def report() -> None:
        callback(Progress(finished / errors.trials, f"Trial {finished} of {errors.trials}"))

    with closing(run_tasks(_run, batches, report, scheduler)) as outcomes:
        for number, figures in outcomes:
            samples[number] = figures
            finished += figures.shape[-1]
    return np.concatenate([samples[number] for number in sorted(samples)], axis=-1)


def without_errors(errors: Tolerance) -> Tolerance:
    return replace(errors, position=0.0, rotation=0.0, tilt=0.0, distance=0.0, failures=0.0)


def has_errors(errors: Tolerance) -> bool:
    return errors != without_errors(errors)


def _built(
    array: AntennaArray, element: Element, shift: Array, batch: _Batch, random: np.random.Generator
) -> tuple[Array, Element]:
    """Return the positions (trials, N, 3) of one end as built. Its elements turn with it."""
    errors = batch.errors
    angles = np.array(rotation_and_tilt(array.axes)) + random.normal(size=(batch.trials, 2)) * (
        errors.rotation,
        errors.tilt,
    )
    turn = array.axes.T @ array_axes(*angles.T) if errors.rotation or errors.tilt else np.eye(3)
    centre = array.centre + shift
    positions = (array.positions - array.centre) @ turn + centre[:, None]
    positions += errors.position * random.normal(size=positions.shape)
    target = None if element.target is None else (element.target - array.centre) @ turn + centre
    return positions, replace(element, frame=element.frame @ turn, target=target)


def _run(batch: _Batch, callback: Callback) -> Array:
    layout, errors, propagation = batch.layout, batch.errors, batch.propagation
    random = np.random.default_rng([errors.seed, batch.number])
    longer = (
        np.maximum(errors.distance * random.normal(size=(batch.trials, 1)), -0.99 * layout.distance) * layout.direction
    )
    tx, tx_element = _built(layout.tx, propagation.setting.tx_element, 0 * longer, batch, random)
    rx, rx_element = _built(layout.rx, propagation.setting.rx_element, longer, batch, random)
    channel = replace(
        propagation, setting=replace(propagation.setting, tx_element=tx_element, rx_element=rx_element)
    ).matrix(tx, rx)
    if errors.failures:
        ports = propagation.ports
        channel *= np.repeat(random.random(tx.shape[:2]) >= errors.failures, ports, axis=1)[:, None, :]
        channel *= np.repeat(random.random(rx.shape[:2]) >= errors.failures, ports, axis=1)[:, :, None]
    return batch.measure(gram_gains(gram_matrix(channel)) * batch.snr)


def rank_errors(plan: Plan, layout: Layout, scheduler: str | None = None, callback: Callback = silent) -> Table:
    """Return what each error of the plan costs alone, at the 5th percentile; the costliest first."""
    names, rows = [name for name in ERRORS if getattr(plan.tolerance, name)], []
    for number, name in enumerate(names):
        alone = replace(without_errors(plan.tolerance), **{name: getattr(plan.tolerance, name)})
        result = simulate(
            plan, layout, alone, scheduler, part_of(callback, number / len(names), (number + 1) / len(names))
        )
        rank, capacity = (result.nominal[figure] - result.statistics(figure)["p05"] for figure in TOLERANCE_FIGURES)
        rows.append((name, round(capacity, 6), round(rank, 6)))
    header = ("Error alone", "Capacity lost (bit/s/Hz)", "Rank lost")
    return Table("What matters most, in the worst 5 %", header, sorted(rows, key=lambda row: -row[1]))
