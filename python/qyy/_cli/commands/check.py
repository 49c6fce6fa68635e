"""qyy check: list every rule that a plan breaks."""

import argparse

from qyy._check import check
from qyy._cli import inputs, status
from qyy._read_schedule import read_schedule


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_input_arguments(parser)
    parser.add_argument("schedule", metavar="SCHEDULE", help="the plan's file")


def run(arguments: argparse.Namespace) -> int:
    instance = inputs.load_instance(arguments)
    schedule = read_schedule(arguments.schedule, instance)
    violations = check(instance, schedule)
    for violation in violations:
        print(violation)
    if violations:
        print(f"The plan is not valid. Violations: {len(violations):,}")
        return status.VIOLATIONS
    print(f"The plan is valid: {len(schedule.moves):,} moves, makespan {schedule.makespan:,.2f} s")
    return status.DONE
