"""Standard output and standard error, made to behave alike on every system."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO, cast

from losmimo_core.basics.errors import WriteError
from losmimo_core.basics.messages import say

_PLAIN_SIGNS = {"×": "x", "λ": "lambda", "°": " deg", "±": "+/-", "–": "-", "δ": "d", "Δ": "d", "σ": "sigma"}
_CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)  # the second is Windows' word for it


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    """For a console that lacks these signs."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_PLAIN_SIGNS.get(sign, "?") for sign in error.object[error.start : error.end]), error.end


codecs.register_error("losmimo", _spelled_out)


def prepare_streams() -> None:
    """A file or a pipe gets UTF-8, whatever the code page. A program with no console gets somewhere to print."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: PTH123, SIM115 (it stays open)
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="losmimo")


class _Watched:
    """A stream whose failures can be told from those of any other file. Only lost results stop the work."""

    def __init__(self, stream: TextIO, holds_results: bool) -> None:
        self._stream, self._holds_results = stream, holds_results

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        try:
            self._stream.write(text)
        except OSError as error:
            self._give_up(error)
        return len(text)

    def flush(self) -> None:
        try:
            self._stream.flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        # Python flushes once more as it exits, and would complain.
        with suppress(OSError, AttributeError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
            os.dup2(nowhere.fileno(), self._stream.fileno())
        if not self._holds_results:
            return
        if isinstance(error, BrokenPipeError) or error.errno in _CLOSED_PIPE:
            raise BrokenPipeError from None
        raise WriteError(say("The output could not be written: {}.", error.strerror or error)) from None


@contextmanager
def watched_streams() -> Iterator[None]:
    """Within it, printing raises `BrokenPipeError` if the reader has gone, and `WriteError` if the disk is full."""
    results, remarks = _Watched(sys.stdout, holds_results=True), _Watched(sys.stderr, holds_results=False)
    with redirect_stdout(cast(TextIO, results)), redirect_stderr(cast(TextIO, remarks)):
        try:
            yield
        finally:  # after --help or an error, whose exit code stands
            with suppress(BrokenPipeError, WriteError):
                results.flush()
