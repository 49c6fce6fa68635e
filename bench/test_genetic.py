"""The evaluator, one mutation and whole runs of the paper's algorithm.

pytest bench/test_genetic.py
"""

import numpy as np
import pytest

import qyy
from bench.common import peak_megabytes
from qyy import _core
from qyy._solvers.cores import usable_cores

EX25 = qyy.paper_instance("ex25")
THREADS = sorted({1, 2, usable_cores()})
BASELINE_GENERATIONS = 10


@pytest.mark.parametrize("threads", THREADS)
def test_evaluator(threads, benchmark, report):
    rng, shape = np.random.default_rng(0), (10_000, len(EX25.jobs))
    order = rng.random(shape).argsort(axis=1)
    machines = [rng.integers(len(fleet), size=shape) for fleet in (EX25.trucks, EX25.yard_cranes)]
    benchmark.group = "evaluate_batch, 10,000 chromosomes of ex25"
    makespans = benchmark(qyy.evaluate_batch, EX25, order, *machines, threads=threads)
    assert makespans.min() > 0
    report(
        f"evaluate_batch, {threads} threads: {shape[0] / benchmark.stats['median']:,.0f} a second"
    )


@pytest.mark.parametrize(
    ("method", "repeat"), [("mutation_by_decoding", 1), ("heuristic_mutation", 1000)]
)
@pytest.mark.parametrize("fleet", ["trucks", "yard_cranes"])
def test_one_mutation(fleet, method, repeat, benchmark, timings, report):
    native = EX25._indexed.native
    parent = _core.random_chromosome(native, 0)
    benchmark.group = f"mutation of ex25's {fleet}; the heuristic one is run 1,000 times"
    operator, row = getattr(_core.Operator, method), getattr(_core.Fleet, fleet)
    _, makespan = benchmark(_core.breed, native, operator, row, parent, parent, repeat=repeat)
    assert makespan <= _core.timetable(native, parent).makespan
    seconds = timings[fleet, method] = benchmark.stats["median"] / repeat
    if repeat > 1 and (slow := timings.get((fleet, "mutation_by_decoding"))):
        report(
            f"one mutation of the {fleet}: {seconds * 1e6:.0f} us, {slow / seconds:,.0f} x decoding"
        )


def test_full_decoding(benchmark, timings):
    def run():
        budget = _core.Budget(iterations=BASELINE_GENERATIONS)
        by_decoding = _core.Operator.mutation_by_decoding
        _core.genetic_algorithm(EX25._indexed.native, budget, 1, 0, 100, 0.8, 0.2, 50, by_decoding)
        return budget.latest().makespan

    benchmark.group = f"ex25 by full decoding, {BASELINE_GENERATIONS} generations on one thread"
    expected = qyy.solve(EX25, "ga", iterations=BASELINE_GENERATIONS).makespan
    assert benchmark.pedantic(run) == pytest.approx(expected)
    timings["baseline"] = benchmark.stats["median"] * 2000 / BASELINE_GENERATIONS


@pytest.mark.parametrize("threads", THREADS)
@pytest.mark.parametrize("name", ["ex21", "ex22", "ex23", "ex24", "ex25"])
def test_whole_run(name, threads, benchmark, timings, report):
    call = qyy.paper_instance(name)
    benchmark.group = "ga, 2,000 generations"
    plan = benchmark.pedantic(qyy.solve, (call, "ga"), {"threads": threads}, rounds=3)
    assert qyy.check(call, plan) == []
    seconds = timings[name, threads] = benchmark.stats["median"]
    line = f"ga on {name}, {threads} threads: {seconds:.2f} s"
    if threads > 1 and (name, 1) in timings:
        line += f", {timings[name, 1] / seconds:.2f} x one thread"
    if name == "ex25" and "baseline" in timings:
        line += (
            f", {timings['baseline'] / seconds:,.0f} x full decoding ({timings['baseline']:,.0f} s)"
        )
    report(line)


@pytest.mark.parametrize("jobs", [500, 5000])
def test_ten_times_the_jobs(jobs, benchmark, timings, report):
    call = qyy.generate(jobs, quay_cranes=6, trucks=28, yard_cranes=12)
    benchmark.group = "ga by size, 2,000 generations"
    assert len(benchmark.pedantic(qyy.solve, (call, "ga")).history) == 2001
    timings[jobs] = benchmark.stats["median"]
    if jobs == 5000 and 500 in timings:
        report(f"ga on 5,000 jobs takes {timings[5000] / timings[500]:.1f} x as long as on 500")


def test_memory(benchmark, report):
    benchmark.group = "a whole process"
    megabytes = benchmark.pedantic(peak_megabytes, ("qyy.solve(qyy.paper_instance('ex25'), 'ga')",))
    assert megabytes > 0
    report(f"ga on ex25: the process peaks at {megabytes:.0f} MB")
