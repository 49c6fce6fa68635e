"""What the commands that make many runs share: where the runs go, their count, their plans."""

import argparse
import contextlib
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from qyy._cli.outputs import refuse_overwriting
from qyy._cli.progress import count_bar
from qyy._io.folders import writable_folder
from qyy._model.instance import Instance
from qyy._model.schedule import Schedule
from qyy._write import write


def add_worker_arguments(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--workers", type=int, metavar="N", help="local processes (default: one for each core)"
    )
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="run on a Dask cluster, such as tcp://127.0.0.1:8786"
    )


def add_limit_arguments(parser: argparse.ArgumentParser, threads: str) -> None:
    """`run_options`' flags for a command that chooses the seeds itself."""
    parser.add_argument("--seeds", type=int, default=10, metavar="N", help="0 to N-1 (default 10)")
    parser.add_argument("--time-limit", type=float, metavar="S", help="seconds for each run")
    parser.add_argument("--iterations", type=int, metavar="N", help="iterations for each run")
    parser.add_argument("--threads", type=int, metavar="N", help=f"for each run ({threads})")


@contextlib.contextmanager
def placement(arguments: argparse.Namespace) -> Iterator[dict[str, Any]]:
    """The arguments `executor`, `workers` and `progress`, the last as a bar on a terminal."""
    with count_bar() as progress:
        yield {"executor": arguments.scheduler, "workers": arguments.workers, "progress": progress}


def plans_folder(arguments: argparse.Namespace) -> Path | None:
    """The folder of `--plans`, made before any long work."""
    return None if arguments.plans is None else writable_folder(arguments.plans)


def write_plans(
    folder: Path | None, files: Mapping[str, Instance | Schedule], inputs: Sequence[str]
) -> None:
    if folder is None:
        return
    for name, item in files.items():
        refuse_overwriting(str(folder / name), inputs)
        write(item, folder / name)
    print(f"{'Wrote':<10}{len(files)} files in {folder}")


def percent(share: float | None) -> str | None:
    return None if share is None else f"{share:.2%}"
