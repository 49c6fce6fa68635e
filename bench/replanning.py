"""Replanning after a yard crane is lost, and replays: python -m bench.replanning [CASE ...]"""

import argparse
import time
from collections import Counter

import qyy
from bench.common import load

REPLAYS = 1000


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", help="instance files, or ex1 to ex25")
    parser.add_argument("--plan", type=float, default=10, help="seconds for the first plan")
    parser.add_argument("--quick", type=float, default=2, help="seconds for the quick replan")
    parser.add_argument("--long", type=float, default=30, help="seconds for the long replan")
    parser.add_argument("--at", type=float, default=0.1, help="share of the plan that is past")
    arguments = parser.parse_args()
    calls = [*map(load, arguments.cases)] or [qyy.generate(2000, rules=["discharge", "sequence"])]

    print(
        f"| Case | Moves left | Old plan s | No search s | {arguments.quick:g} s replan s "
        f"| Took s | {arguments.long:g} s replan s | Quick over long | Reassigned "
        f"| {REPLAYS:,} replays take s |"
    )
    print("|---|" + "---:|" * 9)
    for call in calls:
        old = qyy.solve(call, time_limit=arguments.plan)
        now = arguments.at * old.makespan
        left = [move for move in old.moves if min(move.yard_handover, move.quay_handover) >= now]
        [(busiest, _)] = Counter(move.yard_crane for move in left).most_common(1)
        unsearched = qyy.replan(old, now, lost=[busiest], iterations=0)
        quick, long = (
            qyy.replan(old, now, lost=[busiest], time_limit=limit)
            for limit in (arguments.quick, arguments.long)
        )
        for plan in (unsearched, quick, long):
            assert not qyy.check(plan.instance, plan)
        started = time.perf_counter()
        qyy.simulate(old, runs=REPLAYS)
        replaying = time.perf_counter() - started
        print(
            f"| {call.name} | {len(left):,} | {old.makespan:,.0f} | {unsearched.makespan:,.0f} "
            f"| {quick.makespan:,.0f} | {quick.seconds:.2f} | {long.makespan:,.0f} "
            f"| {quick.makespan / long.makespan - 1:+.2%} "
            f"| {qyy.plan_changes(old, quick).count('reassigned'):,} | {replaying:.2f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
