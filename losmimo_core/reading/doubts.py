"""What a reader gives back: what it took from a file, and what it left out or doubts."""

from dataclasses import dataclass, field
from typing import Generic, TypeVar

from losmimo_core.basics.errors import Fix

Content = TypeVar("Content")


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
