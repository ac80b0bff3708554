"""What a plan's field is. The file, the panel, `--set`, sweeps and the manual's keys all read these declarations."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from losmimo_core.plan.fields.kinds import Kind
from losmimo_core.world.link_kind import LinkKind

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


ON_A_HOP, IN_A_ROOM, IN_A_STUDY = (frozenset({kind}) for kind in (LinkKind.HOP, LinkKind.ROOM, LinkKind.STUDY))
ALWAYS = frozenset(LinkKind)


@dataclass(frozen=True)
class Field:
    kind: Kind
    label: str
    help: str
    default: object
    """As a user would write it."""
    group: str
    """Its heading in the panel, where that is not the table's own."""
    blank: str
    """What leaving it out means."""
    applies: Condition
    """Whether it can change a result of this plan. A form offers no other field."""
    replaces: Replaces
    """The keys that a new value removes."""
    outdates: Stage | Callable[["Plan"], Stage]
    shapes_layout: bool
    """Whether it means nothing to a layout that is already built."""
    counts_by_content: bool
    """Whether the fingerprint takes the coordinates that it gives, and not its text."""
    essential: frozenset[LinkKind]
    """The kinds of link for which the panel shows it first. For others it stands under "All fields"."""
    idle: str
    """Why it has no effect, where it does not apply."""
    unit: str
    """The unit that a bare number takes, where neither the default nor the dimension's example has the usual one."""
    words: Mapping[str, str]
    """A planner's words for a choice's options, where the option's own name will not do."""
    diagram: str
    """The name of the drawing that explains it."""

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
    essential: frozenset[LinkKind] = frozenset(),
    idle: str = "",
    unit: str = "",
    words: Mapping[str, str] | None = None,
    diagram: str = "",
) -> Any:
    """Declare one attribute of a section's dataclass as a field."""
    behaviour = applies, replaces, outdates, shapes_layout, counts_by_content
    declared = Field(kind, label, help, default, group, blank, *behaviour, essential, idle, unit, words or {}, diagram)
    return field(metadata={"field": declared})


def fields_of(section: type) -> dict[str, Field]:
    return {attribute.name: attribute.metadata["field"] for attribute in fields(section)}
