"""A design that can be watched: provisional results while it runs, and the best so far if it is stopped."""

import time
from contextlib import suppress
from dataclasses import replace

from losmimo_core.advice.advice import Advice
from losmimo_core.basics.errors import Cancelled, Fix, PlannerError
from losmimo_core.basics.tasks import Callback, Progress
from losmimo_core.designs.first_guess import first_guess
from losmimo_core.editing.antennas import placed_by_hand
from losmimo_core.pipeline.evaluating import Evaluation, evaluate, evaluate_as_planned, takes_long
from losmimo_core.pipeline.saved import saved_layout
from losmimo_core.plan.plan import Plan
from losmimo_core.world.layout import Layout

_BLINK_SECONDS = 0.12  # what ends sooner needs no preview
_SECONDS_BETWEEN_PREVIEWS = 0.25
_SECONDS_AFTER_A_STOP = 0.3
_MOST_PAIRS_FOR_A_GUESS = 1 << 18


def needs_search(plan: Plan) -> bool:
    return plan.is_searched and not saved_layout(plan)


class Previews:
    """The callback for a design. It passes on each better layout as an `Evaluation` that has no worst case yet."""

    def __init__(self, plan: Plan, callback: Callback) -> None:
        self._plan, self._callback = plan, callback
        self._best: Layout | None = None
        self._evaluated: Evaluation | None = None
        self._shown: Layout | None = None
        self._started = self._next_at = time.monotonic()
        self._may_guess = plan.tx.count * plan.rx.count <= _MOST_PAIRS_FOR_A_GUESS and needs_search(plan)

    def begin(self) -> None:
        """A search over a range may take long even for its first step."""
        if self._may_guess and takes_long(self._plan.world):
            self._guess()
            self(Progress(0.0))

    def __call__(self, progress: Progress) -> None:
        now = time.monotonic()
        self._best = progress.partial or self._best
        if self._best is None and self._may_guess and now > self._started + _BLINK_SECONDS:
            self._guess()
        preview = None
        if self._best and self._best is not self._shown and now >= self._next_at:
            preview, self._shown = self._as_planned(self._best), self._best
            self._next_at = time.monotonic() + max(_SECONDS_BETWEEN_PREVIEWS, 3 * (time.monotonic() - now))
        self._callback(replace(progress, partial=preview))

    def _guess(self) -> None:
        self._may_guess = False
        self._best = None if self._plan.world.missing else first_guess(self._plan.world)

    def _as_planned(self, layout: Layout) -> Evaluation:
        if self._evaluated is None or self._evaluated.layout is not layout:
            self._evaluated = evaluate_as_planned(self._plan, layout, self._callback)
        return self._evaluated

    def finish(self, layout: Layout) -> Evaluation:
        """Return the whole evaluation of the final layout, which is previewed too if its worst case takes long."""
        self._best, self._next_at = layout, max(self._next_at, self._started + _BLINK_SECONDS)
        return self._in_full(layout, self)

    def _in_full(self, layout: Layout, callback: Callback) -> Evaluation:
        return evaluate(self._plan, layout, callback) if takes_long(self._plan.world) else self._as_planned(layout)

    def best_so_far(self) -> Evaluation | None:
        """Return the best layout of a search that was stopped, with as much as can be worked out at once."""
        deadline = time.monotonic() + _SECONDS_AFTER_A_STOP

        def hurry(progress: Progress) -> None:
            if time.monotonic() > deadline:
                raise Cancelled

        self._callback = hurry
        if self._best is None or not needs_search(self._plan):
            return None
        with suppress(Cancelled, PlannerError):
            self._as_planned(self._best)  # to fall back on
            return marked_as_stopped(self._in_full(self._best, hurry))
        return self._evaluated and marked_as_stopped(self._evaluated)


def marked_as_stopped(result: Evaluation) -> Evaluation:
    """The warning goes wherever the result does: the headline, the report and the exports."""
    keep = Fix("Keep this layout", placed_by_hand(result.plan, result.layout, {}))
    message = "The search was stopped early, so a better layout may exist. This one is not saved unless you keep it."
    if result.worst_case is None and result.as_built is None and takes_long(result.world):
        message += " Its worst case, its figures as built and any modes have not been worked out."
    return replace(result, warnings=(Advice("stopped", message, keep), *result.warnings))
