"""The call that a command works on."""

import argparse
import os
import re

from qyy._model.instance import Instance
from qyy._paper import paper_instance
from qyy._read import read


def add_input_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="an instance file, or ex1 to ex25")


def load_instance(arguments: argparse.Namespace) -> Instance:
    if re.fullmatch(r"ex\d+", arguments.input) and not os.path.isfile(arguments.input):
        return paper_instance(arguments.input)
    return read(arguments.input)


def input_files(arguments: argparse.Namespace) -> list[str]:
    """Every file that `load_instance` reads."""
    return [arguments.input]
