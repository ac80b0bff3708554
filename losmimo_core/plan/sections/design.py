"""[design]."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from losmimo_core.basics import limits, units
from losmimo_core.designs.methods import METHODS
from losmimo_core.evaluation.merits import MERITS, Needs
from losmimo_core.plan.fields.field import ALWAYS, IN_A_STUDY, Condition, Stage, declare
from losmimo_core.plan.fields.kinds import Choice, Pair, Quantity, Several, Switch, Whole
from losmimo_core.plan.fields.ranges import Range
from losmimo_core.plan.sections.quantities import (
    COUNT,
    GAP,
    RANGE,
    RATE,
    SEED,
    WIDTH,
)
from losmimo_core.world.tolerance import ERRORS

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

METHOD_NAMES = tuple(METHODS)
_NOT_READ = "The chosen method does not use it, or has no antennas to place."


def _if_read(key: str) -> Condition:
    """A key applies where the method has antennas to place, and its row in the table of methods reads the key."""

    def applies(plan: "Plan", design: "Design") -> bool:
        has_range = bool(design.distance_range or design.band or plan.site.k_range)
        return bool(plan.free_ends) and key in METHODS[design.method].keys_read(design.search, has_range)

    return applies


def _can_count_errors(plan: "Plan", design: "Design") -> bool:
    has_errors = plan.has_echo or any(getattr(plan.tolerance, name) for name in ERRORS)
    return has_errors and (plan.is_searched or bool(design.least))


def _outdated_by(needs: Needs, plan: "Plan") -> Stage:
    """Only a stated objective counts, as the fingerprint follows from this. `plan/aims.py` covers the default one."""
    counted = [name for name in (plan.design.objective, *dict(plan.design.least)) if name in MERITS]
    return Stage.LAYOUT if any(MERITS[name].needs >= needs for name in counted) else Stage.FIGURES


with_power = partial(_outdated_by, Needs.POWER)
"""What a change of the signal's level outdates: the rank does not depend on it."""
with_modem = partial(_outdated_by, Needs.MODEM)


@dataclass(frozen=True)
class Design:
    method: str = declare(
        Choice(METHOD_NAMES, {"sub-arrays": "subarrays", "free-form": "freeform"}),
        "Method",
        "How the antennas are placed.",
        "auto",
        shapes_layout=True,
        essential=ALWAYS,
        words={name: method.title for name, method in METHODS.items()},
    )
    order: int = declare(
        Whole(1, 1000),
        "Order",
        "Multiplies the product of the spacings. 1 is the smallest array.",
        1,
        applies=_if_read("order"),
        shapes_layout=True,
        idle=_NOT_READ,
    )
    subarrays: tuple[int, int] | None = declare(
        Pair(Whole(1, limits.SUBARRAYS)),
        "Sub-arrays",
        "How many; along each axis for a planar array. 4 where the antennas allow it.",
        blank="4",
        applies=_if_read("subarrays"),
        replaces=("split",),
        shapes_layout=True,
        idle=_NOT_READ,
        essential=IN_A_STUDY,
    )
    split: tuple[int, ...] | None = declare(
        Several(COUNT, 1, limits.SUBARRAYS // 2),
        "Split",
        "Antennas in each sub-array of one half of a line, outermost first.",
        blank="even",
        applies=_if_read("split"),
        replaces=("subarrays",),
        shapes_layout=True,
        idle=_NOT_READ,
    )
    subarray_pitch: tuple[float, float] | None = declare(
        Pair(GAP),
        "Pitch",
        "Between the centres of independent sub-arrays.",
        blank="side by side",
        applies=_if_read("subarray_pitch"),
        shapes_layout=True,
        idle=_NOT_READ,
        essential=ALWAYS,
    )
    model: str = declare(
        Choice(("exact", "subarray")),
        "Search model",
        "The channel that the search for sub-arrays scores: the exact one (Design 1), or one by sub-array (Design 2).",
        "exact",
        applies=_if_read("model"),
        shapes_layout=True,
        idle=_NOT_READ,
        essential=IN_A_STUDY,
        words={"exact": "Exact (Design 1)", "subarray": "By sub-array (Design 2)"},
    )
    search: str = declare(
        Choice(("fast", "grid"), {"exhaustive": "grid"}),
        "Search",
        "A fast global search, or the paper's exhaustive grid.",
        "fast",
        applies=_if_read("search"),
        shapes_layout=True,
        idle=_NOT_READ,
        words={"grid": "Every step (the paper's)"},
    )
    search_from: tuple[float, ...] | None = declare(
        Several(GAP, 1, 128),
        "Search from",
        "The least spacing tried: one length, or one for each spacing searched.",
        blank="least gap",
        applies=_if_read("search_from"),
        shapes_layout=True,
        idle=_NOT_READ,
    )
    search_to: tuple[float, ...] | None = declare(
        Several(GAP, 1, 128),
        "Search to",
        "The largest spacing tried: one length, or one for each.",
        blank="automatic",
        applies=_if_read("search_to"),
        shapes_layout=True,
        idle=_NOT_READ,
    )
    search_step: tuple[float, ...] | None = declare(
        Several(GAP, 1, 128),
        "Search step",
        "Of the grid: one length, or one for each. By default there are 200 steps.",
        blank="200 steps",
        applies=_if_read("search_step"),
        shapes_layout=True,
        idle=_NOT_READ,
    )
    objective: str | None = declare(
        Choice((*MERITS, "size")),
        "Objective",
        "What a search aims for. The smallest arrays are those that just reach the least rank, capacity or throughput. "
        "Left out, it is the promised rate with modulations or a needed availability, and otherwise the rank.",
        blank="promised rate, or rank",
        applies=_if_read("objective"),
        shapes_layout=True,
        idle=_NOT_READ,
        essential=ALWAYS,
        words={name: merit.aim for name, merit in MERITS.items()} | {"size": "Smallest arrays that suffice"},
    )
    robust: bool | None = declare(
        Switch(),
        "Design as built",
        "Yes: the objective and the minimums count the figures as built. No: those of the drawing. Left out, a plan "
        "with an echo aims at the figure as built, and its minimums count the drawing.",
        blank="with an echo",
        applies=_can_count_errors,
        shapes_layout=True,
        idle="It needs an echo or an installation error, and a search or a minimum.",
    )
    min_rank: float | None = declare(
        Quantity(units.NUMBER, "1", "8192"),
        "Least rank",
        "The effective rank that the layout must reach.",
        essential=ALWAYS,
        shapes_layout=True,
    )
    min_capacity: float | None = declare(
        Quantity(units.NUMBER, "0.001", "1000000"),
        "Least capacity",
        "In bit/s/Hz: what the layout must reach.",
        shapes_layout=True,
    )
    min_throughput: float | None = declare(
        RATE,
        "Least throughput",
        "What the modem must carry, such as 2 Gbit/s. It needs a bandwidth.",
        applies=lambda plan, design: plan.radio.bandwidth or design.min_throughput,
        idle="It needs a bandwidth, under Radio.",
        shapes_layout=True,
    )
    distance_range: tuple[float, float] | None = declare(
        Range(RANGE),
        "Distance range",
        "Judge, and search for, the worst case between these two distances, such as 90 to 110 m.",
        group="link",
        essential=ALWAYS,
    )
    band: float | None = declare(
        WIDTH,
        "Worst over band",
        "Judge, and search for, the worst case over a band of this width about the carrier, or between two edges.",
        group="link",
        essential=IN_A_STUDY,
        unit="MHz",
    )
    symmetric: bool = declare(
        Switch(),
        "Mirror-symmetric",
        "Keep a freely placed layout the same on both sides of its centre.",
        False,
        applies=_if_read("symmetric"),
        shapes_layout=True,
        idle=_NOT_READ,
    )
    seed: int = declare(
        SEED,
        "Seed",
        "The same seed gives the same layout.",
        0,
        applies=_if_read("seed"),
        shapes_layout=True,
        idle=_NOT_READ,
    )

    @property
    def least(self) -> tuple[tuple[str, float], ...]:
        """Each stated minimum, with its merit's name."""
        stated = {name: getattr(self, f"min_{name}", None) for name in MERITS}
        return tuple((name, least) for name, least in stated.items() if least is not None)
