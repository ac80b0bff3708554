"""SRTM tiles: plain, gzipped, or any number in a zip file."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

import numpy as np

from losmimo_core.basics.arrays import Indices, Lengths
from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.rasters.raster import (
    OPENING_WORK,
    DegreeTile,
    Skipped,
    WorkLimitError,
    groups,
    is_void,
    may_hold_heights,
)
from losmimo_core.reading.terrain.tiles import tile_corner

_SIDES = (121, 241, 401, 601, 1201, 1801, 3601, 7201, 10801)  # samples, from 30″ to ⅓″ apart
# Beyond 50° a tile may keep only every second to sixth column, as DTED does.
_NARROW_FROM = 50
_NARROW_SHAPES = [(steps + 1, steps // thinning + 1) for steps in (1200, 3600) for thinning in (2, 3, 4, 6)]
_SHAPE_OF_SIZE = {
    2 * rows * columns: (rows, columns) for rows, columns in [*zip(_SIDES, _SIDES, strict=True), *_NARROW_SHAPES]
}
_LARGEST = max(_SHAPE_OF_SIZE)
_ROWS_AT_ONCE = 64

Stream = IO[bytes] | io.BufferedIOBase

PACKED_BYTES = 250_000_000
_MOST_READS = 300_000  # gzip takes padding, names and empty members a few bytes at a time
_LARGEST_READ = 4_000_000  # a zip file's list of members is read in one piece
_CHUNK_BYTES = 1 << 20


class HgtTile(DegreeTile):
    """Big-endian 16-bit metres, in rows from the north. Only its name places it."""

    def __init__(self, path: Path, size: int, member: str | None = None, is_gzipped: bool = False) -> None:
        self._path, self._size, self._member = path, size, member
        self._is_packed = self._needs_checksum = is_gzipped or member is not None
        own_name = PurePosixPath(member or path.name).name
        corner = tile_corner(own_name) or tile_corner(path.name)
        if corner is None:
            raise InputError(f"{path.name} is placed by its name alone. Give it back its name, such as N47E008.hgt.")
        name = path.name if member is None else f"{own_name} in {path.name}"
        super().__init__(name, corner, _shape(name, size, corner[0]))

    def samples(self, rows: Indices, columns: Indices, height_unit: str | None) -> Lengths:
        width = self.shape[1]
        heights = np.empty(len(rows))
        with naming_damage(self._path), self._opened() as stream:
            for group in groups(rows // _ROWS_AT_ONCE):
                first, last = int(rows[group].min()), int(rows[group].max())
                if self._is_packed:
                    skip_to(stream, 2 * width * first)
                else:
                    stream.seek(2 * width * first)
                band = np.frombuffer(stream.read(2 * width * (last - first + 1)), ">i2")
                heights[group] = band.reshape(last - first + 1, width)[rows[group] - first, columns[group]]
            # A damaged archive unpacks to wrong heights, and only the checksum at its end tells.
            if self._needs_checksum and skip_to(stream, self._size + 1) != self._size:
                raise InputError(
                    f"{self.name} is damaged: it does not unpack to the {self._size} bytes that it states, "
                    "which are the limit for this tile. Download it again."
                )
            self._needs_checksum = False
        return np.where(is_void(heights, heights), np.nan, heights)

    def work(self, rows: Indices, columns: Indices) -> int:
        return OPENING_WORK + (self._size if self._is_packed else self._size // 10)

    @contextmanager
    def _opened(self) -> Iterator[Stream]:
        if self._member is not None:
            with opened_zip(self._path) as archive, archive.open(self._member) as member:
                yield member
        else:
            with opened_gzip(self._path) if self._is_packed else self._path.open("rb") as stream:
                yield stream


def _shape(name: str, size: int, south: int) -> tuple[int, int]:
    if size > _LARGEST:
        raise WorkLimitError(f"{name} is no SRTM tile: it holds more than the limit of {_LARGEST // 10**6} MB.")
    if size not in _SHAPE_OF_SIZE:
        raise InputError(
            f"{name} is cut short, or is no SRTM tile: it holds {size} bytes, "
            "and a tile has 2884802 or 25934402. Download it again."
        )
    rows, columns = _SHAPE_OF_SIZE[size]
    if rows != columns and abs(south + 0.5) < _NARROW_FROM:
        raise InputError(
            f"{name} is cut short, or has {columns} columns to its {rows} rows, "
            f"as only tiles beyond {_NARROW_FROM}° do. Check its name, or download it again."
        )
    return rows, columns


def open_hgt(path: Path) -> list[HgtTile | Skipped]:
    """Return the tiles in a file. Its first bytes say how it is packed, since browsers unpack without renaming."""
    with naming_damage(path), path.open("rb") as file:
        start = file.read(4)
        if start == b"PK\x03\x04":
            return _zipped_tiles(path)
        if start.startswith(b"\x1f\x8b\x08"):
            file.seek(-4, 2)
            size = int.from_bytes(file.read(4), "little")
            return [HgtTile(path, size if size in _SHAPE_OF_SIZE else _unpacked_size(path), is_gzipped=True)]
        return [HgtTile(path, path.stat().st_size)]


def _zipped_tiles(path: Path) -> list[HgtTile | Skipped]:
    with opened_zip(path) as archive:
        members = [
            (PurePosixPath(member.filename).name, member) for member in archive.infolist() if not member.is_dir()
        ]
    wanted = [(name, member) for name, member in members if may_hold_heights(name)]
    tiles = [(name, member) for name, member in wanted if name.lower().endswith(".hgt")]
    if len(tiles) > 1 and not all(tile_corner(name) for name, _ in tiles):
        raise InputError(f"{path.name} holds tiles whose names, unlike N47E008.hgt, do not place them.")
    # Python unpacks the other methods with no bound on the memory.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for _, member in tiles):
        raise InputError(f"{path.name} is packed by another method than Deflate. Unpack it first.")
    others = [
        Skipped(name, f"{name} in {path.name} is no .hgt tile. Unpack it first.", is_member=True)
        for name, _ in wanted
        if not name.lower().endswith(".hgt")
    ]
    return [*(HgtTile(path, member.file_size, member.filename) for _, member in tiles), *others]


def _unpacked_size(path: Path) -> int:
    with opened_gzip(path) as stream:
        return skip_to(stream, _LARGEST + 1)


class _MeteredFile(io.BufferedReader):
    def __init__(self, path: Path) -> None:
        super().__init__(io.FileIO(path))
        self._name, self._reads, self._bytes = path.name, 0, 0

    def read(self, size: int | None = -1) -> bytes:
        self._reads += 1
        if self._reads > _MOST_READS or self._bytes > PACKED_BYTES or (size or 0) > _LARGEST_READ:
            raise WorkLimitError(f"{self._name} is past the limit of size or of parts for an archive. Unpack it first.")
        data = super().read(size)
        self._bytes += len(data)
        return data


@contextmanager
def opened_gzip(path: Path) -> Iterator[Stream]:
    with _MeteredFile(path) as file, gzip.GzipFile(fileobj=file) as stream:
        yield stream


@contextmanager
def opened_zip(path: Path) -> Iterator[zipfile.ZipFile]:
    with _MeteredFile(path) as file, zipfile.ZipFile(file) as archive:
        yield archive


def skip_to(stream: Stream, position: int) -> int:
    """Return the position reached. An archive's own seek unpacks in pieces too large (zip) or too small (gzip)."""
    while (gap := position - stream.tell()) > 0 and stream.read(min(gap, _CHUNK_BYTES)):
        pass
    return stream.tell()


@contextmanager
def naming_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"{path} cannot be read: {error.strerror}.") from None
        raise InputError(f"{path.name} is damaged, cut short or locked by a password. Download it again.") from None
