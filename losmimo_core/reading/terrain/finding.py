"""Finds the terrain files among files and folders, and opens each once."""

import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.geotiff import GdalRaster
from losmimo_core.reading.terrain.hgt import open_hgt
from losmimo_core.reading.terrain.raster import Raster

FOLDER_ENTRIES = 50_000
_TERRAIN_NAME = re.compile(r"(?i)[^.].*\.(hgt|hgt.*\.gz|zip|tiff?|dt[012])")
# The quality layers that come with ASTER, ALOS and Copernicus tiles lie on the same grid as the heights.
_QUALITY_LAYER = re.compile(r"(?i).*_(num|msk|stk|edm|flm|hem|wbm)\.tiff?")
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
            raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.") from None
    return tuple(stamps)


def _stamp(path: Path, is_named: bool) -> Stamp:
    status = path.stat()
    return Stamp(path.absolute(), status.st_size, (status.st_mtime_ns, status.st_ctime_ns), is_named)


def _files_under(top: Path) -> Iterator[Path]:
    entries = 0
    for folder, folders, names in os.walk(top):
        entries += len(folders) + len(names)
        if entries > FOLDER_ENTRIES:
            raise InputError(f"{top} holds more than the limit of {FOLDER_ENTRIES} files. Choose a smaller folder.")
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(names):
            if _TERRAIN_NAME.fullmatch(name) and not _QUALITY_LAYER.fullmatch(name) and Path(folder, name).is_file():
                yield Path(folder, name)


def open_files(stamps: Sequence[Stamp]) -> tuple[list[Raster], list[str]]:
    """Return the rasters, finest first, and the reason for each file of a folder that was skipped."""
    rasters: list[Raster] = []
    skipped = []
    for stamp in stamps:
        try:
            rasters += _open(stamp)
        except InputError as error:
            if stamp.is_named:
                raise
            skipped.append(error.reason)
    return sorted(rasters, key=lambda raster: round(raster.spacing, 2)), skipped


@lru_cache(maxsize=FOLDER_ENTRIES)
def _open(stamp: Stamp) -> list[Raster]:
    path = stamp.path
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
        return open_hgt(path)
    raise InputError(f"{path.name} is no terrain file. SRTM (.hgt, .hgt.zip, .hgt.gz), GeoTIFF and DTED are read.")
