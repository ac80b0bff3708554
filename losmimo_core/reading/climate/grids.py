"""A map's file as numbers. It is parsed once: later plans and other processes map the cached grid into memory."""

import codecs
import hashlib
import io
import zipfile
import zlib
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import numpy as np

from losmimo_core.basics.arrays import Reals
from losmimo_core.basics.drafts import new_draft
from losmimo_core.basics.errors import InputError
from losmimo_core.reading.climate.finding import MapFile
from losmimo_core.reading.climate.maps import MAPS, Map

_CACHED_OF_A_MAP = 3
_NO_ARRAY = (OSError, ValueError, EOFError, KeyError, IndexError, zipfile.BadZipFile, zlib.error)


def grid_of(layout: Map, copies: tuple[MapFile, ...]) -> Reals:
    """Return a map's grid. Raises `InputError` for a damaged file, and for copies that disagree."""
    if copies[0].path.suffix == ".npy":
        grid = _mapped(layout, copies[0].path)
        if grid is None:
            raise InputError(f"This computer's copy of {layout.file} is damaged. Import ITU's ZIP again.")
        return grid
    from platformdirs import user_cache_path

    mark = hashlib.sha256(ascii(copies).encode()).hexdigest()[:24]
    cached = user_cache_path("losmimo", appauthor=False) / "climate" / f"{layout.figure}-{mark}.npy"
    if (grid := _mapped(layout, cached)) is not None:
        return grid
    grid = _parsed(layout, copies)
    with suppress(OSError):  # with no cache to write to, this process keeps the grid
        store(grid, cached)
        _parsed.cache_clear()
        by_age = sorted(cached.parent.glob(f"{layout.figure}-*.npy"), key=lambda path: path.stat().st_mtime)
        for path in by_age[:-_CACHED_OF_A_MAP]:
            path.unlink()
    return grid


def store(grid: Reals, path: Path) -> None:
    """Write a grid whole or not at all: another process may be reading it."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = new_draft(path.parent)
    try:
        with draft.open("xb") as file:
            np.save(file, grid)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _mapped(layout: Map, path: Path) -> Reals | None:
    try:
        grid: Reals = np.load(path, mmap_mode="r", allow_pickle=False)
    except _NO_ARRAY:
        return None
    return grid if grid.shape == layout.shape else None


@lru_cache(maxsize=len(MAPS))
def _parsed(layout: Map, copies: tuple[MapFile, ...]) -> Reals:
    read = _from_npz if copies[0].path.suffix == ".npz" else _from_text
    grid = read(layout, copies[0])
    for other in copies[1:]:
        if not np.array_equal(grid, read(layout, other), equal_nan=True):
            places = " and ".join(str(Path(file.path, *file.members)) for file in (copies[0], other))
            raise InputError(f"There are two different maps {layout.file}: {places}. Keep one.")
    return grid


def _from_npz(layout: Map, file: MapFile) -> Reals:
    try:
        grid = np.asarray(np.load(io.BytesIO(file.read()), allow_pickle=False)["arr_0"], float)
    except _NO_ARRAY:
        raise InputError(f"{file.name} of the itur package is damaged. Install the package again.") from None
    if grid.shape != layout.shape:
        raise _wrong_shape(layout, file, f"has the shape {grid.shape}")
    return grid


def _from_text(layout: Map, file: MapFile) -> Reals:
    data = file.read()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    lines = data.decode("utf-16" if is_wide else "utf-8-sig", "replace").splitlines()
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip(' \t,;"\x1a')]
    rows, columns = layout.shape
    if len(numbered) != rows:
        raise _wrong_shape(layout, file, f"has {len(numbered)} {'row' if len(numbered) == 1 else 'rows'}")
    grid = np.empty(layout.shape)
    for row, (number, line) in enumerate(numbered):  # a row at a time, which lets the window's thread run
        cells = _cells(line, columns)
        if len(cells) != columns:
            raise _wrong_shape(layout, file, f"has {len(cells)} values in line {number}")
        try:
            grid[row] = np.array(cells, float)
        except ValueError:
            raise InputError(f"Line {number} of {file.name} holds something that is no number.") from None
    return grid


def _cells(line: str, columns: int) -> list[str]:
    """Where spaces or semicolons already part all the values, a comma within one is its decimal mark."""
    line = line.replace('"', " ").replace(";", " ")
    spaced = line.split(maxsplit=columns)
    if len(spaced) == columns and "," in line:
        return [cell.strip(",").replace(",", ".") for cell in spaced]
    return spaced if len(spaced) == columns else line.replace(",", " ").split()


def _wrong_shape(layout: Map, file: MapFile, fault: str) -> InputError:
    rows, columns = layout.shape
    return InputError(
        f"{file.name} {fault}, but the map of ITU-R {layout.recommendation} has {rows} rows of {columns} values. "
        "It is damaged or of another revision."
    )
