"""The files that a command writes."""

import argparse
import os
from collections.abc import Iterable

from qyy._errors import InputError
from qyy._io.atomic import as_path
from qyy._model.schedule import Schedule
from qyy._write import require_output, write


def refuse_overwriting(output: str, inputs: Iterable[str]) -> None:
    """An output never replaces an input, under any of its names."""
    target = as_path(output)
    for source in map(as_path, inputs):
        if os.path.exists(target) and os.path.exists(source) and os.path.samefile(target, source):
            raise InputError(f"cannot write {output}: it would overwrite the input {source}")


def add_output_flag(parser: argparse.ArgumentParser, about: str) -> None:
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="OUT",
        help=f"{about}; may be repeated",
    )


def add_plan_outputs(parser: argparse.ArgumentParser) -> None:
    add_output_flag(parser, "write the plan here; the extension picks the format")


def require_plan_outputs(arguments: argparse.Namespace, inputs: list[str]) -> None:
    for output in arguments.output:
        refuse_overwriting(output, inputs)
        require_output(Schedule, output)


def write_plan(schedule: Schedule, arguments: argparse.Namespace) -> None:
    for output in arguments.output:
        write(schedule, output)
