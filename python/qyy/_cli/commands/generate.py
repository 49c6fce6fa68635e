"""qyy generate: write a made-up call."""

import argparse

from qyy._cli import status
from qyy._generate import RULES, generate
from qyy._model.instance import Instance
from qyy._write import require_output, write

_OPTIONS = {
    "jobs": (int, "default 100"),
    "quay_cranes": (int, "default 4"),
    "trucks": (int, "default 5 for each quay crane"),
    "yard_cranes": (int, "default 2 for each quay crane"),
    "seed": (int, "default 0"),
    "truck_speed": (float, "metres a second (default 4)"),
    "yard_crane_speed": (float, "metres a second (default 3)"),
    "quay_crane_time": (float, "seconds a lift (default 60)"),
    "yard_crane_time": (float, "seconds a lift (default 100)"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    for name, (kind, about) in _OPTIONS.items():
        parser.add_argument("--" + name.replace("_", "-"), type=kind, metavar="N", help=about)
    parser.add_argument(
        "--rules", default="", metavar="A,B", help=f"any of {', '.join(RULES)}; or all"
    )
    parser.add_argument("-o", "--output", required=True, metavar="INSTANCE.json")


def run(arguments: argparse.Namespace) -> int:
    require_output(Instance, arguments.output)
    given = {name: value for name in _OPTIONS if (value := getattr(arguments, name)) is not None}
    instance = generate(rules=arguments.rules.replace(",", " ").split(), **given)
    write(instance, arguments.output)
    print(f"Wrote {arguments.output}: {len(instance.jobs):,} jobs")
    return status.DONE
