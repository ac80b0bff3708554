"""The paper's figures and table, computed live: 28 GHz, 256 λ, no rotation or tilt."""

from collections.abc import Callable, Sequence

import numpy as np

from losmimo_core.basics.charts import Cell, Chart, Figure, Series, Table
from losmimo_core.basics.errors import NoDesignError
from losmimo_core.basics.tasks import Callback, Progress, part_of, silent
from losmimo_core.designs.closed_form.tiling import carries_all_streams, tile_line
from losmimo_core.pipeline.designing import design
from losmimo_core.pipeline.evaluating import Evaluation, evaluate
from losmimo_core.plan.plan import make_plan
from losmimo_core.showing.streams import orthogonality_map

_STREAMS = 16
_DESIGNS: dict[str, dict[str, object]] = {
    "Design 1": {"design.method": "subarrays-search", "design.model": "exact"},
    "Design 2": {"design.method": "subarrays-search", "design.model": "subarray"},
    "Design 3": {"design.method": "subarrays"},
    "Design 4": {"design.method": "paraxial"},
}
# Table II as printed: by transmit spacing, each design's receive spacings in λ, outer sub-array first.
PRINTED_TABLE = {
    0.5: ((63.00, 20.50), (56.00, 24.50), (58.46, 24.48), (10.67,)),
    1.0: ((6.55, 5.70), (6.30, 5.85), (6.30, 5.87), (5.33,)),
    2.0: ((2.80, 2.70), (2.75, 2.75), (2.77, 2.72), (2.67,)),
}
TABLE_NOTE = (
    "Table II searches Designs 1 and 2 on a grid around the printed spacings, to reproduce them. The plots of rank "
    "search all spacings, and so can be higher: at δt = λ/2 the printed Design 1 is only a local optimum."
)
# The paper does not state its grids: these hold its points, at the steps that its values show.
_TABLE_GRIDS = {0.5: ((50, 15), (75, 30), 0.5), 1.0: ((5, 5), (8, 7), 0.05), 2.0: ((2, 2), (4, 4), 0.05)}


def _lengths(*wavelengths: float) -> list[str]:
    return [f"{length!r} lambda" for length in wavelengths]


class _Paper:
    def __init__(self, callback: Callback) -> None:
        self._callback = callback

    def run(self, tx_spacing: float, keys: dict[str, object]) -> Evaluation:
        self._callback(Progress(0.0))
        link = {"link.frequency": "28 GHz", "link.distance": "256 lambda", "tx.elements": _STREAMS, "rx.elements": 48}
        plan = make_plan({**link, "tx.spacing": _lengths(tx_spacing), **keys})
        return evaluate(plan, design(plan, self._callback))

    def rank(self, tx_spacing: float, keys: dict[str, object]) -> float:
        try:
            return self.run(tx_spacing, keys).effective_rank
        except NoDesignError:
            return np.nan

    def on_table_grid(self, tx_spacing: float, name: str) -> Evaluation:
        first, last, step = _TABLE_GRIDS[tx_spacing]
        grid = {
            "search": "grid",
            "search_from": _lengths(*first),
            "search_to": _lengths(*last),
            "search_step": _lengths(step),
        }
        return self.run(tx_spacing, {**_DESIGNS[name], "design": grid})

    def against_elevation(self, searched: bool) -> Chart:
        elevations, curves = np.arange(0, 76, 15.0), []
        for spacing in (0.5, 1.0, 2.0, 4.0):
            ranks = []
            for elevation in elevations:
                keys: dict[str, object] = {
                    "tx.elements": [4, 4],
                    "rx.elements": [4, 4],
                    "link.elevation": f"{elevation} deg",
                }
                formula = self.run(spacing, keys | _DESIGNS["Design 4"])
                if searched:  # 40 × 40 points up to twice the formula's spacings, which lie on the grid
                    steps = np.array(formula.layout.rx.spacing) / formula.plan.wavelength / 20
                    first, last = _lengths(*steps.tolist()), _lengths(*(40 * steps).tolist())
                    grid = {
                        "method": "uniform-search",
                        "search": "grid",
                        "search_from": first,
                        "search_to": last,
                        "search_step": first,
                    }
                    formula = self.run(spacing, keys | {"design": grid})
                ranks.append(formula.effective_rank)
            curves.append(Series(f"δt = {spacing:g} λ", elevations, np.array(ranks)))
        return Chart(
            f"4 × 4 planes: {'grid search' if searched else 'paraxial formula'}",
            "Elevation (°)",
            "Effective rank",
            curves,
        )

    def curves(self, x: Sequence[float], rank_at: Callable[[float, dict[str, object]], float]) -> list[Series]:
        return [Series(name, np.array(x), np.array([rank_at(v, keys) for v in x])) for name, keys in _DESIGNS.items()]

    def against_antennas(self) -> Chart:
        curves = self.curves(
            (16, 20, 24, 28, 32, 40, 48, 64), lambda count, keys: self.rank(0.5, keys | {"rx.elements": count})
        )
        least = 4 * max(tile.gamma for tile in tile_line([1, 1], 0.5, 1, 1) or []) * (_STREAMS - 1)
        return Chart(
            "Lines, δt = λ/2", "Receive antennas M", "Effective rank", curves, [(least, f"minimum {least:.1f}")]
        )

    def against_spacing(self, count: int) -> Chart:
        spacings = (0.5, 0.6, 0.75, 1.0, 1.25, 1.5, 2.0)
        curves = self.curves(spacings, lambda spacing, keys: self.rank(spacing, keys | {"rx.elements": count}))
        least = least_workable_spacing(count)
        return Chart(
            f"Lines, M = {count}", "Transmit spacing (λ)", "Effective rank", curves, [(least, f"least {least:.2f} λ")]
        )

    def table(self) -> Table:
        rows: list[list[Cell]] = []
        for spacing, printed in PRINTED_TABLE.items():
            for name, values in zip(_DESIGNS, printed, strict=True):
                result = self.on_table_grid(spacing, name)
                rx = result.layout.rx
                found = [
                    step[0] / result.plan.wavelength
                    for step in [b.spacing for b in rx.subarrays[:2]] or [rx.spacing or (0, 0)]
                ]
                rows.append([spacing, name, found[0], found[-1], values[0], values[-1], result.effective_rank])
        header = (
            "δt (λ)",
            "Design",
            "Outer (λ)",
            "Inner (λ)",
            "Printed outer (λ)",
            "Printed inner (λ)",
            "Effective rank",
        )
        return Table("Table II: receive spacings for M = 48, searched near the printed ones", header, rows)


def least_workable_spacing(antennas: int) -> float:
    """Return the least transmit spacing [λ] at which four equal sub-arrays carry all of the paper's streams."""
    low, high = 0.25, 8.0
    for _ in range(40):
        middle = (low + high) / 2
        works = carries_all_streams(tile_line([antennas // 4] * 2, middle, 1, 1), _STREAMS)
        low, high = (low, middle) if works else (middle, high)
    return high


def _map(name: str) -> Callable[[_Paper], Figure]:
    return lambda paper: orthogonality_map(paper.on_table_grid(0.5, name), name)


PAPER_FIGURES: dict[str, Callable[[_Paper], Figure]] = {
    "table_2": _Paper.table,
    "rank_vs_elevation_search": lambda paper: paper.against_elevation(searched=True),
    "rank_vs_elevation_formula": lambda paper: paper.against_elevation(searched=False),
    "orthogonality_design_1": _map("Design 1"),
    "orthogonality_design_2": _map("Design 2"),
    "orthogonality_design_3": _map("Design 3"),
    "rank_vs_antennas": _Paper.against_antennas,
    "rank_vs_spacing_m16": lambda paper: paper.against_spacing(16),
    "rank_vs_spacing_m48": lambda paper: paper.against_spacing(48),
}


def paper_figures(names: Sequence[str] = (), callback: Callback = silent) -> dict[str, Figure]:
    """Return the figures named, or all of `PAPER_FIGURES`."""
    names, figures = names or list(PAPER_FIGURES), {}
    for number, name in enumerate(names):
        figures[name] = PAPER_FIGURES[name](
            _Paper(part_of(callback, number / len(names), number / len(names), name.replace("_", " ")))
        )
        callback(Progress((number + 1) / len(names), "", dict(figures)))
    return figures
