"""What is asked of the design."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Brief:
    """The method, its settings and what it is judged on, in metres and hertz. The manual's [design] explains each."""

    method: str
    order: int
    subarrays: tuple[int, int] | None
    split: tuple[int, ...] | None
    subarray_pitch: tuple[float, float] | None
    model: str
    search: str
    search_from: tuple[float, ...] | None
    search_to: tuple[float, ...] | None
    search_step: tuple[float, ...] | None
    objective: str
    robust: bool | None
    least: tuple[tuple[str, float], ...]
    distance_range: tuple[float, float] | None
    band: float | None
    symmetric: bool
    seed: int

    @property
    def minimums(self) -> dict[str, float]:
        """The least that each of some merits must reach, by its name."""
        return dict(self.least)
