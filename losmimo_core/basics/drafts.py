"""Files that are still being written. A draft's name says who writes it, so that a killed writer's can be removed."""

import os
import platform
import re
import secrets
import sys
import time
import zlib
from contextlib import suppress
from pathlib import Path

_NAME = re.compile(r"\.losmimo-(?:(?P<machine>[0-9a-f]{8})-(?P<process>[0-9]{1,9})-)?[0-9a-f]{12}(?:\.tmp|-.+)")
_ABANDONED_AFTER_SECONDS = 24 * 3600  # where the writer cannot be asked, as on a shared drive
_NO_SUCH_PROCESS_ON_WINDOWS = 87


def new_draft(folder: Path, ending: str = ".tmp") -> Path:
    """Return an unused name in `folder`, and remove the abandoned drafts there. `ending` is ".tmp" or "-NAME"."""
    _remove_abandoned(folder)
    return folder / f".losmimo-{_machine()}-{os.getpid()}-{secrets.token_hex(6)}{ending}"


def _remove_abandoned(folder: Path) -> None:
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in entries:
            with suppress(OSError):
                if _is_abandoned(entry):
                    Path(entry).unlink()


def _is_abandoned(entry: os.DirEntry[str]) -> bool:
    name = _NAME.fullmatch(entry.name)
    if name is None:
        return False
    if name["machine"] == _machine():
        return _has_ended(int(name["process"]))
    return time.time() - entry.stat().st_mtime > _ABANDONED_AFTER_SECONDS


def _machine() -> str:
    """Return a mark that processes share only if they see each other. A container numbers its own."""
    numbering = Path("/proc/self/ns/pid")
    container = numbering.stat().st_ino if sys.platform == "linux" and os.access(numbering, os.F_OK) else 0
    return f"{zlib.crc32(ascii((platform.node(), container)).encode()):08x}"


def _has_ended(process: int) -> bool:
    if sys.platform == "win32":  # there `os.kill` cannot only ask
        import _winapi

        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process)
        except OSError as error:
            return error.winerror == _NO_SUCH_PROCESS_ON_WINDOWS
        has_ended = _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_OBJECT_0  # an ended one may linger
        _winapi.CloseHandle(handle)
        return has_ended
    else:
        try:
            os.kill(process, 0)
        except OSError as error:
            return isinstance(error, ProcessLookupError)
        return False
