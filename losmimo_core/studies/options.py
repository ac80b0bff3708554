"""The trade between size, streams and rate: a handful of layouts, none of which another beats on all three."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from losmimo_core.basics.errors import Fix, InputError, NoDesignError, PlannerError
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.designs.closed_form.facing_lines import facing_lines
from losmimo_core.designs.methods import METHODS, solve
from losmimo_core.designs.search.problem import Problem
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.pipeline.saved import with_saved_layout
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.trades import Standing, standing
from losmimo_core.studies.suiting import require_two_flat_arrays
from losmimo_core.world.ends import ENDS
from losmimo_core.world.layout import Layout

_FEWEST, _MOST = 4, 8
_LOWEST_SHARE = 0.6  # of the best layout's further streams: fewer are hardly the link that was asked for
# Each aim, and how far its least rank lies on the way down from the highest rank to the lowest.
_USUAL_AIMS = (("capacity", 0.015), ("size", 0.1), ("size", 0.35), ("size", 1.0))
_SPARE_AIMS = (("size", 0.65), ("size", 0.2), ("size", 0.82), ("size", 0.5))


@dataclass(frozen=True)
class Options:
    """`designs` run from the smallest up. `formulas` are the closed forms, which the designs may beat.

    Each one's `plan` asks for what its layout is best at, and holds that layout: save it to adopt it.
    """

    designs: tuple[Evaluation, ...] = ()
    formulas: tuple[Evaluation, ...] = ()


class _Collector:
    def __init__(self, plan: Plan, callback: Callback) -> None:
        self._plan, self._callback = plan, callback
        self._known: list[Layout] = []
        self._first = Problem(plan.world)
        self.options = Options(formulas=_formulas(plan, part_of(callback, 0, 0)))

    def design(self, changes: Mapping[str, object], in_full: bool = False) -> Standing:
        """Design the plan with these changes, and add the result if it is worth having.

        Searches `in_full` share the answers of their rivals. The others start from the layouts so far.
        """
        done = min(len(self._known) / (len(_USUAL_AIMS) + 2), 0.95)
        step = part_of(self._callback, done, min(done + 1 / (len(_USUAL_AIMS) + 2), 0.95), "Finding options")
        plan = self._plan.with_values({"design.method": None, **changes})
        problem = self._first.related(plan.world) if in_full else Problem(plan.world, tuple(self._known))
        layout = solve(problem, "auto", step)
        self._known.append(layout)
        if result := _result_of(layout, self.options.designs):
            return standing(result)
        result = evaluate(with_saved_layout(plan, layout), layout, part_of(step, 1, 1))
        self.options = replace(self.options, designs=_unbeaten([*self.options.designs, result]))
        self._callback(Progress(done, "Finding options", self.options))
        return standing(result)

    def attempt(self, changes: Mapping[str, object], in_full: bool = False) -> Standing | None:
        try:
            return self.design(changes, in_full)
        except NoDesignError:
            return None


def options(plan: Plan, callback: Callback = silent) -> Options:
    """Return four to eight good layouts, where the link has that many. All keep the plan's limits and minimums.

    The callback's `partial` holds those found so far.
    """
    _require_a_choice(plan)
    found = _Collector(plan, callback)
    highest = found.design({"design.objective": "rank"}, in_full=True).rank
    has_modem = plan.with_values({"design.objective": None}).objective == "promised" and plan.radio.bandwidth
    if has_modem:  # it cannot use Shannon's capacity, so the promised rate takes that place
        found.attempt({"design.objective": "promised"}, in_full=True)
    else:
        found.attempt({"design.objective": "capacity"})
    usual = [each for each in _USUAL_AIMS if each[0] != "capacity" or not has_modem]
    lowest = min(plan.radio.ports + _LOWEST_SHARE * (highest - plan.radio.ports), highest)
    if plan.world.design.minimums and (smallest := found.attempt({"design.objective": "size"})):
        lowest = max(lowest, smallest.rank) if smallest.rank < highest else lowest
    tried = {("size", plan.design.min_rank)}
    for number, (aim, share) in enumerate((*usual, *_SPARE_AIMS)):
        if number >= len(usual) and len(found.options.designs) >= _FEWEST:
            break
        rank = max(_rounded(highest - share * (highest - lowest), highest), plan.design.min_rank or 1.0)
        if (aim, rank) not in tried and len(found.options.designs) < _MOST:
            tried.add((aim, rank))
            found.attempt({"design.objective": aim, "design.min_rank": rank})
    return found.options


def _result_of(layout: Layout, results: Sequence[Evaluation]) -> Evaluation | None:
    """Return the result that has these very places, if there is one: it need not be worked out again."""
    for result in results:
        if layout.has_places_of(result.layout):
            return result
    return None


def _require_a_choice(plan: Plan) -> None:
    require_two_flat_arrays(plan, "Options")
    if plan.world.missing:
        raise plan.world.missing[0]
    if not plan.free_ends:
        key = next((f"{end}.spacing" for end in ENDS[::-1] if plan.end(end).spacing), None)
        fix = Fix("Design the spacing", {key: None, "design.method": None}) if key else None
        raise InputError("There is nothing to choose: the plan leaves no antenna to place.", key, fix)


def _rounded(rank: float, highest: float) -> float:
    """Return a rank that a planner would type, with one digit of what it gives up."""
    decimals = min(max(-math.floor(math.log10(max(highest - rank, 1e-4))), 1), 4)
    return min(round(rank, decimals), math.floor(highest * 1e4) / 1e4)


def _unbeaten(results: Sequence[Evaluation]) -> tuple[Evaluation, ...]:
    """Return those that no other beats, by size. Of two that are all but the same, the earlier stays."""
    kept: list[Evaluation] = []
    for result in results:
        own = standing(result)
        if not any(standing(other).is_about_as_good_as(own) for other in kept):
            kept = [other for other in kept if not own.is_about_as_good_as(standing(other))] + [result]
    return tuple(sorted(kept, key=lambda result: standing(result).size))


def _has_design_3(plan: Plan) -> bool:
    """Sub-arrays have a closed form only for facing lines, and mean nothing with one antenna each."""
    lines = facing_lines(plan.world)
    return lines is not None and max(lines.halves) > 1


def formula_layouts(plan: Plan, callback: Callback) -> Iterator[tuple[Plan, Layout]]:
    """Yield each closed form that exists for this link, with the plan that asks for it. It may break the limits."""
    no_demands = dict.fromkeys(f"design.{key}" for key in ("objective", "min_rank", "min_capacity", "min_throughput"))
    for name, method in METHODS.items():
        with suppress(PlannerError):
            if (name == "subarrays" and _has_design_3(plan)) or (method.is_closed_form and name != "fixed"):
                own = plan.with_values({"design.method": name, **no_demands})
                yield own, solve(Problem(own.world), name, callback)


def _formulas(plan: Plan, callback: Callback) -> tuple[Evaluation, ...]:
    results: list[Evaluation] = []
    for own, layout in formula_layouts(plan, callback):
        with suppress(PlannerError):
            if not _result_of(layout, results):
                results.append(evaluate(with_saved_layout(own, layout), layout, callback))
    distinct: dict[tuple[float, float], Evaluation] = {}
    for result in results:
        distinct.setdefault((round(result.effective_rank, 6), round(standing(result).size, 6)), result)
    return tuple(distinct.values())
