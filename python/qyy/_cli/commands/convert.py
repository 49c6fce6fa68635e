"""qyy convert: turn a job list or move history into an instance file."""

import argparse

from qyy._cli import inputs, status
from qyy._cli.outputs import refuse_overwriting
from qyy._model.instance import Instance
from qyy._write import require_output, write


def add_arguments(parser: argparse.ArgumentParser) -> None:
    inputs.add_input_arguments(parser)
    parser.add_argument("-o", "--output", required=True, metavar="INSTANCE.json")


def run(arguments: argparse.Namespace) -> int:
    refuse_overwriting(arguments.output, inputs.input_files(arguments))
    require_output(Instance, arguments.output)
    instance = inputs.load_instance(arguments)
    write(instance, arguments.output)
    print(f"{'Wrote':<10}{arguments.output}: {len(instance.jobs):,} jobs")
    return status.DONE
