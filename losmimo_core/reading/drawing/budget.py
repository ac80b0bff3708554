"""Counts the work of tracing a drawing before it is done."""

from dataclasses import dataclass

from losmimo_core.basics import limits
from losmimo_core.reading.drawing.document import check_limit


@dataclass
class Budget:
    name: str
    drawn: int = 0
    steps: int = 0

    def check_segments(self, count: int) -> None:
        check_limit(self.name, count, limits.DRAWING_SEGMENTS, "line segments, with its curves and its blocks' copies")

    def draw(self, count: int) -> None:
        """Count the segments of an entity. A block's are counted once."""
        self.drawn += count
        self.check_segments(self.drawn)

    def spend(self, steps: int) -> None:
        """Count the work of a curve, a clip or a block's copy. A step takes as long as copying one segment."""
        self.steps += steps
        check_limit(self.name, self.steps, limits.DRAWING_STEPS, "steps to trace its curves and nested blocks")
