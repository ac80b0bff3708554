"""The fewest transmit antennas that reach a target in a zone, or from several surfaces."""

from collections.abc import Callable

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.basics.errors import InputError, NoDesignError, PlannerError
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, part_of
from losmimo_core.basics.units import format_bit_rate
from losmimo_core.designs.spread.design import on_an_even_grid
from losmimo_core.editing.antennas import stated_positions
from losmimo_core.evaluation.judge import Judge
from losmimo_core.evaluation.merits import MERITS
from losmimo_core.evaluation.zone import over_the_zone
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.zone import share_text


def fewest_on_surfaces(plan: Plan, name: str, target: float, most: int, callback: Callback) -> Evaluation:
    """Return the design with the fewest transmit antennas, up to `most`, in which the merit `name` reaches `target`.

    The even grid needs no search, and no design loses to it, so it brackets the count. Designs then go down from there.
    """
    if not plan.tx.is_free:
        raise InputError("The transmitter's antennas are given, so there is no count to find. Let them be designed.")
    if plan.world.missing:
        raise plan.world.missing[0]
    if name == "rank" and target > (streams := plan.radio.ports * plan.rx.count):
        reason = f"a terminal of {plan.rx.count} antennas takes {streams} streams at most, not {target:g}."
        raise NoDesignError(reason, "rx.elements")
    least = plan.zone.terminals * plan.rx.count if plan.zone.terminals > 1 else 1
    if most < least:
        raise NoDesignError(f"{plan.zone.terminals} terminals need {least} antennas or more, not up to {most}.")
    if most < (pins := len(plan.world.tx.pinned_rows)):
        raise NoDesignError(f"{pins} antennas are pinned, which is more than {most}.", "tx.pinned")
    least = max(least, pins)
    trials = _Trials(plan, name, target, callback)
    low, high = least - 1, least
    while high < most and not trials.grid_reaches(high):
        low, high = high, min(2 * high, most)
    if trials.grid_reaches(high):
        high = _first(trials.grid_reaches, low, high)
    else:  # a search may yet reach it, with as many as there is room for
        high = max((count for count, figure in trials.on_the_grid.items() if figure is not None), default=high)
    step = 1
    while not trials.design_reaches(high):  # the plan's minimums may ask for more
        if high >= most or not trials.grid_reaches(high):
            raise trials.shortfall(high)
        high, step = min(high + step, most), 2 * step
    step = 1
    while (low := max(high - step, least - 1)) >= least and trials.design_reaches(low):
        high, step = low, 2 * step
    return trials.designs[_first(trials.design_reaches, low, high)]


def _first(reaches: Callable[[int], bool], low: int, high: int) -> int:
    """Return the first count that reaches the target, given that `low` does not and `high` does."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if reaches(middle) else (middle, high)
    return high


def _with_count(plan: Plan, count: int) -> Plan:
    """Return the plan with `count` transmit antennas. Its pinned ones come first, and the others are on the grid."""
    end = plan.world.tx
    if end.positions_m is None or not len(end.pinned_rows):
        return plan.with_values({"tx.elements": count})
    pinned = end.centre + end.positions_m[list(end.pinned_rows)] @ end.axes
    pins = list(range(1, len(pinned) + 1))

    def placed(positions: Points) -> Plan:
        rows = stated_positions(plan, "tx", (positions - end.centre) @ end.axes.T)
        return plan.with_values({"tx.positions_m": rows, "tx.pinned": pins})

    if count == len(pins):
        return placed(pinned).with_values({"design.method": "fixed"})
    draft = placed(np.resize(pinned, (count, 3)))
    return placed(on_an_even_grid(draft.world).tx.positions)


class _Trials:
    def __init__(self, plan: Plan, name: str, target: float, callback: Callback) -> None:
        self._plan, self._merit, self._target, self._callback = plan, MERITS[name], target, callback
        self.on_the_grid: dict[int, float | None] = {}
        self.designs: dict[int, Evaluation] = {}
        self._failures: dict[int, PlannerError] = {}

    def _with(self, count: int) -> Plan:
        return _with_count(self._plan, count).with_values({"design.objective": None})

    def _step(self, count: int) -> Callback:
        left = 0.9 ** (len(self.on_the_grid) + 3 * len(self.designs))
        return part_of(self._callback, 1 - left, 1 - 0.9 * left, f"Trying {count} antennas")

    def grid_reaches(self, count: int) -> bool:
        if count not in self.on_the_grid:
            try:
                world = self._with(count).world
                layout, merit = on_an_even_grid(world), self._merit(world)
                judge = Judge(world, self._step(count))
                self.on_the_grid[count] = over_the_zone(judge, [merit], layout.tx.positions, layout.rx)[merit.name]
            except PlannerError:
                self.on_the_grid[count] = None
        return (self.on_the_grid[count] or 0.0) >= self._target

    def design_reaches(self, count: int) -> bool:
        if count not in self.designs and count not in self._failures:
            try:
                plan, step = self._with(count), self._step(count)
                self.designs[count] = evaluate(plan, design(plan, part_of(step, 0, 0.7)), part_of(step, 0.7, 1))
            except PlannerError as error:
                self._failures[count] = error
        return count in self.designs and self._figure(count) >= self._target

    def _figure(self, count: int) -> float:
        result = self.designs[count]
        return float(getattr(result.zone or result.as_built or result, self._merit.key))

    def shortfall(self, count: int) -> PlannerError:
        if count in self._failures:
            return self._failures[count]
        where = f" in {share_text(self._plan.world)}" if self._plan.has_zone else ""
        words = "No count of up to {} antennas reaches {}{}: that many give {}. Lower the target, or {}."
        remedy = "give each terminal more antennas" if self._merit.name == "rank" else "raise the power or the limit"
        return NoDesignError(
            say(words, count, self._text(self._target), where, self._text(self._figure(count)), remedy)
        )

    def _text(self, figure: float) -> str:
        if self._merit.name == "throughput":
            return format_bit_rate(figure)
        return f"a rank of {figure:.4g}" if self._merit.name == "rank" else f"{figure:.4g} bit/s/Hz"
