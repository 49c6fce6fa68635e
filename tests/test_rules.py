"""Each optional rule on a tiny case, whose best finish is another without the rule.

See `tiny_fields` for the distances. With no rule, Y1 lifts J1 at A until 100, T1 has it at Q1 at
130, and it is aboard at 190.
"""

import pytest
from hypothesis import given, settings

import qyy
from tests.support.calls import job, random_call, seeds, tiny

METHODS = ("auto", "ga", "ga-sm", "dispatch")


def one_job(**fields):
    return {"jobs": [job("J1", **fields)]}


# J1 first: Y1 hands over at 100, goes to B and hands J2 over at 225; that is aboard at 335.
# J2 first: handed over at 125. Y1 returns and hands J1 over at 250; that is aboard at 340.
TWO_BLOCKS = {"jobs": [job("J1"), job("J2", "B")]}
LATE_TRUCK = qyy.Truck("T2", "A", available_from=150)

# For each rule: the changes with it and the best finish; then the same without it.
CASES = {
    # Q1 lifts until 60 and T1 is at A at 90, where it waits for Y1 until 120; Y1 ends at 220.
    # As a load, the lift begins at 120, and 100 + 30 + 60 later it is 310.
    "discharge": (
        ({**one_job(kind="discharge"), "yard_cranes": [qyy.YardCrane("Y1", "A", 120)]}, 220),
        ({"yard_cranes": [qyy.YardCrane("Y1", "A", 120)]}, 310),
    ),
    # The yard lift runs from 40 to 140.
    "ready, load": ((one_job(ready=40), 230), ({}, 190)),
    # The quay lift runs from 40 to 100, T1 is at A at 130, and Y1 ends at 230.
    "ready, discharge": (
        (one_job(kind="discharge", ready=40), 230),
        (one_job(kind="discharge"), 190),
    ),
    "sequence": (
        ({"jobs": [job("J1", sequence=2), job("J2", "B", sequence=1)]}, 340),
        ({"jobs": [job("J1", sequence=1), job("J2", "B", sequence=1)]}, 335),
    ),
    "after": (({"jobs": [job("J1", after=["J2"]), job("J2", "B")]}, 340), (TWO_BLOCKS, 335)),
    # 100 + 30 + 5
    "quay_crane_time": ((one_job(quay_crane_time=5), 135), ({}, 190)),
    # The lift takes no time, so the box waits for T1 until 30: 30 + 30 + 60.
    "yard_crane_time": ((one_job(yard_crane_time=0), 120), ({}, 190)),
    # T1 leaves Q1 at 200: 200 + 30 + 30 + 60.
    "truck available_from": (({"trucks": [qyy.Truck("T1", "Q1", 200)]}, 320), ({}, 190)),
    # Y1 leaves B at 50 or at 0, and needs 25 s to A.
    "yard crane available_from": (
        ({"yard_cranes": [qyy.YardCrane("Y1", "B", 50)]}, 265),
        ({"yard_cranes": [qyy.YardCrane("Y1", "B")]}, 215),
    ),
    # T1 waits at Q1 from 130 to 300.
    "quay crane available_from": (({"quay_cranes": [qyy.QuayCrane("Q1", 300)]}, 360), ({}, 190)),
    # Only T2 may take the box, at 150.
    "quay_cranes": (
        ({"trucks": [qyy.Truck("T1", "Q1", quay_cranes=["Q2"]), LATE_TRUCK]}, 240),
        ({"trucks": [qyy.Truck("T1", "Q1"), LATE_TRUCK]}, 190),
    ),
    # Only Y2 may lift the box, after its 25 s from B.
    "blocks": (
        ({"yard_cranes": [qyy.YardCrane("Y1", "A", blocks=["B"]), qyy.YardCrane("Y2", "B")]}, 215),
        ({"yard_cranes": [qyy.YardCrane("Y1", "A"), qyy.YardCrane("Y2", "B")]}, 190),
    ),
    # Y1 needs 70 s from A to B, not 25; then 100 + 50 + 60.
    "yard_crane_distances": (
        ({**one_job(block="B"), "yard_crane_distances": [[70] * 4] * 4}, 280),
        (one_job(block="B"), 235),
    ),
}


@pytest.mark.parametrize("rule", CASES)
def test_a_rule_changes_the_answer(rule):
    for changes, best in CASES[rule]:
        call = tiny(**changes)
        for method in METHODS:
            plan = qyy.solve(call, method, iterations=5, threads=1)
            assert qyy.check(call, plan) == []
            assert plan.makespan >= best if method == "dispatch" else plan.makespan == best


def test_a_truck_brings_one_box_and_takes_another_away():
    # T1 drops J1 at Q1 at 130. Q1 stows it until 190 and has J2 up at 250. T1 has not moved, and
    # is at B at 300, where Y1 has waited since 125 and ends at 400.
    call = tiny(jobs=[job("J1"), job("J2", "B", kind="discharge")])
    plan = qyy.evaluate(call, ["J1", "J2"], ["T1"] * 2, ["Y1"] * 2)
    assert [move[3:] for move in plan.moves] == [(100, 130), (300, 250)]
    assert plan.makespan == 400


def test_sequence_binds_only_numbered_jobs_of_one_quay_crane():
    boxes = [job("J1", sequence=9), job("J2"), job("J3", "A", "Q2", sequence=1)]
    call = tiny(jobs=boxes)
    for order in (["J1", "J2", "J3"], ["J3", "J2", "J1"]):
        assert qyy.check(call, qyy.evaluate(call, order, ["T1"] * 3, ["Y1"] * 3)) == []


@settings(max_examples=50)
@given(seeds)
def test_every_method_keeps_any_mix_of_rules(seed):
    call = random_call(seed)
    for method in METHODS:
        assert qyy.check(call, qyy.solve(call, method, iterations=2, threads=1)) == []
