"""What a search is after: one figure or the size, with minimums for the others, folded into one score."""

from collections.abc import Mapping

import numpy as np

from losmimo_core.basics.arrays import Points, Reals
from losmimo_core.designs.search.shade import lit_rank
from losmimo_core.evaluation.merits import MERITS, Merit
from losmimo_core.world.ends import ENDS
from losmimo_core.world.world import World

FALLS_SHORT = 1e-30
"""A layout that misses a minimum scores this times its lowest share of one: less than any that misses none."""

_ROUNDING = 1e-12


class Goal:
    """`merits` are the figures that count: those of the `drawn` link, and those as `built`, whose names say so."""

    def __init__(self, world: World, least_snr: float) -> None:
        self._world, brief = world, world.design
        self.drawn: dict[str, Merit] = {}
        self.built: dict[str, Merit] = {}

        def counted(name: str, is_as_built: bool) -> str:
            key, group = (f"{name} as built", self.built) if is_as_built else (name, self.drawn)
            group[key] = group.get(key) or (name == "rank" and lit_rank(world, least_snr)) or MERITS[name](world)
            return key

        self.aim = "size" if brief.objective == "size" else counted(brief.objective, world.aims_as_built)
        self.minimums = {counted(name, world.requires_as_built): least for name, least in brief.least}
        if self.aim == "size" and not self.minimums:
            counted("rank", False)
        self.merits = self.drawn | self.built
        self.is_plain = self.aim != "size" and not self.minimums

    def score(self, figures: Mapping[str, Reals], sizes: Reals | float) -> Reals:
        """Return a positive score, the higher the better, for each layout's figures and size [m]."""
        if self.is_plain:
            return figures[self.aim]
        shares = [figures[name] / least for name, least in self.minimums.items()]
        share = np.min(shares, axis=0) if shares else np.ones_like(figures["rank"])
        return np.where(share >= 1 - _ROUNDING, self.worth(figures, sizes), FALLS_SHORT * share)

    def worth(self, figures: Mapping[str, Reals], sizes: Reals | float) -> Reals:
        """Return the score as if there were no minimums."""
        if self.aim == "size":
            return np.asarray(1 / (sizes + 1e-3 * self._world.wavelength))
        return figures[self.aim]

    def sizes(self, tx: Points, rx: Points) -> Reals:
        """Return the diagonal [m] of the designed array; for two, the root of their diagonals' squares."""
        squares = np.zeros(())
        for end, points in zip(ENDS, (tx, rx), strict=True):
            if self.aim == "size" and end in self._world.free_ends:
                extents = np.ptp(points @ self._world.axes(end)[:2].T, axis=-2)
                squares = squares + (extents**2).sum(axis=-1)
        return np.asarray(np.sqrt(squares))
