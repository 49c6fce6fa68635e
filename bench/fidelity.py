"""The two GAs against another implementation: python -m bench.fidelity REFERENCE.csv [FOLDER]

FOLDER may be that of `qyy study --paper`, whose saved runs are then used again.
"""

import argparse
import statistics

import qyy
from bench.common import reference


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("reference", help="a CSV file with the columns case and ga_mean")
    parser.add_argument("folder", nargs="?")
    arguments = parser.parse_args()
    known = reference(arguments.reference)
    names = [f"ex{number}" for number in range(12, 26)]
    rows = qyy.study(names, ["ga", "ga-sm"], seeds=range(10), folder=arguments.folder).rows
    found = {(row.instance, row.method): row for row in rows}
    apart = [found[name, "ga"].mean / known[name]["ga_mean"] - 1 for name in names]
    span = f"from {min(apart):+.2%} to {max(apart):+.2%}"
    print(f"ga against the reference: mean {statistics.mean(apart):+.2%}, {span}")
    for name in names:
        print(
            f"{name}: ga-sm trails by {found[name, 'ga-sm'].best / found[name, 'ga'].best - 1:.1%}"
        )


if __name__ == "__main__":
    main()
