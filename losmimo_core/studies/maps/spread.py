"""How a figure is spread over the places of a map: its percentiles and its curve."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.basics.charts import Chart, Series, Spot
from losmimo_core.basics.messages import say
from losmimo_core.basics.units import format_length

_LEVELS = {"least": 0.0, "p05": 0.05, "median": 0.5, "p95": 0.95, "most": 1.0}
_SHARES = np.linspace(0, 1, 201)
_CROWDED = 0.7  # of the usual distance between terminals


@dataclass(frozen=True, eq=False)
class ZoneSpread:
    """Each figure (P, K) of K terminals at `centres` (P, K, 3) [m], and the same for the even grid if that differs."""

    centres: Points
    figures: dict[str, Reals]
    even_grid: dict[str, Reals]

    def crowding(self, share: float) -> str:
        """Return words if the terminals that miss the `share` stand unusually near another."""
        if (served := self.centres.shape[1]) == 1:
            return ""
        gaps = np.linalg.norm(self.centres[:, :, None] - self.centres[:, None], axis=-1)
        nearest, capacity = np.where(np.eye(served, dtype=bool), np.inf, gaps).min(axis=2), self.figures["capacity"]
        weak, usual = np.median(nearest[capacity <= reached(capacity, 1 - share)]), np.median(nearest)
        if weak > _CROWDED * usual:
            return ""
        words = "The weakest terminals are too near another terminal: typically {} from it, against {} for all."
        return say(words, format_length(float(weak), 2), format_length(float(usual), 2))


def reached(values: Reals, level: float) -> float:
    """Return the value that all but the share `level` of the places reach. It is one place's own."""
    return float(np.quantile(values, level, method="lower"))


def percentiles(values: Reals) -> dict[str, float]:
    found = {name: reached(values, level) for name, level in _LEVELS.items()}
    return found | {"median": float(np.median(values))}


def spread_chart(label: str, values: Reals, even_grid: Reals | None, share: float, places: str) -> Chart:
    """Return the share of the `places` that reach each value, with `share` of them, half and 5 % marked."""

    def curve(figures: Reals) -> Reals:
        return np.asarray(np.quantile(figures, 1 - _SHARES, method="lower"))

    curves = [Series("" if even_grid is None else "This layout", curve(values), 100 * _SHARES)]
    if even_grid is not None:
        curves.append(Series("Even grid", curve(even_grid), 100 * _SHARES, "dashed"))
    marked = {level: reached(values, 1 - level) for level in (share, 0.5, 0.05)}
    spots = [Spot(value, 100 * level, f"{100 * level:g} %: {value:.3g}") for level, value in marked.items()]
    return Chart(f"Share of the {places} that reach it", label, "Share (%)", curves, spots=spots, y_range=(0, 110))
