"""Independent tasks in child processes, for work that holds the interpreter's lock and gains nothing from threads.

`multiprocessing` would run the caller's script again in every child, and its children outlive a killed parent.
Ours read their tasks from a pipe, and end at once when it closes.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import IO, Any

from losmimo_core.basics.errors import PlannerError
from losmimo_core.basics.tasks import Callback, Item, Progress, Result, run_tasks, silent

WORKER_FLAG = "--work-on-tasks"
"""A bundle has no Python to hand a module to. Its programs `serve` when this is their first argument."""

_POLL_SECONDS = 0.05
_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_STOPPED = object()


def child_environment() -> dict[str, str]:
    """Return the environment in which a child imports this very copy of the packages."""
    packages = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    return os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, packages))}


def run_in_processes(
    function: Callable[[Item, Callback], Result],
    items: Sequence[Item],
    heartbeat: Callable[[], None],
    if_lost: Callable[[Item], Result],
    scheduler: str | None = None,
) -> Generator[tuple[int, Result], None, None]:
    """As `run_tasks`, with a process for each core. `if_lost` stands in for a task that ends its process."""
    if scheduler or len(items) < 2:
        yield from run_tasks(function, items, heartbeat, scheduler)
        return
    workers: dict[int, _Worker] = {}  # each of the pool's threads keeps one busy

    def hand_over(item: Item, callback: Callback) -> Result:
        callback(Progress(0))
        thread = threading.get_ident()
        if thread not in workers:
            workers[thread] = _Worker()
        reply: Result = workers[thread].ask((function, item), callback)
        if reply is _STOPPED:
            workers.pop(thread).stop()
            return if_lost(item)
        return reply

    try:
        with closing(run_tasks(hand_over, items, heartbeat)) as results:
            yield from results
    finally:
        for worker in list(workers.values()):
            worker.stop()


class _Worker:
    def __init__(self) -> None:
        start = [WORKER_FLAG] if getattr(sys, "frozen", False) else ["-P", "-c", f"import {__name__} as p; p.serve()"]
        try:
            self._process = subprocess.Popen(
                [sys.executable, *start],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=child_environment() | _ONE_THREAD,
                start_new_session=True,  # Ctrl+C is for the parent alone
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise PlannerError(f"No process could be started for the work: {error.strerror}.") from None
        self._replies: SimpleQueue[Any] = SimpleQueue()
        threading.Thread(target=_read_all, args=(self._process.stdout, self._replies), daemon=True).start()

    def ask(self, task: object, callback: Callback) -> Any:
        assert self._process.stdin is not None
        with suppress(OSError):  # it has stopped, as its reply will say
            _send(task, self._process.stdin)
        while True:
            with suppress(Empty):
                return self._replies.get(timeout=_POLL_SECONDS)
            callback(Progress(0))

    def stop(self) -> None:
        assert self._process.stdin is not None
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            self._process.stdin.close()


def _send(message: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(message))
    pipe.flush()


def _read_all(pipe: IO[bytes], messages: SimpleQueue[Any]) -> None:
    with pipe, suppress(Exception):  # a message that is cut short fails in many ways
        while True:
            messages.put(pickle.load(pipe))
    messages.put(_STOPPED)


def serve() -> None:
    """Be a worker, until the parent closes the pipe or dies."""
    tasks: SimpleQueue[Any] = SimpleQueue()
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # what a library prints must not pass for a reply

    def listen() -> None:
        _read_all(requests, tasks)
        os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    for function, item in iter(tasks.get, _STOPPED):
        _send(function(item, silent), replies)
