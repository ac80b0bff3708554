"""The figures that steer a search of heights: the table's, on as many draws and cases as each stage can afford."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import Points
from losmimo_core.designs.search.objective import draws_for_a_search
from losmimo_core.evaluation.ensemble.draws import Draws, low_side, low_tail
from losmimo_core.evaluation.ensemble.height_table import HeightTable
from losmimo_core.evaluation.ensemble.scan import Figure
from losmimo_core.evaluation.judge import ByMerit
from losmimo_core.world.world import World

_FEW_DRAWS, _MANY_DRAWS = 8, 64
_LOOKS_WHILE_ROAMING, _LOOKS_WHILE_SETTLING = 400, 6500
_LEAST_CASES = 24
_SECONDS_A_LAYOUT = 3e-5


@dataclass(frozen=True, eq=False)
class TableLook:
    """How closely a stage looks at the table: on these `draws`, if any, and at every `stride`th case."""

    world: World
    table: HeightTable
    draws: Draws | None = None
    stride: int = 1

    def figures(self, drawn: Mapping[str, Figure], built: Mapping[str, Figure], tx: Points, rx: Points) -> ByMerit:
        """Return each figure (B) of the `drawn` link at its worst, and each one as `built`."""
        found = {}
        if drawn:
            snrs = self.table.snrs(tx, rx)[0]
            found = {name: figure(snrs).min(axis=-1) for name, figure in drawn.items()}
        if built and self.draws:
            snrs, confidence = self.table.snrs(tx, rx, self.draws, self.stride), self.world.errors.confidence
            for name, figure in built.items():
                by_draw = figure(snrs).min(axis=-1)
                is_enough = self.draws.count >= _MANY_DRAWS
                found[name] = low_tail(by_draw, confidence) if is_enough else low_side(by_draw, confidence)[0]
        return found

    def evaluations_in(self, seconds: float) -> int:
        """Return how many layouts may be tried. It is a fixed estimate, so that results repeat."""
        looks = (
            self.draws.count * self.table.cases / self.stride
            if self.draws
            else self.table.cases * self.world.radio.ports
        )
        return int(seconds / (_SECONDS_A_LAYOUT + looks * _seconds_a_look(self.world)))


def _seconds_a_look(world: World) -> float:
    pairs, streams = world.tx.count * world.rx.count, min(world.tx.count, world.rx.count)
    return 4e-8 + 1.5e-8 * pairs + (streams > 2) * 3e-7 * streams**2


def table_look(world: World, table: HeightTable, is_as_built: bool, run: int | None) -> TableLook:
    """Return the quick look of one `run` that roams, each with draws of its own; or with None, the close one."""
    if not is_as_built:
        return TableLook(world, table)
    looks = _LOOKS_WHILE_SETTLING if run is None else _LOOKS_WHILE_ROAMING
    count = int(
        np.clip(looks // table.cases, *((_MANY_DRAWS, 4 * _MANY_DRAWS) if run is None else (_FEW_DRAWS, _MANY_DRAWS)))
    )
    stride = int(np.clip(round(count * table.cases / looks), 1, max(table.cases // _LEAST_CASES, 1)))
    return TableLook(world, table, draws_for_a_search(world, count, 0 if run is None else run + 1), stride)
