"""What can go wrong, and what is in doubt about a file, each with a message written for the planner."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from losmimo_core.basics.messages import Either, Key, say

Content = TypeVar("Content")


@dataclass(frozen=True)
class Fix:
    """A change to the plan that is likely to help. A value of None removes its key."""

    label: str
    changes: Mapping[str, object]


class PlannerError(Exception):
    """A failure whose message can be shown as it is. `key` is the plan key at fault, if any."""

    exit_code = 1

    def __init__(self, reason: str, key: str | None = None, fix: Fix | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.key = key
        self.fix = fix

    def __str__(self) -> str:
        return say("{}: {}", Key(self.key, is_heading=True), self.reason) if self.key else self.reason


class InputError(PlannerError):
    """A value or a file is not valid."""

    exit_code = 2


class AmbiguityError(InputError):
    """A file can be read in more than one way. `option` names the read option that settles it."""

    def __init__(self, question: str, option: str = "", example: str = "") -> None:
        how = Either(f"Say it with --{option} {example}.", "Say which when you import the file.")
        super().__init__(say("{} {}", question, how))
        self.question = question
        self.option = option
        self.example = example


class NoDesignError(PlannerError):
    """The plan is valid, but the method has no layout for it."""

    exit_code = 3


class WriteError(PlannerError):
    """A file could not be written. Any older file of that name is unchanged."""


class Cancelled(Exception):
    """Raise this from a progress callback to stop the work."""


def quoted(value: object) -> str:
    """Return a user's value for a message: in quotes, on one line and short."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(value)[:61])
    return f'"{text[:57]}..."' if len(text) > 60 else f'"{text}"'


@dataclass(frozen=True)
class Doubt:
    """One thing that the user should know about a file. It names the file, and becomes a warning with this `code`."""

    message: str
    fix: Fix | None = None
    code: str = "file-doubt"


@dataclass(frozen=True, eq=False)
class Read(Generic[Content]):
    """A reader's result. There is no default for `doubts`: a reader must say that it has none.

    Coordinate files differ: `read_points` carries its doubts in its own result, as `notes`.
    """

    taken: Content
    doubts: tuple[Doubt, ...]


@dataclass
class Doubts:
    """Gathers the doubts of the files that a world is built from."""

    found: list[Doubt] = field(default_factory=list)

    def take(self, read: Read[Content]) -> Content:
        """Return what was read, and keep its doubts. A file that serves twice is doubted once."""
        self.found += [doubt for doubt in read.doubts if doubt not in self.found]
        return read.taken
