"""A progress bar on a terminal, and none in a pipe."""

import contextlib
import shutil
import sys
from collections.abc import Iterator

from qyy._solvers.supervisor import Progress, ProgressCallback


@contextlib.contextmanager
def progress_bar() -> Iterator[ProgressCallback | None]:
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    # Some terminals report a size of zero, and tqdm would then draw nothing.
    columns = shutil.get_terminal_size().columns or 80
    layout = "{percentage:3.0f}% |{bar:30}| {desc}"
    with tqdm(total=1.0, leave=False, bar_format=layout, ncols=columns - 1, nrows=20) as bar:

        def show(progress: Progress) -> None:
            bar.n = progress.fraction
            bar.set_description_str(f"{progress.seconds:.1f} s, best {progress.makespan:,.0f} s")

        yield show
