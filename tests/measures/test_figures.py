import pickle

import pytest
from hypothesis import given, settings

import qyy
from tests.support.calls import job, random_call, seeds, tiny
from tests.support.plans import plan_of, random_plan


def states(machine):
    return machine.working, machine.loaded, machine.empty, machine.blocked, machine.idle


def test_a_load_and_a_discharge():
    # T1  empty 0-30, idle to 100, loaded to 130, idle to 250, loaded to 300.
    # Y1  lifts 0-100, travels to 125, idle to 300, lifts to 400.
    # Q1  idle 0-130, lifts J1 to 190 and J2 to 250.
    call = tiny(jobs=[job("J1"), job("J2", "B", kind="discharge")])
    figures = qyy.figures(qyy.evaluate(call, ["J1", "J2"], ["T1"] * 2, ["Y1"] * 2))
    (truck,), (crane,), (quay, unused) = figures.trucks, figures.yard_cranes, figures.quay_cranes
    assert (states(truck), truck.span) == ((0, 80, 30, 0, 190), 300)
    assert (states(crane), crane.span) == ((200, 0, 25, 0, 175), 400)
    assert (states(quay), quay.span) == ((120, 0, 0, 0, 130), 250)
    assert (states(unused), unused.span, unused.moves_per_hour) == ((0,) * 5, 0, 0)
    assert (figures.moves_per_hour, quay.moves_per_hour) == (18, 28.8)
    assert figures.quay_crane_waiting == 130
    assert pickle.loads(pickle.dumps(figures)) == figures


def test_blocking_late_starts_and_metres():
    # At speed 2, T1 leaves at 200 and is at A at 215, where Y1 has held the box since 100. It is
    # at Q1 at 230, and holds the box until Q1 starts at 300.
    call = tiny(
        truck_speed=2, trucks=[qyy.Truck("T1", "Q1", 200)], quay_cranes=[qyy.QuayCrane("Q1", 300)]
    )
    figures = qyy.figures(qyy.evaluate(call, ["J1"], ["T1"], ["Y1"]))
    assert states(figures.trucks[0]) == (0, 15, 15, 70, 0)
    assert states(figures.yard_cranes[0]) == (100, 0, 0, 115, 0)
    assert (figures.quay_cranes[0].span, figures.quay_crane_waiting) == (60, 0)
    assert (figures.truck_empty_metres, figures.truck_loaded_metres) == (30, 30)


@settings(max_examples=80)
@given(seeds)
def test_the_parts_add_up(seed):
    call = random_call(seed)
    figures = qyy.figures(random_plan(call, seed))
    for fleet in (figures.quay_cranes, figures.trucks, figures.yard_cranes):
        assert sum(machine.moves for machine in fleet) == len(call.jobs)
        for machine in fleet:
            assert min(states(machine)) >= 0
            assert sum(states(machine)) == pytest.approx(machine.span)
    driving = sum(truck.loaded + truck.empty for truck in figures.trucks)
    metres = figures.truck_loaded_metres + figures.truck_empty_metres
    assert metres == pytest.approx(driving * call.truck_speed, abs=1e-6)
    gantrying = sum(crane.empty for crane in figures.yard_cranes)
    assert figures.yard_crane_metres == pytest.approx(gantrying * call.yard_crane_speed, abs=1e-6)


def test_an_empty_call_has_no_rate():
    assert qyy.figures(qyy.solve(tiny(jobs=[]))).moves_per_hour == 0


def test_an_invalid_plan_has_no_figures():
    with pytest.raises(qyy.InputError, match="job 'J1', yard crane 'Y1'"):
        qyy.figures(plan_of(tiny(), ("J1", "T1", "Y1", 50, 130), makespan=190))
