"""Antennas as a file lists them."""

from dataclasses import dataclass, replace

import numpy as np

from losmimo_core.basics import limits
from losmimo_core.basics.arrays import Points, Reals, frozen
from losmimo_core.basics.errors import Doubt, InputError
from losmimo_core.basics.messages import Either, say


@dataclass(frozen=True, eq=False)
class FilePoints:
    """Lengths are in metres. `xyz` (N, 3) and `own` (N, 3: u, v and depth) are there if the file gives them.

    `places` (N, 3) are latitude, longitude [deg] and height, for a file on the map; `xyz` is then east, north and up
    from the transmitter's middle. `by_compass` says that x and y are east and north. With `from_front`, `own` is
    right, up and forward for someone before the array. `roles` is the column list that reads the file this way.
    `above_sea` is set for a format whose heights count from sea level, and not from the ellipsoid.
    """

    source: str
    xyz: Points | None
    own: Points | None
    ends: tuple[str | None, ...]
    names: tuple[str, ...]
    indices: tuple[int | None, ...]
    subarrays: tuple[int | None, ...]
    places: Reals | None = None
    by_compass: bool = False
    from_front: bool = False
    roles: str = "x,y,z"
    notes: tuple[Doubt, ...] = ()
    above_sea: bool = False

    def __len__(self) -> int:
        return len(self.ends)

    def of_end(self, end: str, whole_file: bool = False) -> "FilePoints":
        """Return one end's antennas in the order of their index. `whole_file` accepts a file that names no end."""
        rows = [row for row, named in enumerate(self.ends) if named == end or (whole_file and named is None)]
        if whole_file and not rows:
            rows = list(range(len(self)))
        if not rows:
            raise InputError(
                say(
                    "{} has no antenna marked {}. Give it a column `array` with tx or rx, or names such as TX1 "
                    "and RX1{}.",
                    self.source,
                    end,
                    Either(", or give a file an end with --tx and --rx", ", or choose its end under Use as"),
                )
            )
        if len(rows) > limits.ANTENNAS_PER_END:
            raise InputError(f"{self.source} has {len(rows)} antennas; the limit is {limits.ANTENNAS_PER_END} an end.")
        if len({self.indices[row] for row in rows} - {None}) == len(rows):
            rows.sort(key=lambda row: self.indices[row] or 0)
        return replace(
            self,
            xyz=None if self.xyz is None else frozen(self.xyz[rows]),
            own=None if self.own is None else frozen(self.own[rows]),
            places=None if self.places is None else frozen(self.places[rows]),
            ends=(end,) * len(rows),
            names=tuple(self.names[row] for row in rows),
            indices=tuple(self.indices[row] for row in rows),
            subarrays=tuple(self.subarrays[row] for row in rows),
        )

    def link(self) -> Reals | None:
        """Return the vector from the transmitter's mean position to the receiver's, if the file has both."""
        if self.xyz is None or not {"tx", "rx"} <= set(self.ends):
            return None
        tx, rx = (self.xyz[np.array(self.ends) == end].mean(axis=0) for end in ("tx", "rx"))
        return np.asarray(rx - tx)
