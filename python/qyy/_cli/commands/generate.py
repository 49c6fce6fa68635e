"""qyy generate: write a made-up call."""

import argparse

from qyy._cli import status
from qyy._cli.outputs import refuse_overwriting
from qyy._generate import RULES, generate
from qyy._model.instance import Instance
from qyy._read import read_layout
from qyy._write import require_output, write

_QUAY_CRANES = 4
_OPTIONS = {
    "jobs": (int, "default 100"),
    "quay_cranes": (int, f"default {_QUAY_CRANES}"),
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
    parser.add_argument("--layout", metavar="FILE", help="your terminal's map (default made up)")
    parser.add_argument("-o", "--output", required=True, metavar="INSTANCE.json")


def run(arguments: argparse.Namespace) -> int:
    require_output(Instance, arguments.output)
    given = {name: value for name in _OPTIONS if (value := getattr(arguments, name)) is not None}
    if arguments.layout is not None:
        refuse_overwriting(arguments.output, [arguments.layout])
        given["layout"] = layout = read_layout(arguments.layout)
        given.setdefault("quay_cranes", min(_QUAY_CRANES, len(layout.quay_cranes)))
    instance = generate(rules=arguments.rules.replace(",", " ").split(), **given)
    write(instance, arguments.output)
    print(f"Wrote {arguments.output}: {len(instance.jobs):,} jobs")
    return status.DONE
