"""Solvers and bounds that share no reasoning must agree on every optimum."""

import pytest

import qyy
from qyy import _core
from qyy._exact.constraint_model import ConstraintModel
from qyy._exact.constraint_solver import improve, solve_alone
from qyy._exact.incumbent import Incumbent
from qyy._solvers.run import Run
from tests.support.calls import random_call


def optimum(call):
    schedule = solve_alone(call, 60, threads=1)
    assert schedule.status == "optimal"
    assert qyy.check(call, schedule) == []
    return schedule.makespan


@pytest.mark.parametrize("seed", range(80))
def test_the_milp_and_the_constraint_model_agree(seed):
    call = random_call(seed, most_jobs=5, rules=False, most_machines=3)
    schedule = qyy.solve(call, "milp", threads=1)
    assert qyy.check(call, schedule) == []
    assert schedule.status == "optimal"
    assert schedule.makespan == pytest.approx(optimum(call), abs=2e-6)


@pytest.mark.parametrize("seed", range(1000, 1040))
def test_a_start_does_not_change_the_optimum(seed):
    call = random_call(seed, most_jobs=5)
    run = Run(call, _core.Budget(60), threads=1, seed=seed)
    start = qyy.solve(call, "dispatch")
    incumbent = Incumbent(run.budget, start)
    improve(run, incumbent, lambda: ConstraintModel(call, run.budget, start))
    assert incumbent.proved
    assert incumbent.result().makespan == pytest.approx(optimum(call), abs=2e-6)
