"""The one way a file is written: whole, or not at all."""

import os
import shutil
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from contextvars import ContextVar
from pathlib import Path
from tempfile import TemporaryDirectory

from losmimo_core.basics.drafts import new_draft
from losmimo_core.basics.errors import WriteError
from losmimo_core.basics.messages import say

WRITING = threading.Lock()
"""Held while drafts lie on the disk. Whoever ends the process by force takes it first."""
last_check: ContextVar[Callable[[], None]] = ContextVar("last_check", default=lambda: None)
"""Called before this thread's files replace the older ones. It stops that by raising `Cancelled`."""


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write each file beside its target first, and put them in place only when all are complete."""
    with WRITING:
        _write_drafts_and_replace(contents)


def _write_drafts_and_replace(contents: Mapping[Path, bytes]) -> None:
    drafts: dict[Path, Path] = {}
    path = Path()
    try:
        for path, data in contents.items():
            if path.exists() and not path.is_file():  # a folder fails here; a device or a pipe cannot be replaced
                path.write_bytes(data)
                continue
            target = path.resolve()
            if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
                raise PermissionError(13, "it is read-only")
            drafts[path] = new_draft(target.parent)
            with drafts[path].open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, drafts[path])
        last_check.get()()
        for path, draft in drafts.items():
            draft.replace(path.resolve())
    except (OSError, ValueError) as error:
        hint = " Close it in any other program, or choose another place." if isinstance(error, PermissionError) else ""
        cause = getattr(error, "strerror", None) or error
        raise WriteError(
            say("{} could not be written: {}. Any older file is unchanged.{}", path, cause, hint)
        ) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def write_file(path: Path, data: bytes) -> None:
    write_files({path: data})


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise WriteError(f"The folder {folder} cannot be made: {error.strerror}.") from None


def scratch_folder() -> TemporaryDirectory[str]:
    """Return a temporary folder, for a `with` statement."""
    try:
        return TemporaryDirectory(prefix="losmimo-", ignore_cleanup_errors=True)
    except OSError as error:
        raise WriteError(f"No temporary file could be written: {error.strerror}. Is the disk full?") from None
