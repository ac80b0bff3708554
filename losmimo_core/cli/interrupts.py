"""Ends the program promptly, even while a matrix routine that cannot be broken off is running."""

import os
import signal
import socket
import sys
import threading
from contextlib import suppress
from typing import NoReturn

from losmimo_core.files.atomic import WRITING

_PATIENCE_SECONDS = 0.5


def leave_now(code: int) -> NoReturn:
    """End the process without waiting for its other threads, but never in the middle of a file."""
    with WRITING:
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(code)


def watch_for_interrupts() -> None:
    """Python sees Ctrl+C or a polite kill only between two calls. If that takes too long, end the process."""
    is_seen = threading.Event()
    listener, alarm = socket.socketpair()
    alarm.setblocking(False)

    def interrupt(number: int, frame: object) -> None:
        is_seen.set()
        raise KeyboardInterrupt

    def watch() -> None:
        with alarm:  # it must stay open
            while listener.recv(1):
                if not is_seen.wait(_PATIENCE_SECONDS):
                    with suppress(OSError):
                        print("Interrupted.", file=sys.stderr)
                    leave_now(1)
                is_seen.clear()

    for number in (signal.SIGINT, signal.SIGTERM):
        if signal.getsignal(number) is signal.default_int_handler:
            signal.signal(number, interrupt)
    signal.set_wakeup_fd(alarm.fileno())
    threading.Thread(target=watch, name="interrupts", daemon=True).start()
