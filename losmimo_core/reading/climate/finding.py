"""Finds the maps' files: in the user's folders and ZIPs, and in the itur package."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from itertools import islice
from pathlib import Path, PureWindowsPath

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.climate.maps import ITU_MAPS, MAPS, Map

_BY_NAME = {each.file.lower(): each for each in ITU_MAPS}
_MOST_BYTES = 200_000_000
_MOST_FILES = 20_000
_MOST_NESTED_ZIPS = 3
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


@dataclass(frozen=True)
class MapFile:
    """A file, or what `members` lead to through the ZIPs within it. `stamp` is the file's size and time."""

    path: Path
    stamp: tuple[int, int]
    members: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.members[-1]} in {self.path.name}" if self.members else self.path.name

    def inner(self, member: str) -> "MapFile":
        return MapFile(self.path, self.stamp, (*self.members, member))

    def read(self) -> bytes:
        try:
            with self._opened() as file:
                data = file.read(_MOST_BYTES + 1)
        except _ZIP_FAULTS as error:
            raise self._unreadable(error) from None
        if len(data) > _MOST_BYTES:
            raise InputError(f"{self.name} is past the limit of {_MOST_BYTES // 10**6} MB for a climate map.")
        return data

    def names(self) -> list[str]:
        """Return the members of this ZIP."""
        try:
            with self._archive() as archive:
                return archive.namelist()
        except _ZIP_FAULTS as error:
            raise self._unreadable(error) from None

    def _archive(self) -> zipfile.ZipFile:
        return zipfile.ZipFile(io.BytesIO(self.read()) if self.members else self.path)

    def _opened(self) -> io.BufferedIOBase:
        if not self.members:
            return self.path.open("rb")
        with MapFile(self.path, self.stamp, self.members[:-1])._archive() as archive:
            return archive.open(self.members[-1])  # type: ignore[return-value]

    def _unreadable(self, error: Exception) -> InputError:
        if isinstance(error, OSError) and error.strerror:
            return InputError(f"{self.name} cannot be read: {error.strerror}.")
        return InputError(f"{self.name} is damaged, or is no whole ZIP. Download it again.")


Found = dict[Map, tuple[MapFile, ...]]
"""Each map's copies: a ZIP often lies beside what was unpacked from it."""


def stamped(path: Path) -> MapFile:
    try:
        status = path.stat()
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror}.") from None
    return MapFile(path.absolute(), (status.st_size, status.st_mtime_ns))


def find_maps(paths: Sequence[Path]) -> Found:
    """Return ITU's maps in these files, ZIPs and folders. Raises `InputError` if one of them holds none."""
    found: Found = {}
    for path in paths:
        inside = _in_folder(path) if path.is_dir() else _in_file(stamped(path))
        if not inside:
            names = ", ".join(each.file for each in ITU_MAPS)
            raise InputError(f"{path.name or path} holds none of ITU's climate maps: {names}.")
        for layout, file in inside:
            found[layout] = (*found.get(layout, ()), file)
    return found


def holds_maps(path: Path) -> bool:
    """A ZIP that is named as ITU's counts, so that its fault is then told as that of a map."""
    if _is_named_as_itus(path.name):
        return True
    with suppress(InputError):
        return bool(find_maps([path]))
    return False


def _in_folder(folder: Path) -> tuple[tuple[Map, MapFile], ...]:
    """A damaged ZIP may be any other download, so it counts only if named as ITU's, or if nothing is found."""
    paths = list(islice(_files_under(folder), _MOST_FILES + 1))
    if len(paths) > _MOST_FILES:
        raise InputError(f"{folder.name or folder} has over {_MOST_FILES} files. Give the maps' own folder.")
    found: list[tuple[Map, MapFile]] = []
    faults = []
    for path in sorted(paths):
        if path.name.lower() in _BY_NAME or _is_zip(path.name):
            try:
                found += _in_file(stamped(path))
            except InputError as error:
                if not _is_zip(path.name) or _is_named_as_itus(path.name):
                    raise
                faults.append(error)
    if faults and not found:
        raise faults[0]
    return tuple(found)


def _files_under(folder: Path) -> Iterator[Path]:
    for parent, _, names in os.walk(folder):
        yield from (Path(parent, name) for name in names)


def _is_named_as_itus(name: str) -> bool:
    return _is_zip(name) and re.search(r"(?i)(?<![a-z])p[. _-]?(837|530)(?![0-9])", name) is not None


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip") and not name.startswith("._")  # macOS leaves such a stub beside each file


@lru_cache(maxsize=256)
def _in_file(file: MapFile) -> tuple[tuple[Map, MapFile], ...]:
    name = PureWindowsPath(file.members[-1]).name if file.members else file.path.name
    if name.lower() in _BY_NAME:
        return ((_BY_NAME[name.lower()], file),)
    if not _is_zip(name) or len(file.members) >= _MOST_NESTED_ZIPS:
        return ()
    return tuple(found for member in file.names()[:_MOST_FILES] for found in _in_file(file.inner(member)))


def itur_folder() -> Path | None:
    """Return the package's data. It is not imported, which would take seconds."""
    spec = find_spec("itur")
    return Path(spec.origin).parent / "data" if spec and spec.origin else None


def itur_maps() -> Found:
    if (folder := itur_folder()) is None:
        return {}
    paths = {each: folder / each.in_itur for each in MAPS if each.in_itur}
    return {each: (stamped(path),) for each, path in paths.items() if path.is_file()}
