"""The saved plan that a command works on."""

import argparse
import sys

from qyy._cli import inputs
from qyy._io.plan_reader import SavedPlan
from qyy._read_schedule import read_plan


def add_plan_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_input_arguments(parser)
    parser.add_argument("schedule", metavar="SCHEDULE", help="the plan, as .json, .csv or .xlsx")


def plan_files(arguments: argparse.Namespace) -> list[str]:
    """Every file that `load_plan` reads."""
    return [*inputs.input_files(arguments), arguments.schedule]


def load_plan(arguments: argparse.Namespace) -> SavedPlan:
    saved = read_plan(arguments.schedule, inputs.load_instance(arguments))
    for note in (*saved.notes, *saved.warnings):
        print(f"{arguments.schedule}: {note}", file=sys.stderr)
    return saved
