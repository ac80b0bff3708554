"""An end made of uniform sub-arrays, as four lengths each: its centre's u and v, and its two spacings."""

from dataclasses import dataclass

import numpy as np

from losmimo_core.basics.arrays import FacePoints, Indices, Lengths, Mask, Reals
from losmimo_core.basics.geometry import grid_steps
from losmimo_core.designs.search.rules import Faces
from losmimo_core.world.layout import Subarray, subarray

BlockLengths = Lengths
"""u, v and the two spacings [m], shape (blocks, 4)."""


class Blocks:
    """Sub-arrays of `first` antennas along axis 1 and `second` along axis 2. Their mean stays on `held` axes."""

    def __init__(self, first: list[int], second: list[int], held: Mask) -> None:
        self.counts = [(across, up) for across in first for up in second]
        self._held = held
        self._sizes = np.prod(self.counts, axis=1)
        self._owners = np.repeat(np.arange(len(self.counts)), self._sizes)
        self._first_rows = np.cumsum(self._sizes) - self._sizes
        self._steps = np.concatenate([grid_steps(counts) for counts in self.counts])
        self._rows_in_grid = _rows_block_by_block(first, second)

    def _sum_per_block(self, values: Reals) -> Reals:
        return np.add.reduceat(values, self._first_rows)

    def fitted(self, grid: FacePoints) -> BlockLengths:
        """Return the lengths that best match antennas listed row by row."""
        face = grid[self._rows_in_grid]
        centres = self._sum_per_block(face) / self._sizes[:, None]
        spread = np.maximum(self._sum_per_block(self._steps**2), 1e-9)
        spacings = self._sum_per_block(face * self._steps) / spread
        return self.centred(np.column_stack([centres, spacings]))

    def centred(self, lengths: BlockLengths, by_last_alone: bool = False) -> BlockLengths:
        """Return the lengths with the antennas' mean put right by all blocks, or by the last, which keeps a grid."""
        excess = self._sizes @ lengths[:, :2] * self._held
        centred = lengths.copy()
        if by_last_alone:
            centred[-1, :2] -= excess / self._sizes[-1]
        else:
            centred[:, :2] -= excess / self._sizes.sum()
        return centred

    def face(self, lengths: BlockLengths) -> FacePoints:
        return np.asarray(lengths[self._owners, :2] + lengths[self._owners, 2:] * self._steps)

    def pull_back(self, by_face: FacePoints) -> Reals:
        """Return the derivative (blocks, 4) by the lengths before `centred`, given that by each u and v."""
        by_face = by_face - by_face.mean(axis=0) * self._held
        return self._sum_per_block(np.column_stack([by_face, by_face * self._steps]))

    def subarrays(self, lengths: BlockLengths) -> list[Subarray]:
        return [subarray(counts, row[:2], np.abs(row[2:])) for counts, row in zip(self.counts, lengths, strict=True)]


def _rows_block_by_block(first: list[int], second: list[int]) -> Indices:
    """Return the rows of a whole uniform array, in the order of the sub-arrays that it is cut into."""
    rows = np.arange(sum(first) * sum(second)).reshape(sum(first), -1)
    bands = np.split(rows, np.cumsum(first)[:-1])
    blocks = [block for band in bands for block in np.split(band, np.cumsum(second)[:-1], axis=1)]
    return np.concatenate([block.ravel() for block in blocks])


@dataclass(frozen=True, eq=False)
class ScaledBlocks:
    """The blocks' lengths as a climb's variables, in units of `scale` [m]. A scale of 0 holds a length at 0."""

    end: str
    blocks: Blocks
    scale: BlockLengths
    bounds: None = None

    def variables(self, lengths: BlockLengths) -> Reals:
        return np.asarray(lengths / np.where(self.scale > 0, self.scale, np.inf)).ravel()

    def lengths(self, variables: Reals) -> BlockLengths:
        return self.blocks.centred(variables.reshape(-1, 4) * self.scale)

    def faces(self, variables: Reals) -> Faces:
        return {self.end: self.blocks.face(self.lengths(variables))}

    def pull_back(self, variables: Reals, gradients: Faces) -> Reals:
        return np.asarray(self.blocks.pull_back(gradients[self.end]) * self.scale).ravel()
