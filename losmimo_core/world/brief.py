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
    min_rank: float | None
    min_capacity: float | None
    min_throughput: float | None
    distance_range: tuple[float, float] | None
    band: float | None
    symmetric: bool
    seed: int

    @property
    def minimums(self) -> dict[str, float]:
        """The stated ones among the least "rank", "capacity" [bit/s/Hz] and "throughput" [bit/s]."""
        stated = {"rank": self.min_rank, "capacity": self.min_capacity, "throughput": self.min_throughput}
        return {name: least for name, least in stated.items() if least is not None}
