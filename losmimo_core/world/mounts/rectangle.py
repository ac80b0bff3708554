"""A rectangular mount: a wall, a rail, a tower's usable part, or the whole plane."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Lengths, Mask
from losmimo_core.world.mounts.body import ROUNDING, box_border
from losmimo_core.world.mounts.mount import Mount, beyond

_FAR = 1e8


@dataclass(frozen=True, eq=False, kw_only=True)
class RectangleMount(Mount):
    """`area` (2, 2) is the lower and the upper corner. It need not be centred, and any side may be infinite."""

    area: Lengths

    @property
    def is_plain(self) -> bool:
        return not len(self.keep_outs) and not self.grid

    def area_box(self) -> Lengths:
        return self.area

    def off_area(self, face: FacePoints) -> Mask:
        return beyond(face, self.centres_box)

    def nearest(self, face: FacePoints, margin: float = 0.0) -> FacePoints:
        cells = self._cells(margin)
        if not len(cells):
            return self.clipped(face)
        in_each_cell = np.minimum(np.maximum(face[:, None], cells[:, 0]), cells[:, 1])
        if len(cells) == 1:
            return np.asarray(in_each_cell[:, 0])
        closest = ((in_each_cell - face[:, None]) ** 2).sum(axis=-1).argmin(axis=1)
        return np.asarray(in_each_cell[np.arange(len(face)), closest])

    def stretches(self, axis: int, level: float) -> Lengths:
        cells, across = self._cells(0.0), 1 - axis
        is_crossed = (cells[:, 0, across] - ROUNDING <= level) & (level <= cells[:, 1, across] + ROUNDING)
        stretches = cells[is_crossed, :, axis]
        return np.asarray(stretches[stretches[:, 0].argsort()])

    def borders(self) -> list[FacePoints]:
        return [box_border(*self.area)] if np.isfinite(self.area).all() else []

    def cut_to(self, box: Lengths) -> Self:
        return replace(self, area=np.clip(self.area, box[0], box[1]))

    def resized(self, size: Lengths) -> Self | None:
        is_centred = np.array_equal(self.area[0], -self.area[1])
        return replace(self, area=np.array([-size / 2, size / 2])) if is_centred else None

    @cached_property
    def _cells_by_margin(self) -> dict[float, Lengths]:
        return {}

    def _cells(self, margin: float) -> Lengths:
        """Return boxes (K, 2, 2) that together make up the places with `margin` to spare, or else with none."""
        if margin not in self._cells_by_margin:
            cells = self._free_cells(margin)
            self._cells_by_margin[margin] = cells if len(cells) or not margin else self._cells(0.0)
        return self._cells_by_margin[margin]

    def _free_cells(self, margin: float) -> Lengths:
        """Cut the box along every keep-out's edges. Each cell is then free or blocked as a whole."""
        inset = np.minimum(margin, self.size / 2)
        box = np.clip([self.lower + inset, self.upper - inset], -_FAR, _FAR)
        padded = replace(self, body=self.body.boxed(margin))
        edges = self.barriers + np.array([-padded.body.half, padded.body.half])
        columns, rows = (_intervals(box[:, axis], edges[:, :, axis].ravel()) for axis in (0, 1))
        cells = []
        for bottom, top in rows:
            middles = np.column_stack([columns.mean(axis=1), np.full(len(columns), (bottom + top) / 2)])
            for left, right in _joined(columns, ~padded.kept_out(middles)):
                cells.append([[left, bottom], [right, top]])
        return np.array(cells).reshape(-1, 2, 2)


def _intervals(ends: Lengths, cuts: Lengths) -> Lengths:
    """Return the pieces (K, 2) into which `cuts` divide the stretch between two `ends`."""
    inner = np.unique(cuts[(cuts > ends[0]) & (cuts < ends[1])])
    stops = np.concatenate([ends[:1], inner, ends[1:]])
    return np.column_stack([stops[:-1], stops[1:]])


def _joined(intervals: Lengths, is_free: Mask) -> Lengths:
    """Return the runs (K, 2) of neighbouring free intervals."""
    changes = np.diff(is_free.astype(int), prepend=0, append=0)
    return np.column_stack([intervals[changes[:-1] == 1, 0], intervals[changes[1:] == -1, 1]])
