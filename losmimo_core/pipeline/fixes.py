"""A fix is tried before it is offered, and says which of the user's values it changes."""

from dataclasses import dataclass

from losmimo_core.advice.advice import GRAVE, Advice
from losmimo_core.basics.errors import Fix, PlannerError
from losmimo_core.basics.messages import Typed, say
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.entries import Entries, caption, changed, shown_value
from losmimo_core.plan.plan import Plan
from losmimo_core.plan.sections import field_of

_DEMANDS = ("min_rank", "min_capacity", "min_throughput", "distance_range", "band", "symmetric")
_LONGEST_VALUE = 40


@dataclass(frozen=True)
class Replaced:
    """A value that the user gave, and what a fix puts in its place. None removes it."""

    key: str
    before: object
    after: object

    @property
    def is_a_limit(self) -> bool:
        """Whether it says what the site allows or what the link must do. Only the user can give way on that."""
        table, _, name = self.key.partition(".")
        return name == "pinned" or (table == "design" and name in _DEMANDS) or field_of(self.key).group == "limits"

    def __str__(self) -> str:
        after = "removed" if self.after is None else self._text(self.after)
        return say("{}: {} → {}", caption(self.key), self._text(self.before), after)

    def _text(self, raw: object) -> str:
        text = field_of(self.key).words.get(str(raw)) or shown_value(self.key, raw)
        return Typed(text, self.key, raw) if len(text) <= _LONGEST_VALUE else f"{text[: _LONGEST_VALUE - 1]}…"


def replaced_by(fix: Fix, entries: Entries) -> list[Replaced]:
    """Return the typed values that a fix changes or removes, also those that its new values push out."""
    after = changed(entries, fix.changes)
    differing = [key for key, raw in entries.items() if shown_value(key, after.get(key)) != shown_value(key, raw)]
    return [Replaced(key, entries[key], after.get(key)) for key in differing]


@dataclass(frozen=True, eq=False)
class TriedFix:
    """A `fix` that ends the warning of that `code`. It `replaces` these typed values, and leads to `result`."""

    code: str
    fix: Fix
    replaces: list[Replaced]
    result: Evaluation

    @property
    def label(self) -> str:
        return self.fix.label

    @property
    def changes_a_limit(self) -> bool:
        return any(each.is_a_limit for each in self.replaces)


def fixes(result: Evaluation, callback: Callback = silent) -> list[TriedFix]:
    """Try the fix of each warning, and return those that work. The callback's `partial` is each one as it is found."""
    found = []
    for advice in result.warnings:
        if advice.fix and (after := mended(result, advice, callback)):
            found.append(TriedFix(advice.code, advice.fix, replaced_by(advice.fix, result.plan.entries), after))
            callback(Progress(1.0, "Trying a fix", found[-1]))
    return found


def mended(result: Evaluation, advice: Advice, callback: Callback = silent) -> Evaluation | None:
    """Return the result after a warning's fix, if that ends the warning and brings no graver one."""
    if advice.fix is None:
        return None
    try:
        after = _solved(result.plan.with_values(advice.fix.changes), callback)
    except PlannerError:
        return None
    codes_before, codes_after = ([each.code for each in one.warnings] for one in (result, after))
    is_ended = codes_after.count(advice.code) < codes_before.count(advice.code)
    brings_worse = set(codes_after) & set(GRAVE) - set(codes_before)
    return after if is_ended and not brings_worse else None


def tried_on_refusal(plan: Plan, refusal: PlannerError, callback: Callback = silent) -> TriedFix | None:
    """Return the fix for a plan that has no design, if it then has one."""
    if refusal.fix is None:
        return None
    try:
        after = _solved(plan.with_values(refusal.fix.changes), callback)
    except PlannerError:
        return None
    return TriedFix("", refusal.fix, replaced_by(refusal.fix, plan.entries), after)


def _solved(plan: Plan, callback: Callback) -> Evaluation:
    step = part_of(callback, 0, 1, "Trying a fix")
    return evaluate(plan, design(plan, step), step)
