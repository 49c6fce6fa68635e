import dataclasses

import pytest

import qyy
from qyy._model.job_order import merged_order
from qyy._solvers.run import from_chromosome
from qyy._solvers.warm_start import chromosome_of
from tests.support.plans import decode, random_rows


def merged(work_lists, **rules):
    """Jobs a to d, whose times are in that order."""
    jobs = [qyy.Job(name, "A", "Q1", **rules.get(name, {})) for name in "dcba"]
    times = {name: time for time, name in enumerate("abcd")}
    return "".join(job.id for job in merged_order(jobs, work_lists, times))


def test_the_lists_come_before_the_times():
    assert merged([]) == "abcd"
    assert merged(["ca", "db"]) == "cadb"


def test_the_rules_come_before_the_lists():
    assert merged(["abcd"], a={"after": ["b"]}) == "bacd"
    assert merged(["abcd"], a={"sequence": 2}, b={"sequence": 2}, c={"sequence": 1}) == "cabd"


def test_a_job_that_jumps_a_queue_takes_no_other_along():
    # a is both before and after d, so it jumps. b still waits for d.
    assert merged(["dab", "ad"]) == "cadb"


@pytest.mark.parametrize("seed", range(5))
def test_a_warm_start_does_not_depend_on_how_the_moves_are_listed(seed):
    call = qyy.generate(30, seed=seed, rules="all")
    plan = decode(call, *random_rows(call, seed))
    backwards = dataclasses.replace(plan, moves=plan.moves[::-1])
    again = from_chromosome(call, chromosome_of(call, backwards))
    assert again.makespan == pytest.approx(plan.makespan)
