"""Gathers the layouts of the one comparison from the studies that find them."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.messages import say
from losmimo_core.basics.tasks import Callback, Progress, part_of
from losmimo_core.basics.units import format_length
from losmimo_core.designs.methods import METHODS
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.pipeline.saved import with_saved_layout
from losmimo_core.plan.plan import Plan
from losmimo_core.showing.layouts import Row
from losmimo_core.showing.trades import option_names, purpose
from losmimo_core.studies.compare import Candidate, compare
from losmimo_core.studies.options import Options, formula_layouts, options
from losmimo_core.studies.sizing import TradeOff, size, trade_off


@dataclass(frozen=True)
class Found:
    """What each study has found so far. Every result's plan asks for its layout, so that it can be adopted."""

    formulas: tuple[Evaluation, ...] | None = None
    options: Options = field(default_factory=Options)
    no_options: str = ""
    methods: tuple[Candidate, ...] = ()
    fewest: Evaluation | None = None
    smaller: TradeOff | None = None

    def rows(self) -> list[Row]:
        designs = self.options.designs
        rows = [Row((name,), own, purpose(own)) for name, own in zip(option_names(designs, ()), designs, strict=True)]
        by_method = [*(self.formulas or ()), *(each.evaluation for each in self.methods if each.evaluation)]
        rows += [Row((_method_name(result.plan.design.method, result.plan),), result) for result in by_method]
        if self.fewest:
            aim = "fewest receive antennas that reach the target as drawn"
            if self.fewest.plan.is_spread:
                aim = f"{len(self.fewest.layout.tx)} antennas, the fewest that reach the target"
            rows.append(Row(("Fewest",), self.fewest, aim))
        return rows + [Row((name,), result, "in a smaller area") for name, result in self._areas() if result]

    def reasons(self) -> list[tuple[str, str]]:
        """Return the name of all that has no design, and why."""
        reasons = [("Options", self.no_options)] if self.no_options else []
        reasons += [(METHODS[each.method].plain_name, each.unavailable) for each in self.methods if not each.evaluation]
        no_room = "the antennas, or the pinned ones, do not fit."
        return reasons + [(name, no_room) for name, result in self._areas() if result is None]

    def _areas(self) -> list[tuple[str, Evaluation | None]]:
        pairs = zip(self.smaller.sizes, self.smaller.results, strict=True) if self.smaller else ()
        return [(say("Within {}", format_length(side, 3)), result) for side, result in pairs]


def _method_name(method: str, plan: Plan) -> str:
    if method == "subarrays-search":
        return {"exact": "Design 1", "subarray": "Design 2"}.get(plan.design.model, METHODS[method].plain_name)
    return METHODS[method].in_the_paper or METHODS[method].plain_name


def _reporting(callback: Callback, found_with: Callable[[Any], Found], start: float = 0, stop: float = 1) -> Callback:
    """Return a callback for one study, which passes on its findings so far among all the others."""

    def report(step: Progress) -> None:
        so_far = None if step.partial is None else found_with(step.partial)
        callback(Progress(start + (stop - start) * step.fraction, step.text, so_far))

    return report


def with_formulas(plan: Plan, found: Found, callback: Callback) -> Found:
    """Add the closed forms, which need no search, unless they are there."""
    if found.formulas is not None:
        return found
    callback(Progress(0.0, "", found))  # on a hop even a formula takes seconds to judge
    step = part_of(callback, 0, 0, "Trying the formulas")
    results: list[Evaluation] = []
    for own, layout in formula_layouts(plan, step):
        holding = with_saved_layout(own, layout)
        twin = next((result for result in results if layout.has_places_of(result.layout)), None)
        try:
            results.append(replace(twin, plan=holding, layout=layout) if twin else evaluate(holding, layout, step))
        except PlannerError:
            continue  # the comparison of all methods gives the reason
    found = replace(found, formulas=tuple(results))
    callback(Progress(0.0, "", found))
    return found


def with_more(plan: Plan, found: Found, callback: Callback) -> Found:
    """Add the options, and then every method."""
    found = with_formulas(plan, found, callback)
    try:
        step = _reporting(callback, lambda so_far: replace(found, options=so_far), 0, 0.5)
        found = replace(found, options=Options() if plan.is_spread else options(plan, step), no_options="")
    except PlannerError as error:
        found = replace(found, options=Options(), no_options=str(error))

    def with_methods(candidates: list[Candidate]) -> Found:
        return replace(found, methods=tuple(map(_asking_for_its_method, candidates)))

    return with_methods(compare(plan, _reporting(callback, with_methods, 0.5, 1)))


def _asking_for_its_method(candidate: Candidate) -> Candidate:
    if (result := candidate.evaluation) is None:
        return candidate
    plan = result.plan.with_values({"design.method": candidate.method})
    return replace(candidate, evaluation=replace(result, plan=plan))


def with_fewest(target: dict[str, Any], plan: Plan, found: Found, callback: Callback) -> Found:
    """Add the design with the fewest antennas that reaches a `target`: one of the keywords of `size`."""
    found = with_formulas(plan, found, callback)
    return replace(found, fewest=size(plan, callback=part_of(callback, 0, 1), **target))


def with_smaller(plan: Plan, found: Found, callback: Callback) -> Found:
    """Add the best design for each of some smaller mounting areas."""
    found = with_formulas(plan, found, callback)
    return replace(found, smaller=trade_off(plan, _reporting(callback, lambda so_far: replace(found, smaller=so_far))))
