"""Time and memory from 6,000 moves to 60,000, bay by bay with discharge.

pytest bench/test_scaling.py
"""

import functools

import pytest

import qyy
from bench.common import peak_megabytes

CALL = {"quay_cranes": 9, "trucks": 48, "yard_cranes": 18, "rules": ["discharge", "sequence"]}
STEPS = {
    "validating": lambda call, plan: call.replace(),
    "decoding": lambda call, plan: qyy.evaluate(call, *chromosome(len(call.jobs))),
    "checking": lambda call, plan: not qyy.check(call, plan),
    "dispatch": lambda call, plan: qyy.solve(call, "dispatch"),
    "the first plan of auto": lambda call, plan: qyy.solve(call, iterations=0),
}


@functools.cache
def planned(jobs):
    call = qyy.generate(jobs, **CALL)
    return call, qyy.solve(call, "dispatch")


@functools.cache
def chromosome(jobs):
    return list(zip(*planned(jobs)[1].moves, strict=True))[:3]


@pytest.mark.parametrize("jobs", [6_000, 60_000])
@pytest.mark.parametrize("step", STEPS)
def test_growth(step, jobs, benchmark, timings, report):
    benchmark.group = step
    assert benchmark.pedantic(STEPS[step], planned(jobs), rounds=5)
    seconds = timings[step, jobs] = benchmark.stats["median"]
    if jobs == 60_000 and (small := timings.get((step, 6_000))):
        report(f"{step}: {small:.3f} s at 6,000 moves, {seconds / small:.1f} x that at 60,000")


@pytest.mark.parametrize("limit", [0.1, 5])
def test_time_limit(limit, benchmark, report):
    call, first = planned(20_000)
    benchmark.group = "auto on 20,000 moves"
    plan = benchmark.pedantic(qyy.solve, (call,), {"time_limit": limit})
    assert qyy.check(call, plan) == []
    report(
        f"20,000 moves, limit {limit} s: took {benchmark.stats['median']:.2f} s, "
        f"gap {plan.gap:.1%} (dispatch {first.gap:.1%})"
    )


@pytest.mark.parametrize("jobs", [6_000, 20_000, 60_000])
def test_memory(jobs, benchmark, report):
    benchmark.group = "a whole process"
    code = f"qyy.solve(qyy.generate({jobs}, **{CALL}), time_limit=2)"
    megabytes = benchmark.pedantic(peak_megabytes, (code,))
    assert megabytes > 0
    report(f"auto on {jobs:,} moves: the process peaks at {megabytes:.0f} MB")
