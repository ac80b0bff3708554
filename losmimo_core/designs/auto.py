"""`auto`: tries every method that can gain something, and takes the best layout that keeps the rules."""

from collections.abc import Sequence

from losmimo_core.basics.errors import InputError, NoDesignError, PlannerError
from losmimo_core.basics.messages import MethodName, say
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.designs.method import Method
from losmimo_core.designs.search.problem import AS_GOOD, Problem
from losmimo_core.world.layout import Layout

_SHARE_A_METHOD = 0.04


class _Contest:
    """The layouts so far, by method. `methods` run from the simplest to build to the last resort, freeform."""

    def __init__(self, problem: Problem, methods: Sequence[Method], callback: Callback) -> None:
        self._problem, self._methods, self._callback = problem, methods, callback
        self._scores: dict[Method, float] = {}
        self._layouts: dict[Method, Layout] = {}

    def winner(self) -> Layout | None:
        """Return the simplest layout that is as good as the best."""
        enough = AS_GOOD * max(self._scores.values(), default=0.0)
        good_ones = (method for method in self._methods if self._scores.get(method, -1.0) >= enough)
        return next((self._layouts[method] for method in good_ones), None)

    def is_settled_for(self, method: Method) -> bool:
        """Whether it could gain less than the margin by which a simpler layout wins."""
        simpler = self._methods[: self._methods.index(method)]
        return any(self._scores.get(other, 0.0) >= AS_GOOD * self._problem.objective.ceiling for other in simpler)

    def run(self, method: Method, start: float, stop: float) -> None:
        def relay(step: Progress) -> None:
            fraction = start + (stop - start) * step.fraction
            self._callback(Progress(fraction, say("Trying {}", MethodName(method.name))))
            if step.partial is not None:
                self._enter(method, step.partial, fraction)

        self._enter(method, self._problem.solve(method, relay), stop)

    def _enter(self, method: Method, layout: Layout, fraction: float) -> None:
        # The last resort keeps the rules by itself, and leaves pinned antennas even where they break one.
        if method is not self._methods[-1] and not self._may_win(layout):
            return
        before = self.winner()
        self._scores[method] = self._problem.score(self._problem.faces_of(layout))
        self._layouts[method] = layout
        news = None if self.winner() is before else self.winner()
        self._callback(Progress(fraction, say("Trying {}", MethodName(method.name)), news))

    def _may_win(self, layout: Layout) -> bool:
        # Sub-arrays of one antenna each are a free-form layout under a simpler name.
        is_disguised = any(len(array.subarrays) == len(array) for array in layout.arrays)
        return not is_disguised and self._problem.admits(layout)


def auto(problem: Problem, callback: Callback, methods: Sequence[Method]) -> Layout:
    """Return the best layout of `methods`, which are listed from the simplest to build."""
    if not problem.free_ends:
        return problem.given
    _ = problem.mounts  # refuses at once where the antennas cannot fit
    contest = _Contest(problem, methods, callback)
    refusal: PlannerError = NoDesignError("No method found a layout within the limits.")
    for number, method in enumerate(quickest_first(methods)):
        if contest.is_settled_for(method):
            continue
        start = _SHARE_A_METHOD * number
        try:
            contest.run(method, start, 1.0 if method is methods[-1] else start + _SHARE_A_METHOD)
        except PlannerError as error:
            if isinstance(error, InputError) and error.key != "design.subarrays":
                raise
            refusal = error
    winner = contest.winner()
    if winner is None:
        raise refusal
    return winner


def quickest_first(methods: Sequence[Method]) -> list[Method]:
    return sorted(methods, key=lambda method: not method.is_closed_form)
