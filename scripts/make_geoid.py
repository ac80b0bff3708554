"""Writes resources/data/egm96.npz: `python scripts/make_geoid.py [egm96_15.gtx]`.

The source is the 15′ grid of the EGM96 geoid by NGA and NASA (public domain), as Debian's package proj-data ships it.
"""

import struct
import sys
from pathlib import Path

import numpy as np

TARGET = Path(__file__).parents[1] / "resources" / "data" / "egm96.npz"
_HEADER = struct.Struct(">4d2i")
_GRID = (-90.0, -180.0, 0.25, 0.25, 721, 1440)  # south, west, the two steps, rows and columns


def main(source: Path) -> None:
    data = source.read_bytes()
    if _HEADER.unpack_from(data) != _GRID:
        sys.exit(f"{source} is not the 15′ grid of the whole Earth.")
    metres = np.frombuffer(data, ">f4", offset=_HEADER.size).reshape(_GRID[4:])
    centimetres = np.round(metres.astype(float) * 100)
    # Differences along both axes are small numbers, which pack far better than the heights.
    steps = np.diff(np.diff(centimetres, axis=1, prepend=0), axis=0, prepend=0)
    credit = "EGM96, NGA and NASA, public domain; from egm96_15.gtx in Debian's proj-data"
    np.savez_compressed(TARGET, steps_cm=steps.astype("<i2"), source=credit)


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/proj/egm96_15.gtx"))
