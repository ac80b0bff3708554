"""[design]."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from losmimo_core.basics import limits
from losmimo_core.plan.field import Condition, Stage, declare
from losmimo_core.plan.kinds import Choice, Pair, Several, Switch, Whole
from losmimo_core.plan.sections.quantities import (
    COUNT,
    GAP,
    RANGE,
    SEED,
    WIDTH,
)

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

METHOD_NAMES = (
    "auto",
    "fixed",
    "paraxial",
    "uniform-search",
    "skewed",
    "subarrays",
    "subarrays-search",
    "independent-subarrays",
    "freeform",
)
_SEARCHES = ("auto", "uniform-search", "subarrays-search", "freeform", "subarrays")
_ON_A_GRID = ("subarrays-search", "uniform-search")


def _for_methods(*methods: str) -> Condition:
    return lambda plan, design: design.method in methods and plan.free_ends


def _for_a_grid(plan: "Plan", design: "Design") -> bool:
    return design.method in _ON_A_GRID and design.search == "grid" and bool(plan.free_ends)


def with_power(plan: "Plan") -> Stage:
    """What a change of the signal's level outdates: the rank does not depend on it."""
    return Stage.FIGURES if plan.design.objective == "rank" else Stage.LAYOUT


def with_modem(plan: "Plan") -> Stage:
    """What a change of the modem outdates."""
    return Stage.FIGURES


@dataclass(frozen=True)
class Design:
    method: str = declare(
        Choice(METHOD_NAMES, {"sub-arrays": "subarrays", "free-form": "freeform"}),
        "Method",
        "How the antennas are placed.",
        "auto",
        shapes_layout=True,
    )
    order: int = declare(
        Whole(1, 1000),
        "Order",
        "Multiplies the product of the spacings. 1 is the smallest array.",
        1,
        applies=_for_methods("paraxial"),
        shapes_layout=True,
    )
    subarrays: tuple[int, int] | None = declare(
        Pair(Whole(1, limits.SUBARRAYS)),
        "Sub-arrays",
        "How many; along each axis for a planar array. 4 where the antennas allow it.",
        blank="4",
        applies=_for_methods("subarrays", "subarrays-search", "independent-subarrays"),
        replaces=("split",),
        shapes_layout=True,
    )
    split: tuple[int, ...] | None = declare(
        Several(COUNT, 1, limits.SUBARRAYS // 2),
        "Split",
        "Antennas in each sub-array of one half of a line, outermost first.",
        blank="even",
        applies=_for_methods("subarrays", "subarrays-search"),
        replaces=("subarrays",),
        shapes_layout=True,
    )
    subarray_pitch: tuple[float, float] | None = declare(
        Pair(GAP),
        "Pitch",
        "Between the centres of independent sub-arrays.",
        blank="side by side",
        applies=_for_methods("independent-subarrays"),
        shapes_layout=True,
    )
    model: str = declare(
        Choice(("exact", "subarray")),
        "Search model",
        "The channel that subarrays-search scores: exact is Design 1, subarray Design 2.",
        "exact",
        applies=_for_methods("subarrays-search"),
        shapes_layout=True,
    )
    search: str = declare(
        Choice(("fast", "grid"), {"exhaustive": "grid"}),
        "Search",
        "A fast global search, or the paper's exhaustive grid.",
        "fast",
        applies=_for_methods(*_ON_A_GRID),
        shapes_layout=True,
    )
    search_from: tuple[float, ...] | None = declare(
        Several(GAP, 1, 128),
        "From",
        "The least spacing tried: one length, or one for each spacing searched.",
        blank="least gap",
        applies=_for_a_grid,
        shapes_layout=True,
    )
    search_to: tuple[float, ...] | None = declare(
        Several(GAP, 1, 128),
        "To",
        "The largest spacing tried: one length, or one for each.",
        blank="automatic",
        applies=_for_a_grid,
        shapes_layout=True,
    )
    search_step: tuple[float, ...] | None = declare(
        Several(GAP, 1, 128),
        "Step",
        "Of the grid: one length, or one for each. By default there are 200 steps.",
        blank="200 steps",
        applies=_for_a_grid,
        shapes_layout=True,
    )
    objective: str = declare(
        Choice(("rank", "capacity")),
        "Objective",
        "What a search makes largest.",
        "rank",
        applies=_for_methods(*_SEARCHES),
        shapes_layout=True,
    )
    distance_range: tuple[float, float] | None = declare(
        Several(RANGE, 2, 2),
        "Worst over range",
        "Optimise the worst case between these two distances, such as 90 m; 110 m.",
        applies=_for_methods(*_SEARCHES),
        shapes_layout=True,
    )
    band: float | None = declare(
        WIDTH,
        "Worst over band",
        "Optimise the worst case over a band of this width about the carrier.",
        applies=_for_methods(*_SEARCHES),
        shapes_layout=True,
    )
    symmetric: bool = declare(
        Switch(),
        "Mirror-symmetric",
        "Keep a freeform layout the same on both sides of its centre.",
        False,
        applies=_for_methods("freeform", "auto"),
        shapes_layout=True,
    )
    seed: int = declare(
        SEED, "Seed", "The same seed gives the same layout.", 0, applies=_for_methods(*_SEARCHES), shapes_layout=True
    )
