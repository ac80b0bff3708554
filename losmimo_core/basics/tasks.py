"""Long work: progress, cancellation, and independent tasks on local threads or a Dask cluster."""

import os
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from losmimo_core.basics.errors import Cancelled, InputError, PlannerError, quoted
from losmimo_core.basics.messages import say

Item = TypeVar("Item")
Result = TypeVar("Result")

_POLL_SECONDS = 0.05
_SECONDS_FOR_TASKS_TO_STOP = 0.2
_THREAD_NAME = "losmimo"
# Long enough for Dask to restart a worker that has died.
_SECONDS_WITHOUT_WORKERS = 10.0
# Below this many multiplications a second BLAS thread costs more than it saves.
_SMALL_WORK = 3e7


class ClusterError(PlannerError):
    """A cluster failed in the middle of the work."""


@dataclass(frozen=True)
class Progress:
    """How far the work is, from 0 to 1. `partial` is the result so far, when there is a new one."""

    fraction: float
    text: str = ""
    partial: Any = None


Callback = Callable[[Progress], None]
"""Called now and then by long work. It stops the work by raising `Cancelled`."""


def silent(progress: Progress) -> None:
    """The callback for a caller that wants no progress."""


def part_of(callback: Callback, start: float, stop: float, text: str = "") -> Callback:
    """Return a callback for one step of longer work. It keeps the step's partial results to itself."""
    return lambda step: callback(Progress(start + (stop - start) * step.fraction, text or step.text))


class _BlasLimit:
    """BLAS has one thread count for the whole process, so those who lower it are counted."""

    lock = threading.Lock()
    holders = 0
    limiter: Any = None


@cache
def _blas_controller() -> Any:
    # SciPy brings a BLAS of its own, which must be loaded to be found.
    import scipy.linalg  # noqa: F401
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()


@contextmanager
def blas_threads_for(multiplications: float) -> Iterator[None]:
    """Run small linear algebra on one thread, and leave large work all of them."""
    if multiplications > _SMALL_WORK:
        yield
        return
    with _BlasLimit.lock:
        if not _BlasLimit.holders:
            _BlasLimit.limiter = _blas_controller().limit(limits=1, user_api="blas")
        _BlasLimit.holders += 1
    try:
        yield
    finally:
        with _BlasLimit.lock:
            _BlasLimit.holders -= 1
            if not _BlasLimit.holders:
                _BlasLimit.limiter.restore_original_limits()


def run_tasks(
    function: Callable[[Item, Callback], Result],
    items: Sequence[Item],
    heartbeat: Callable[[], None],
    scheduler: str | None = None,
) -> Generator[tuple[int, Result], None, None]:
    """Yield (index, result) for each item as it finishes. `heartbeat` may raise to stop the rest."""
    if scheduler:
        return _on_cluster(function, items, heartbeat, scheduler)
    return _on_threads(function, items, heartbeat)


def _on_threads(
    function: Callable[[Item, Callback], Result], items: Sequence[Item], heartbeat: Callable[[], None]
) -> Generator[tuple[int, Result], None, None]:
    stopping, turn = threading.Event(), threading.Lock()

    def check(progress: Progress) -> None:
        with turn:  # so that a caller who pauses in `heartbeat` pauses the tasks too
            if stopping.is_set():
                raise Cancelled

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    waiting = enumerate(items)
    running: dict[Future[Result], int] = {}
    is_handing_over = False
    pool = ThreadPoolExecutor(cores, thread_name_prefix=_THREAD_NAME)
    with blas_threads_for(0):
        try:
            while True:
                for index, item in islice(waiting, 2 * cores - len(running)):
                    is_handing_over = True  # Ctrl+C just now would leave a started task out of `running`
                    running[pool.submit(function, item, check)] = index
                    is_handing_over = False
                if not running:
                    return
                for future in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
                with turn:
                    heartbeat()
        finally:
            stopping.set()
            # Ctrl+C must not wait for a long matrix call. A window's job may, since the window leaves it behind.
            is_main = threading.current_thread() is threading.main_thread()
            started = [future for future in running if not future.cancel()]
            unfinished = wait(started, _SECONDS_FOR_TASKS_TO_STOP if is_main else None).not_done
            pool.shutdown(wait=not unfinished and not is_handing_over)


def has_stragglers() -> bool:
    """Whether a task that was told to stop is still inside a call."""
    return any(thread.name.startswith(_THREAD_NAME) for thread in threading.enumerate())


def _remote_task(item: Item, task: Callable[[Item, Callback], Result]) -> Result:
    with blas_threads_for(0):
        return task(item, silent)


def _on_cluster(
    function: Callable[[Item, Callback], Result], items: Sequence[Item], heartbeat: Callable[[], None], scheduler: str
) -> Generator[tuple[int, Result], None, None]:
    try:
        import distributed
    except ImportError:
        raise PlannerError('A cluster needs Dask. In the project folder, run: pip install ".[cluster]"') from None
    try:
        client = distributed.Client(scheduler, timeout=5, set_as_default=False)
    except (OSError, ValueError) as error:
        kind = InputError if isinstance(error, ValueError) else PlannerError
        raise kind(say("No Dask scheduler answers at {}: {}", quoted(scheduler), error)) from None
    with client:
        if not client.nthreads():
            raise PlannerError(f"The scheduler has no workers. Start one with: dask worker {scheduler}")
        futures = client.map(_remote_task, items, task=function, pure=False)
        indices = {future.key: index for index, future in enumerate(futures)}
        # Fetched in the background: asking for a result whose worker has just died would block.
        finished = distributed.as_completed(futures, loop=client.loop, with_results=True)
        alive_at = time.monotonic()
        try:
            while not finished.is_empty():
                batch = finished.next_batch(block=False)
                for future, result in batch:
                    if future.status == "cancelled":
                        raise ClusterError("The cluster stopped before the work was done.")
                    yield indices[future.key], result
                if batch or (time.monotonic() - alive_at > _SECONDS_WITHOUT_WORKERS / 10 and client.nthreads()):
                    alive_at = time.monotonic()
                elif time.monotonic() - alive_at > _SECONDS_WITHOUT_WORKERS:
                    raise ClusterError(f"The cluster has lost its last worker. Start one with: dask worker {scheduler}")
                if not batch:
                    threading.Event().wait(_POLL_SECONDS)
                heartbeat()
        except (OSError, distributed.KilledWorker, distributed.CancelledError) as error:
            raise ClusterError(say("The cluster stopped before the work was done: {}", error)) from None
