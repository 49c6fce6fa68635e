from collections import Counter

from hypothesis import given, settings

import qyy
from qyy._analysis.nested_fleets import NestedFleets
from tests.support.calls import job, random_call, seeds, tiny


def ids(machines):
    return [machine.id for machine in machines]


@settings(max_examples=40)
@given(seeds)
def test_each_fleet_holds_the_smaller_ones_and_the_own_size_is_the_call(seed):
    call = random_call(seed)
    fleets, smaller = NestedFleets(call, 6, 6), None
    assert fleets.instance(len(call.trucks), len(call.yard_cranes)) == call
    for count in range(1, 7):
        if fleets.unserved(count, count):
            assert smaller is None
            continue
        larger = fleets.instance(count, count)
        assert len(larger.trucks) == len(larger.yard_cranes) == count
        if smaller is not None:
            assert {*smaller.trucks, *smaller.yard_cranes} < {*larger.trucks, *larger.yard_cranes}
        smaller = larger
    assert smaller is not None


def test_without_rules_the_last_listed_go_first():
    fleets = NestedFleets(qyy.paper_instance("ex9"), 6, 3)
    assert ids(fleets.instance(2, 1).trucks) == ["YT1", "YT2"]
    assert ids(fleets.instance(6, 1).trucks) == ["YT1", "YT2", "YT3", "YT4", "YT+1", "YT+2"]


def test_a_late_machine_goes_first_and_is_not_copied():
    call = tiny(
        trucks=[{"id": "T1", "start": "A", "available_from": 9}, {"id": "T2", "start": "B"}]
    )
    fleets = NestedFleets(call, 4, 1)
    assert ids(fleets.instance(1, 1).trucks) == ["T2"]
    assert [truck.available_from for truck in fleets.instance(4, 1).trucks] == [9, 0, 0, 0]


def test_gangs_are_covered_and_then_filled_by_their_work():
    gangs = [("T1", "Q1"), ("T2", "Q1"), ("T3", "Q2")]
    call = tiny(
        trucks=[{"id": name, "start": "A", "quay_cranes": [quay]} for name, quay in gangs],
        jobs=[job(f"J{n}", quay_crane="Q1" if n < 2 else "Q2") for n in range(8)],
    )
    fleets = NestedFleets(call, 8, 1)
    assert fleets.unserved(1, 1) == "no truck serves quay crane 'Q1'"
    assert ids(fleets.instance(2, 1).trucks) == ["T1", "T3"]
    # Q1 has 2 jobs and Q2 has 6.
    assert Counter(t.quay_cranes for t in fleets.instance(8, 1).trucks) == {("Q1",): 2, ("Q2",): 6}


def test_engines_follow_their_machines():
    call = tiny(
        trucks=[{"id": "YT+1", "start": "A"}, {"id": "T2", "start": "A"}],
        energy={"machines": {"T2": "electric", "Q1": "diesel"}, "grid_kg_per_kwh": 0.1},
    )
    fleets = NestedFleets(call, 4, 1)
    assert set(fleets.instance(1, 1).energy.machines) == {"Q1"}
    larger = fleets.instance(4, 1)
    assert ids(larger.trucks) == ["YT+1", "T2", "YT+2", "YT+3"]
    assert set(larger.energy.machines) == {"Q1", "T2", "YT+3"}
    assert larger.energy.grid_kg_per_kwh == 0.1
