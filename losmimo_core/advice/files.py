"""The files that a plan names: those that cannot be read, and what their readers doubt."""

from collections.abc import Iterator

from losmimo_core.advice.advice import Advice
from losmimo_core.evaluation.figures import Figures
from losmimo_core.plan.plan import Plan


def missing(plan: Plan, figures: Figures) -> Iterator[Advice]:
    for error in figures.world.missing:
        reason = error.reason[:1].upper() + error.reason[1:]
        yield Advice("missing-file", f"{reason} The layout is the saved one, and its figures leave that file out.")


def doubts(plan: Plan, figures: Figures) -> Iterator[Advice]:
    for doubt in figures.world.doubts:
        yield Advice(doubt.code, doubt.message, doubt.fix)
