"""qyy report: turn a saved plan into a report, a table or a plot."""

import argparse

from qyy._check import require_valid
from qyy._cli import outputs, saved_plan, status
from qyy._errors import InputError
from qyy._model.schedule import instance_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    saved_plan.add_plan_arguments(parser)
    outputs.add_plan_outputs(parser)


def run(arguments: argparse.Namespace) -> int:
    if not arguments.output:
        raise InputError("say what to write, such as -o plan.html")
    outputs.require_plan_outputs(arguments, saved_plan.plan_files(arguments))
    saved = saved_plan.load_plan(arguments)
    require_valid(instance_of(saved.schedule), saved.schedule, arguments.schedule)
    outputs.write_plan(saved.schedule, arguments, saved.clock)
    for output in arguments.output:
        print(f"{'Wrote':<10}{output}")
    return status.DONE
