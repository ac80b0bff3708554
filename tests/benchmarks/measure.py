"""Timing and reporting for the benchmarks."""

import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Line:
    """A figure, and its target as ("≥", 2) or ("≤", 100). A line with no target only informs."""

    what: str
    value: float
    unit: str = "×"
    target: tuple[str, float] | None = None

    @property
    def is_met(self):
        return not self.target or (
            self.value >= self.target[1] if self.target[0] == "≥" else self.value <= self.target[1]
        )

    def __str__(self):
        target = f"{self.target[0]} {self.target[1]:g}" if self.target else ""
        return f"| {self.what} | {self.value:.3g} {self.unit} | {target}{'' if self.is_met else ' MISSED'} |"


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def speed_up(theirs, ours, rounds=5):
    """Return the best time of `theirs` over the best time of `ours`, taken in turns."""
    times = [(seconds(theirs), seconds(ours)) for _ in range(rounds)]
    return min(pair[0] for pair in times) / min(pair[1] for pair in times)
