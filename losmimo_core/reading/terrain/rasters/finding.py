"""Finds the terrain files among files and folders, and opens each once."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from losmimo_core.basics.errors import InputError
from losmimo_core.basics.messages import say
from losmimo_core.reading.terrain.rasters.geotiff import GdalRaster, PictureError
from losmimo_core.reading.terrain.rasters.hgt import open_hgt
from losmimo_core.reading.terrain.rasters.raster import (
    Raster,
    Skipped,
    WorkLimitError,
    is_derived_layer,
    is_read,
    may_hold_heights,
)

FOLDER_ENTRIES = 50_000
_MOST_OVERSIZED = 3  # each has taken a while to find out
_TIFF_STARTS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_DTED_STARTS = (b"UHL1", b"VOL1", b"HDR1")


@dataclass(frozen=True)
class Stamp:
    """A file as it is now. One that was only found in a folder, and not `named`, may be skipped."""

    path: Path
    size: int
    changed: tuple[int, int]
    is_named: bool


def find_files(paths: Sequence[Path]) -> tuple[Stamp, ...]:
    stamps = []
    for path in paths:
        try:
            if path.is_dir():
                stamps += [_stamp(file, is_named=False) for file in _files_under(path)]
            elif path.exists() and not path.is_file():
                raise InputError(f"{path} is no file or folder.")
            else:
                stamps.append(_stamp(path, is_named=True))
        except (OSError, ValueError) as error:
            raise InputError(say("{} cannot be read: {}.", path, getattr(error, "strerror", None) or error)) from None
    return tuple(stamps)


def _stamp(path: Path, is_named: bool) -> Stamp:
    status = path.stat() if is_named or path.exists() else path.lstat()
    return Stamp(path.absolute(), status.st_size, (status.st_mtime_ns, status.st_ctime_ns), is_named)


def _files_under(top: Path) -> Iterator[Path]:
    """Yield all that may hold heights, also the folders that are not searched, so that each is accounted for."""
    entries = 0
    closed: list[OSError] = []
    for folder, folders, names in os.walk(top, onerror=closed.append):
        entries += len(folders) + len(names)
        if entries > FOLDER_ENTRIES:
            raise InputError(f"{top} holds more than the limit of {FOLDER_ENTRIES} files. Choose a smaller folder.")
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        yield from (Path(folder, name) for name in sorted(names) if may_hold_heights(name))
        yield from (Path(folder, name) for name in folders if Path(folder, name).is_symlink())
    yield from (Path(error.filename) for error in closed)


def open_files(stamps: Sequence[Stamp]) -> tuple[list[Raster], list[Skipped]]:
    """Return the rasters, finest first, and each file of a folder or an archive that was skipped."""
    found: list[Raster | Skipped] = []
    oversized = 0
    for stamp in stamps:
        try:
            found += _open(stamp)
        except InputError as error:
            oversized += isinstance(error, WorkLimitError)
            if stamp.is_named or oversized > _MOST_OVERSIZED:
                raise
            if not isinstance(error, PictureError):
                found.append(Skipped(stamp.path.name, error.reason))
    rasters = [item for item in found if isinstance(item, Raster)]
    unpacked = {stamp.path.name for stamp in stamps}
    skipped = [item for item in found if isinstance(item, Skipped) and not (item.is_member and item.name in unpacked)]
    return sorted(rasters, key=lambda raster: round(raster.spacing, 2)), skipped


def _check_found(path: Path) -> None:
    """Refuse what a folder's search has found, but should not be taken for the ground."""
    if not path.is_file():
        raise InputError(f"{path.name} is a link that is not followed, or cannot be opened. Name its files themselves.")
    if not is_read(path.name):
        raise InputError(f"{path.name} is in a format that is not read. Unpack it, or export it as a GeoTIFF.")
    if is_derived_layer(path.name):
        raise InputError(f"{path.name} is named as trees, slope or shade. If it is the ground, name the file itself.")


@lru_cache(maxsize=FOLDER_ENTRIES)
def _open(stamp: Stamp) -> Sequence[Raster | Skipped]:
    path = stamp.path
    if not stamp.is_named:
        _check_found(path)
    try:
        with path.open("rb") as file:
            start = file.read(4)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    if start in _DTED_STARTS:
        return [GdalRaster(path, "DTED")]
    if start in _TIFF_STARTS:
        raster = GdalRaster(path, "GTiff")
        if raster.holds_bytes and not stamp.is_named:
            raise InputError(f"{path.name} seems to be a grey picture. If it holds heights, name the file itself.")
        return [raster]
    if re.search(r"(?i)\.(hgt|zip$|gz$)", path.name):
        found = open_hgt(path)
        if stamp.is_named and not any(isinstance(item, Raster) for item in found):
            raise InputError(f"{path.name} holds no .hgt tile. If it holds GeoTIFF or DTED files, unpack it first.")
        return found
    raise InputError(f"{path.name} is no terrain file. SRTM (.hgt, .hgt.zip, .hgt.gz), GeoTIFF and DTED are read.")
