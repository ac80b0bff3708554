"""The weather of an average year at the site, as ITU-R P.530 describes it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Climate:
    """The manual's [environment] explains each. `required_availability` is a share, from 0 to 1."""

    rain_rate_001: float | None
    rain_revision: int
    dn1: float | None
    terrain_roughness: float | None
    geoclimatic_factor: float | None
    dn75: float | None
    required_throughput: float | None
    required_availability: float | None
