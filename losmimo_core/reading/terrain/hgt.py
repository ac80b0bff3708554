"""SRTM tiles: plain, gzipped, or any number in a zip file."""

import gzip
import math
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from typing import IO

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths, Reals
from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.raster import METRES_PER_DEGREE, Box, Raster, groups, is_void, wrapped
from losmimo_core.reading.terrain.tiles import tile_corner

_SIDES = (121, 241, 401, 601, 1201, 1801, 3601, 7201, 10801)  # samples, from 30″ to ⅓″ apart
_SIDE_OF_SIZE = {2 * side**2: side for side in _SIDES}
_ROWS_AT_ONCE = 64
_CHUNK_BYTES = 1 << 20


class HgtTile(Raster):
    """Big-endian 16-bit metres, in rows from the north. Only its name places it."""

    def __init__(self, path: Path, size: int, member: str | None = None, is_gzipped: bool = False) -> None:
        self._path, self._member, self._is_gzipped = path, member, is_gzipped
        self._needs_checksum = is_gzipped or member is not None
        self.name = path.name
        corner = tile_corner(PurePosixPath(member or "").name) or tile_corner(path.name)
        if corner is None:
            raise InputError(f"{self.name} is placed by its name alone. Give it back its name, such as N47E008.hgt.")
        if size not in _SIDE_OF_SIZE:
            raise InputError(
                f"{member or self.name} is cut short, or is no SRTM tile: it holds {size} bytes, "
                "and a tile has 2884802 or 25934402. Download it again."
            )
        self._south, self._west = corner
        self._steps = _SIDE_OF_SIZE[size] - 1
        self.shape = (self._steps + 1, self._steps + 1)
        self.spacing = METRES_PER_DEGREE / self._steps
        self.box = Box(self._south - 0.01, self._south + 1.01, self._west - 0.01, 1.02)

    def indices(self, latitudes: Reals, longitudes: Reals) -> tuple[Reals, Reals]:
        return (self._south + 1 - latitudes) * self._steps, wrapped(longitudes - self._west, 0) * self._steps

    def places(self, rows: Indices, columns: Indices) -> tuple[Reals, Reals]:
        return self._south + 1 - rows / self._steps, self._west + columns / self._steps

    def samples(self, rows: Indices, columns: Indices, height_unit: str | None) -> Lengths:
        side = self.shape[1]
        heights = np.empty(len(rows))
        with _naming_damage(self._path), self._opened() as stream:
            for group in groups(rows // _ROWS_AT_ONCE):
                first, last = int(rows[group].min()), int(rows[group].max())
                self._skip_to(stream, 2 * side * first)
                band = np.frombuffer(stream.read(2 * side * (last - first + 1)), ">i2")
                heights[group] = band.reshape(last - first + 1, side)[rows[group] - first, columns[group]]
            # A damaged archive unpacks to wrong heights, and only the checksum at its end tells.
            while self._needs_checksum and stream.read(_CHUNK_BYTES):
                pass
            self._needs_checksum = False
        return np.where(is_void(heights, heights), np.nan, heights)

    def _skip_to(self, stream: IO[bytes] | BufferedIOBase, position: int) -> None:
        if self._member is None and not self._is_gzipped:
            stream.seek(position)
        # An archive's own seek unpacks in pieces that are too large (zip) or too small (gzip).
        while (gap := position - stream.tell()) > 0 and stream.read(min(gap, _CHUNK_BYTES)):
            pass

    @contextmanager
    def _opened(self) -> Iterator[IO[bytes] | BufferedIOBase]:
        if self._member is not None:
            with zipfile.ZipFile(self._path) as archive, archive.open(self._member) as member:
                yield member
        else:
            with gzip.open(self._path) if self._is_gzipped else self._path.open("rb") as stream:
                yield stream


def open_hgt(path: Path) -> list[Raster]:
    """Return the tiles in a file. Its first bytes say how it is packed, since browsers unpack without renaming."""
    with _naming_damage(path), path.open("rb") as file:
        start = file.read(4)
        if start == b"PK\x03\x04":
            return _zipped_tiles(path)
        if start.startswith(b"\x1f\x8b\x08"):
            file.seek(-4, 2)
            size = int.from_bytes(file.read(4), "little")
            return [HgtTile(path, size if size in _SIDE_OF_SIZE else _unpacked_size(path), is_gzipped=True)]
        return [HgtTile(path, path.stat().st_size)]


def _zipped_tiles(path: Path) -> list[Raster]:
    with zipfile.ZipFile(path) as archive:
        members = [member for member in archive.infolist() if _is_tile(PurePosixPath(member.filename).name)]
    if not members:
        raise InputError(f"{path.name} holds no .hgt tile. If it holds GeoTIFF or DTED files, unpack it first.")
    if len(members) > 1 and not all(tile_corner(PurePosixPath(member.filename).name) for member in members):
        raise InputError(f"{path.name} holds tiles whose names, unlike N47E008.hgt, do not place them.")
    return [HgtTile(path, member.file_size, member.filename) for member in members]


def _is_tile(name: str) -> bool:
    return name.lower().endswith(".hgt") and not name.startswith(".")


def _unpacked_size(path: Path) -> int:
    with gzip.open(path) as stream:
        return stream.seek(math.ceil(1.01 * max(_SIDE_OF_SIZE)))


@contextmanager
def _naming_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"{path} cannot be read: {error.strerror}.") from None
        raise InputError(f"{path.name} is damaged, cut short or locked by a password. Download it again.") from None
