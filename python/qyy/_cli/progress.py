"""A progress bar on a terminal, and none in a pipe."""

import contextlib
import shutil
import sys
from collections.abc import Callable, Iterator
from typing import Any

from qyy._solvers.supervisor import Progress, ProgressCallback

_BAR = "{percentage:3.0f}% |{bar:30}| "


@contextlib.contextmanager
def progress_bar() -> Iterator[ProgressCallback | None]:
    """For one search."""
    with _bar("{desc}") as bar:

        def show(progress: Progress) -> None:
            bar.n = progress.fraction
            bar.set_description_str(f"{progress.seconds:.1f} s, best {progress.makespan:,.0f} s")

        yield None if bar is None else show


@contextlib.contextmanager
def count_bar() -> Iterator[Callable[[int, int], None] | None]:
    """For many runs."""
    with _bar("{n} of {total}, {elapsed}") as bar:
        if bar is None:
            yield None
            return
        from tqdm.contrib.logging import logging_redirect_tqdm

        def show(done: int, total: int) -> None:
            bar.n, bar.total = done, total
            bar.refresh()

        with logging_redirect_tqdm():
            yield show


@contextlib.contextmanager
def _bar(words: str) -> Iterator[Any]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    # Some terminals report a size of zero, and tqdm would then draw nothing.
    columns = shutil.get_terminal_size().columns or 80
    with tqdm(total=1, leave=False, bar_format=_BAR + words, ncols=columns - 1, nrows=20) as bar:
        yield bar
