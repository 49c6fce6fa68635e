"""Yard-crane routing alone: python -m bench.tours FILE.tsp ... [--yard-cranes N] [--unrounded]

Each city of a TSPLIB file is a job with no handling time and a truck of its own. The quay crane
and every start are at the first city, so the makespan is the longest closed tour.
"""

import argparse
from pathlib import Path

import numpy as np

import qyy
from bench.common import header, row


def tour_call(path, yard_cranes, rounded):
    numbers = Path(path).read_text().partition("NODE_COORD_SECTION")[2].replace("EOF", "").split()
    points = np.array(numbers, dtype=float).reshape(-1, 3)[:, 1:]
    distances = np.linalg.norm(points[:, None] - points, axis=2)
    jobs = len(points) - 1
    return qyy.Instance.from_arrays(
        np.floor(distances + 0.5) if rounded else distances,
        job_blocks=range(1, jobs + 1),
        job_quay_cranes=[0] * jobs,
        truck_starts=[0] * jobs,
        yard_crane_starts=[0] * yard_cranes,
        truck_speed=1,
        yard_crane_speed=1,
        quay_crane_time=0,
        yard_crane_time=0,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--yard-cranes", type=int, default=1)
    parser.add_argument("--unrounded", action="store_true")
    parser.add_argument("--time-limit", type=float, default=10)
    arguments = parser.parse_args()
    header("Case", "Yard cranes", "auto", "Bound", "Status")
    for path in arguments.files:
        call = tour_call(path, arguments.yard_cranes, not arguments.unrounded)
        plan = qyy.solve(call, time_limit=arguments.time_limit)
        assert not qyy.check(call, plan)
        row(
            Path(path).stem,
            arguments.yard_cranes,
            f"{plan.makespan:,.2f}",
            f"{plan.lower_bound:,.2f}",
            plan.status,
        )


if __name__ == "__main__":
    main()
