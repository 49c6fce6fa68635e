"""Runs native work on a thread of its own, while the caller stays free for Ctrl-C and callbacks.

The OpenMP threads belong to that thread and end with it, so a forked child can solve again.
"""

import threading
from collections.abc import Callable
from typing import Generic, NamedTuple, TypeVar

from qyy import _core
from qyy._interrupts import Interrupts

T = TypeVar("T")

_FIRST_POLL_SECONDS = 0.001
_POLL_SECONDS = 0.05


class Progress(NamedTuple):
    """The state of a run. `fraction` is the share of its time or iterations that is spent."""

    iteration: int
    makespan: float
    seconds: float
    fraction: float


ProgressCallback = Callable[[Progress], object]


class _Worker(threading.Thread, Generic[T]):
    result: T

    def __init__(self, work: Callable[[], T]) -> None:
        super().__init__(name="qyy")
        self.work = work
        self.error: BaseException | None = None
        self.done = threading.Event()

    def run(self) -> None:
        try:
            self.result = self.work()
        except BaseException as error:
            self.error = error
        self.done.set()


def supervise(
    work: Callable[[], T], budget: _core.Budget, progress: ProgressCallback | None = None
) -> tuple[T, bool]:
    """The result of `work`, which must end soon after `budget` expires, and whether Ctrl-C came."""
    worker = _Worker(work)
    with Interrupts() as interrupts:
        worker.start()
        try:
            _watch(worker.done, budget, progress, interrupts)
        except KeyboardInterrupt:
            interrupts.count += 1
        finally:
            if not worker.done.is_set():
                budget.interrupt()
            worker.join()
    if worker.error is not None:
        raise worker.error
    return worker.result, interrupts.count > 0


def _watch(
    done: threading.Event,
    budget: _core.Budget,
    progress: ProgressCallback | None,
    interrupts: Interrupts,
) -> None:
    pause = _FIRST_POLL_SECONDS if progress else _POLL_SECONDS
    finished = False
    while not finished and not interrupts.count:
        finished = done.wait(pause)
        if progress is None or (latest := budget.latest()) is None:
            continue
        pause = _POLL_SECONDS
        seconds = budget.elapsed()
        spent = max(
            seconds / budget.time_limit if budget.time_limit > 0 else 1.0,
            latest.iteration / budget.iterations if budget.iterations else 0.0,
        )
        with interrupts.breakable():
            if progress(Progress(latest.iteration, latest.makespan, seconds, min(spent, 1.0))):
                return
