import pytest

import qyy
from qyy import _core


def test_the_papers_generations_are_the_default():
    few = {"population": 4}
    assert len(qyy.solve(qyy.generate(99), "ga", **few).history) == 1 + 1000
    assert len(qyy.solve(qyy.generate(100), "ga-sm", **few).history) == 1 + 2000


def test_the_papers_parameters_are_the_default_and_each_can_be_set():
    call = qyy.paper_instance("ex12")
    paper = {"population": 100, "crossover_rate": 0.8, "mutation_rate": 0.2, "elites": 50}
    default = qyy.solve(call, "ga", iterations=20)
    assert qyy.solve(call, "ga", iterations=20, **paper) == default
    for name, value in paper.items():
        assert (
            qyy.solve(call, "ga", iterations=20, **{**paper, name: type(value)(value * 0.6)})
            != default
        )


def test_without_crossover_or_mutation_nothing_improves():
    plan = qyy.solve(
        qyy.paper_instance("ex12"), "ga", iterations=20, crossover_rate=0, mutation_rate=0, elites=0
    )
    assert set(plan.history) == {plan.makespan}


def test_the_heuristic_mutation_beats_the_simple_one():
    call = qyy.paper_instance("ex18")
    heuristic, simple = (qyy.solve(call, method, iterations=600) for method in ("ga", "ga-sm"))
    assert heuristic.makespan < 0.9 * simple.makespan


def test_a_whole_run_is_the_same_by_full_decoding():
    native = qyy.paper_instance("ex12")._indexed.native

    def run(mutation):
        budget = _core.Budget(iterations=15)
        best = _core.genetic_algorithm(native, budget, 2, 5, 40, 0.8, 0.2, 20, mutation)
        return best.order, best.trucks, best.yard_cranes, budget.history()[0]

    assert run(_core.Operator.heuristic_mutation) == run(_core.Operator.mutation_by_decoding)


@pytest.mark.parametrize(("method", "makespan"), [("ga", 2566.67), ("ga-sm", 2773.33)])
def test_a_seed_keeps_its_result_from_release_to_release(method, makespan):
    assert qyy.solve(qyy.paper_instance("ex12"), method).makespan == pytest.approx(
        makespan, abs=0.01
    )
