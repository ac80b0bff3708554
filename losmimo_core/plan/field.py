"""What a plan's field is. The file, the panel, `--set`, sweeps and the manual's keys all read these declarations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from losmimo_core.plan.kinds import Kind

if TYPE_CHECKING:
    from losmimo_core.plan.plan import Plan

Condition = Callable[["Plan", Any], object]
"""Is given the plan and the field's own table in it."""
Replaces = tuple[str, ...] | Callable[[Mapping[str, object]], tuple[str, ...]]
"""Keys, or a function from the plan's entries to them. A name without a dot is in the field's own table."""


class Stage(IntEnum):
    """The first result that a change outdates. It outdates the later ones too."""

    LAYOUT = 0
    FIGURES = 1
    TOLERANCES = 2
    TEXT = 3


@dataclass(frozen=True)
class Field:
    kind: Kind
    label: str
    help: str
    default: object
    """As a user would write it."""
    group: str
    """The panel's section, where that is not the table's own."""
    blank: str
    """What leaving it out means."""
    applies: Condition
    """Whether it can change a result of this plan. A form shows no other field."""
    replaces: Replaces
    """The keys that a new value removes."""
    outdates: Stage | Callable[["Plan"], Stage]
    shapes_layout: bool
    """Whether it means nothing to a layout that is already built."""
    counts_by_content: bool
    """Whether the fingerprint takes the coordinates that it gives, and not its text."""

    def stage(self, plan: "Plan") -> Stage:
        return self.outdates if isinstance(self.outdates, Stage) else self.outdates(plan)


def declare(
    kind: Kind,
    label: str,
    help: str,
    default: object = None,
    *,
    group: str = "",
    blank: str = "none",
    applies: Condition = lambda plan, own: True,
    replaces: Replaces = (),
    outdates: Stage | Callable[["Plan"], Stage] = Stage.LAYOUT,
    shapes_layout: bool = False,
    counts_by_content: bool = False,
) -> Any:
    """Declare one attribute of a section's dataclass as a field."""
    declared = Field(
        kind, label, help, default, group, blank, applies, replaces, outdates, shapes_layout, counts_by_content
    )
    return field(metadata={"field": declared})


def fields_of(section: type) -> dict[str, Field]:
    return {attribute.name: attribute.metadata["field"] for attribute in fields(section)}
