"""The log that a user can send in. Only the two programs start it: the library alone writes nowhere."""

import faulthandler
import logging
import platform
import shlex
from collections.abc import Sequence
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path

_PACKAGES = ("losmimo_core", "losmimo_gui")
_MOST_BYTES = 500_000
_OLD_LOGS = 2


class _QuietFile(RotatingFileHandler):
    def handleError(self, record: logging.LogRecord) -> None:
        """A full disk, or another window that holds the file, is no reason to disturb the work."""


def log_path() -> Path:
    from platformdirs import user_log_path

    return user_log_path("losmimo", appauthor=False) / "losmimo.log"


def _file_handler() -> logging.Handler:
    try:
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = _QuietFile(path, "a", _MOST_BYTES, _OLD_LOGS, encoding="utf-8", errors="backslashreplace")
    except (OSError, RuntimeError):  # the second: there is no home folder
        return logging.NullHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(process)d %(levelname)s %(name)s: %(message)s"))
    return handler


def start_log(program: str, version: str, arguments: Sequence[str]) -> None:
    """Send both packages' messages to the user's log folder, or nowhere if that cannot be written."""
    handler = _file_handler()
    for package in _PACKAGES:
        logger = logging.getLogger(package)
        for earlier in [each for each in logger.handlers if isinstance(each, _QuietFile)]:
            logger.removeHandler(earlier)
            with suppress(OSError):
                earlier.close()
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
    system = f"{platform.system()} {platform.release()}, Python {platform.python_version()}"
    logging.getLogger(__name__).info("Version %s on %s: %s", version, system, shlex.join([program, *arguments]))


def log_hard_crashes() -> None:
    """Keep the stack of a crash inside Qt or BLAS, in a file beside the log, which rotation leaves alone."""
    if not faulthandler.is_enabled():
        with suppress(OSError, RuntimeError):
            faulthandler.enable(log_path().with_name("crashes.log").open("ab"))
