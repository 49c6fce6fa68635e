"""Ctrl-C as a count to look at, where an exception would do harm.

Python raises KeyboardInterrupt between any two steps, also inside an Event, a Future or a Thread.
Their locks are then left held or released twice, so that the run hangs or loses its plan.
"""

import contextlib
import signal
import threading
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any

Handler = Callable[[int, FrameType | None], Any]


class Interrupts:
    """Inside the `with` block, Ctrl-C adds to `count`. A program's own handler is still called."""

    def __init__(self) -> None:
        self.count = 0
        self._replaced: Handler | None = None
        self._programs_own: Handler = signal.default_int_handler
        self._breakable = False

    def __enter__(self) -> "Interrupts":
        handler = signal.getsignal(signal.SIGINT)
        # Only the main thread is ever interrupted, and only through a handler in Python.
        if threading.current_thread() is threading.main_thread() and callable(handler):
            self._replaced = handler
            self._programs_own = (
                handler._programs_own if isinstance(handler, Interrupts) else handler
            )
            signal.signal(signal.SIGINT, self)
        return self

    def __exit__(self, *_: object) -> None:
        if self._replaced is not None and isinstance(signal.getsignal(signal.SIGINT), Interrupts):
            signal.signal(signal.SIGINT, self._replaced)

    def __call__(self, number: int, frame: FrameType | None) -> None:
        try:
            self._programs_own(number, frame)
        except KeyboardInterrupt:
            self.count += 1
            if self._breakable and self.count > 1:
                raise

    @contextlib.contextmanager
    def breakable(self) -> Iterator[None]:
        """For a caller's code, which may be stuck: a second Ctrl-C raises as usual."""
        self._breakable = True
        try:
            yield
        finally:
            self._breakable = False

    def raise_if_any(self) -> None:
        if self.count:
            raise KeyboardInterrupt
