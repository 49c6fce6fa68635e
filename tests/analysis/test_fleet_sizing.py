import pickle

import pytest
from hypothesis import given, settings

import qyy
from qyy._analysis.fleet_table import FleetRow
from tests.support.calls import job, random_call, seeds, tiny
from tests.support.executors import Inline, failing

EX12 = qyy.paper_instance("ex12")


def size(instance=EX12, **options):
    return qyy.size_fleet(instance, **{"iterations": 2, "executor": Inline(), **options})


def far_block(jobs=4):
    """Lifts take no time, and a truck's round trip from Q1 to A takes 60 s."""
    return tiny(jobs=[job(f"J{n}") for n in range(jobs)], quay_crane_time=0, yard_crane_time=0)


def test_a_case_by_hand():
    # With 1, 2, 3 and 4 trucks the busiest makes 4, 2, 2 and 1 round trips.
    sizing = size(far_block(), trucks=range(1, 5))
    assert [row.makespan for row in sizing.rows] == [240, 120, 120, 60]
    assert {row.verdict for row in sizing.rows} == {"planned"}
    assert sizing.smallest == ()
    timed = size(far_block(), trucks=range(1, 5), deadline=120)
    assert [row.verdict for row in timed.rows] == ["proved impossible", "meets", "meets", "meets"]
    assert [(row.trucks, row.yard_cranes) for row in timed.smallest] == [(2, 1)]


@settings(max_examples=15)
@given(seeds)
def test_every_plan_is_valid_and_no_larger_fleet_is_slower(seed):
    sizing = size(random_call(seed), trucks=[1, 3, 5], yard_cranes=[1, 2, 5], iterations=1)
    planned = [row for row in sizing.rows if row.schedule is not None]
    assert planned[-1] is sizing.rows[-1]
    for row in planned:
        call = row.schedule.instance
        assert (len(call.trucks), len(call.yard_cranes)) == (row.trucks, row.yard_cranes)
        assert qyy.check(call, row.schedule) == []
        assert row.co2_kg == qyy.emissions(row.schedule).co2_kg
        for smaller in (other for other in planned if other.within(row)):
            assert row.makespan <= smaller.makespan
            assert row.lower_bound <= smaller.lower_bound + 1e-6


def test_ruled_out_sizes_are_not_searched_and_a_miss_is_not_called_impossible():
    own = size(trucks=8).rows[0]
    assert own.gap > 0.01
    executor = Inline()
    sizing = size(trucks=[1, 8], deadline=own.lower_bound + 1, executor=executor)
    assert [row.verdict for row in sizing.rows] == ["proved impossible", "not found"]
    assert [len(task.instance.trucks) for task in executor.tasks] == [8]


def test_each_size_starts_from_its_fastest_neighbour():
    executor = Inline()
    rows = size(trucks=[4, 6], yard_cranes=[2, 4], executor=executor).rows
    starts = [task.settings["initial"] for task in executor.tasks]
    assert starts[0] is None
    assert starts[1].moves == starts[2].moves == rows[0].schedule.moves
    assert starts[3].makespan == min(rows[1].makespan, rows[2].makespan)


def test_a_size_whose_neighbour_meets_its_bound_is_not_searched():
    executor = Inline()
    sizing = size(tiny(), trucks=[1, 2, 3], executor=executor)
    assert [(row.makespan, row.schedule.status) for row in sizing.rows] == [(190, "optimal")] * 3
    assert len(executor.tasks) == 1


def test_a_gang_without_a_truck_is_impossible():
    call = qyy.generate(12, quay_cranes=3, trucks=6, rules="gangs")
    first, second = size(call, trucks=[2, 3]).rows
    assert (first.verdict, second.verdict) == ("proved impossible", "planned")
    assert first.reason.startswith("no truck serves quay crane")


def test_a_failed_search_keeps_the_neighbours_plan(caplog):
    executor = failing(lambda task: len(task.instance.trucks) != 4)
    first, second, third = size(trucks=[3, 4, 5], executor=executor).rows
    assert (first.verdict, first.makespan) == ("not run", None)
    assert third.makespan == second.makespan
    assert "it broke" in third.reason
    assert "it broke" in caplog.text


def test_ctrl_c_carries_the_sizes_that_are_done():
    executor = failing(lambda task: len(task.instance.trucks) == 4, KeyboardInterrupt())
    with pytest.raises(qyy.StudyInterrupted) as caught:
        size(trucks=[3, 4, 5], executor=executor)
    assert [row.verdict for row in caught.value.result.rows] == ["planned", "planned", "not run"]


def test_the_smallest_fleets_are_all_that_hold_no_other():
    meeting = {(5, 1), (3, 2), (4, 2), (5, 2), (3, 3), (4, 3), (5, 3)}
    sizes = [(trucks, cranes) for cranes in (1, 2, 3) for trucks in (3, 4, 5)]
    rows = tuple(FleetRow(*own, "meets" if own in meeting else "not found") for own in sizes)
    assert [(r.trucks, r.yard_cranes) for r in qyy.FleetSizing(rows, 1).smallest] == [
        (5, 1),
        (3, 2),
    ]


def test_defaults_and_local_processes():
    call = qyy.paper_instance("ex9")
    sizing = size(call, executor=None)
    assert sizing == size(call) == pickle.loads(pickle.dumps(sizing))
    assert list(sizing.to_dataframe().trucks) == [1, 2, 3, 4]
    assert [(row.trucks, row.yard_cranes) for row in size(call, yard_cranes=2).rows] == [(4, 2)]
    assert size(tiny(jobs=[]), trucks=[1, 2], deadline=0).smallest[0].trucks == 1


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"trucks": []}, "trucks is empty"),
        ({"trucks": range(5)}, "not 0"),
        ({"trucks": range(1, 10**30)}, "not 2001"),
        ({"yard_cranes": 2.5}, "whole number"),
        ({"trucks": "4-8"}, "must be a list"),
        ({"trucks": range(1, 99), "yard_cranes": range(1, 99)}, "9,604 sizes"),
        ({"deadline": float("nan")}, "deadline"),
        ({"seed": -1}, "seed"),
        ({"instance": "ex1"}, "expected an Instance"),
    ],
)
def test_bad_input(options, words):
    with pytest.raises(qyy.InputError, match=words):
        size(**options)
