"""Opens gzip and zip files so that neither the work nor the memory can run away."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from losmimo_core.basics.errors import InputError
from losmimo_core.reading.terrain.raster import WorkLimitError

Stream = IO[bytes] | io.BufferedIOBase

PACKED_BYTES = 250_000_000
_MOST_READS = 300_000  # gzip takes padding, names and empty members a few bytes at a time
_LARGEST_READ = 4_000_000  # a zip file's list of members is read in one piece
_CHUNK_BYTES = 1 << 20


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
