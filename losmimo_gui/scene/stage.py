"""What the 3D view draws, with the range shortened if asked."""

from dataclasses import replace

import numpy as np

from losmimo_core import Evaluation
from losmimo_core.basics.arrays import Array
from losmimo_core.showing.scenery import outlines
from losmimo_gui.drawing.marks import round_step

_RANGE_IN_SIZES = 2.5


class Stage:
    """Points in the link frame [m]. Shortening slides the receiver nearer; each array keeps its true shape."""

    def __init__(self, result: Evaluation, shorten: bool) -> None:
        self.result, layout = result, result.layout
        lines = outlines(result.plan, layout)
        link = layout.rx.centre - layout.tx.centre
        heights = [end.height or 0.0 for end in (result.plan.tx, result.plan.rx)]
        size = max(*layout.tx.size, *layout.rx.size, *heights, layout.distance * 1e-6)
        # Over a ground only the level distance shrinks, so that heights stay true.
        along = link * (1, 1, 0) if heights[0] and link[:2].any() else link
        self.ratio = float(np.linalg.norm(along)) / (_RANGE_IN_SIZES * size)
        self.can_shorten = self.ratio > 2
        self.is_shortened = shorten and self.can_shorten
        slide = along * (1 / self.ratio - 1) if self.is_shortened else np.zeros(3)

        def shortened(points: Array) -> Array:
            return np.asarray(
                points + np.clip((points - layout.tx.centre) @ along / (along @ along), 0, 1)[:, None] * slide
            )

        def placed(points: Array, role: str) -> Array:
            if role not in ("frame", "grid", "area", "keep-out"):
                return shortened(points)
            is_at_receiver = (points.mean(axis=0) - layout.tx.centre) @ link > link @ link / 2
            return np.asarray(points + slide * is_at_receiver)

        self.antennas = {"tx": layout.tx.positions, "rx": layout.rx.positions + slide}
        self.centres = {"tx": layout.tx.centre, "rx": layout.rx.centre + slide}
        self.outlines = [replace(line, points=placed(line.points, line.role)) for line in lines]
        solid = np.concatenate([*self.antennas.values(), list(self.centres.values())])
        span = float(np.ptp(solid, axis=0).max())
        nearby = [line.points for line in self.outlines if np.ptp(line.points, axis=0).max() < 4 * span]
        points = np.concatenate([solid, *nearby])
        feet = [self.centres[end][2] - height for end, height in zip(self.centres, heights, strict=True)]
        self.floor = min(feet) if heights[0] else float(points[:, 2].min()) - 0.08 * span
        self.grid_step = round_step(float(np.ptp(points, axis=0).max()) / 12)
        self.grid = self._grid(points)
        self.extent = np.concatenate([points, self.grid.reshape(-1, 3)])

    def _grid(self, points: Array) -> Array:
        """Return the floor's lines (K, 2, 3)."""
        step = self.grid_step
        first, last = np.floor(points.min(axis=0) / step - 0.3), np.ceil(points.max(axis=0) / step + 0.3)
        xs, ys = (np.arange(first[axis], last[axis] + 1) * step for axis in (0, 1))
        across = [[(x, ys[0], self.floor), (x, ys[-1], self.floor)] for x in xs]
        return np.array(across + [[(xs[0], y, self.floor), (xs[-1], y, self.floor)] for y in ys])
