"""The one table of design methods, and `auto`, which chooses among them."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.errors import Fix, InputError, NoDesignError, PlannerError
from losmimo_core.basics.tasks import Callback, Progress, blas_threads_for
from losmimo_core.designs.closed_form.independent import independent_subarrays
from losmimo_core.designs.closed_form.paraxial import paraxial
from losmimo_core.designs.closed_form.skewed import skewed
from losmimo_core.designs.search.freeform import freeform
from losmimo_core.designs.search.problem import Problem, Solver
from losmimo_core.designs.search.subarrays import subarrays, subarrays_search
from losmimo_core.designs.search.uniform_search import uniform_search
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import ENDS
from losmimo_core.world.layout import Layout

_AS_GOOD = 0.999
_LARGEST_COORDINATE = 1e7
_USE_AUTO = Fix("Use auto", {"design.method": "auto"})


@dataclass(frozen=True)
class Method:
    summary: str
    solver: Solver
    is_closed_form: bool = False


def _closed_form(summary: str, formula: Callable[[Plan], Layout]) -> Method:
    return Method(summary, lambda problem, callback: formula(problem.plan), is_closed_form=True)


def _fixed(problem: Problem, callback: Callback) -> Layout:
    for end in problem.free_ends:
        if problem.plan.end(end).positions_m is None:
            reason = f"fixed is for ends that are both given, by spacing or positions. Give {end}.spacing, or use auto."
            raise InputError(reason, "design.method", _USE_AUTO)
    return problem.given


def _freeform(problem: Problem, callback: Callback) -> Layout:
    others = sorted(
        (method for name, method in DESIGNERS.items() if name != "freeform"), key=lambda m: not m.is_closed_form
    )
    return freeform(problem, callback, tuple(method.solver for method in others))


def _auto(problem: Problem, callback: Callback) -> Layout:
    if not problem.free_ends:
        return problem.given
    _ = problem.mounts  # refuses at once where the antennas cannot fit
    simplest_first = list(DESIGNERS)
    scored: dict[str, tuple[float, Layout]] = {}
    refusal: PlannerError | None = None

    def winner() -> Layout:
        best = max(score for score, _ in scored.values())
        return next(scored[name][1] for name in simplest_first if name in scored and scored[name][0] >= _AS_GOOD * best)

    def consider(name: str, layout: Layout, fraction: float) -> None:
        before = winner() if scored else None
        if name == "freeform" or _may_win(problem, layout):
            scored[name] = problem.score(layout), layout
            callback(Progress(fraction, f"Trying {name}", None if winner() is before else winner()))

    for number, name in enumerate(sorted(DESIGNERS, key=lambda name: not DESIGNERS[name].is_closed_form)):
        simpler = simplest_first[: simplest_first.index(name)]
        if any(scored[other][0] >= _AS_GOOD * problem.objective.ceiling for other in simpler if other in scored):
            continue  # it could gain less than the margin by which a simpler layout wins
        start, span = 0.04 * number, 0.76 if name == "freeform" else 0.04

        def relay(step: Progress, name: str = name, start: float = start, span: float = span) -> None:
            callback(Progress(start + span * step.fraction, f"Trying {name}"))
            if step.partial is not None:
                consider(name, step.partial, start + span * step.fraction)

        try:
            consider(name, problem.solve(DESIGNERS[name].solver, relay), start + span)
        except PlannerError as error:
            if isinstance(error, InputError) and error.key != "design.subarrays":
                raise
            refusal = error
    if not scored:
        raise refusal or NoDesignError("No method found a layout within the limits.")
    return winner()


def _may_win(problem: Problem, layout: Layout) -> bool:
    # Sub-arrays of one antenna each are a free-form layout under a simpler name.
    if any(len(array.subarrays) == len(array) for array in layout.arrays) or not problem.allows(
        problem.faces_of(layout)
    ):
        return False
    if not problem.plan.design.symmetric:
        return True
    faces = (face.round(9) + 0.0 for face in problem.faces_of(layout).values())
    return all(
        np.array_equal(np.unique(f, axis=0), np.unique(f * ((-1, 1) if f[:, 0].any() else (1, -1)), axis=0))
        for f in faces
    )


DESIGNERS = {
    "paraxial": _closed_form("Uniform arrays by the paraxial formula (Design 4).", paraxial),
    "uniform-search": Method("The best uniform spacings on the exact channel.", uniform_search),
    "skewed": _closed_form("A sheared lattice, for planes turned on two axes.", skewed),
    "subarrays": Method("Sub-arrays, each with its own spacing (Design 3).", subarrays),
    "subarrays-search": Method("Design 3's centres with searched spacings (Designs 1 and 2).", subarrays_search),
    "independent-subarrays": _closed_form("Sub-arrays that each carry all streams alone.", independent_subarrays),
    "freeform": Method("Every antenna placed on its own, within the limits.", _freeform),
}
"""The methods that place antennas, the simplest to build first."""
METHODS = {
    "auto": Method("The best of the methods that apply; the simpler one within 0.1 %.", _auto),
    "fixed": Method("The spacings or positions given in the plan.", _fixed),
    **DESIGNERS,
}


def solve(problem: Problem, name: str, callback: Callback) -> Layout:
    """Return the layout of one method, or raise the reason why it has none."""
    plan = problem.plan
    if name in DESIGNERS and not problem.free_ends:
        if not (plan.tx.is_given and plan.rx.is_given):
            return Layout(problem.given.tx, problem.given.rx, name)  # single antennas: there is one layout
        key = next((f"{end}.spacing" for end in ENDS[::-1] if plan.end(end).spacing), None)
        raise InputError(
            f"both ends are given, so {name} has nothing to design. Remove a spacing, or use fixed.",
            "design.method",
            Fix("Design the spacing", {key: None}) if key else _USE_AUTO,
        )
    if METHODS[name].is_closed_form or name == "fixed":
        layout = problem.solve(METHODS[name].solver, callback)
    else:
        with blas_threads_for(plan.tx.count * plan.rx.count * plan.max_rank):
            layout = problem.solve(METHODS[name].solver, callback)
    if max(np.abs(array.local).max() for array in layout.arrays) > _LARGEST_COORDINATE and name != "fixed":
        raise NoDesignError(
            "the array would be larger than the Earth. Widen the given spacing, or shorten the link.", "design.method"
        )
    return layout
