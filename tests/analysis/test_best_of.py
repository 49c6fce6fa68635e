import pytest

import qyy
from tests.support.calls import tiny
from tests.support.executors import Inline, failing

EX12 = qyy.paper_instance("ex12")
QUICK = {"method": "ga", "iterations": 5}


def test_it_is_the_shortest_of_the_single_runs():
    plans = [qyy.solve(EX12, seed=seed, **QUICK) for seed in range(5)]
    best = qyy.solve_best_of(EX12, 5, executor=Inline(), **QUICK)
    assert best == min(plans, key=lambda plan: plan.makespan)
    assert len({plan.makespan for plan in plans}) > 1
    assert best.instance == EX12


def test_of_equals_the_first_seed_wins():
    assert qyy.solve_best_of(tiny(), [9, 2, 4], executor=Inline(), **QUICK).seed == 9


def test_a_failed_run_is_logged_and_the_rest_count(caplog):
    executor = failing(lambda task: task.settings["seed"] != 2)
    assert qyy.solve_best_of(EX12, 3, executor=executor, **QUICK).seed == 2
    assert "seed 1 failed: RuntimeError: it broke" in caplog.text


def test_if_all_fail_the_error_is_raised():
    with pytest.raises(qyy.InputError, match="population"):
        qyy.solve_best_of(EX12, 2, executor=Inline(), method="ga", population=0)
    with pytest.raises(qyy.InputError, match="takes seeds"):
        qyy.solve_best_of(EX12, seed=1)


def test_a_missed_limit_carries_the_fastest_plan():
    fastest = min(qyy.solve(EX12, seed=s, iterations=1).makespan for s in (0, 1, 2))
    with pytest.raises(qyy.DeadlineError) as caught:
        qyy.solve_best_of(EX12, 3, executor=Inline(), iterations=1, max_makespan=1800)
    assert caught.value.schedule.makespan == fastest


def test_ctrl_c_carries_the_best_so_far():
    executor = failing(lambda task: task.settings["seed"] == 1, KeyboardInterrupt())
    with pytest.raises(qyy.Interrupted) as caught:
        qyy.solve_best_of(EX12, 3, executor=executor, **QUICK)
    assert (caught.value.schedule.seed, caught.value.schedule.stop_reason) == (0, "interrupted")
