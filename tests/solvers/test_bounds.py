"""Each bound on a case worked by hand. tests/exact compares them with proved optima."""

import pytest

import qyy
from qyy._solvers.bounds import lower_bound
from tests.support.calls import job, tiny


def fleet(prefix, count, start, **fields):
    return [{"id": f"{prefix}{i}", "start": start, **fields} for i in range(1, count + 1)]


def boxes(count, **fields):
    return [job(f"J{i}", **fields) for i in range(count)]


@pytest.mark.parametrize(
    ("changes", "seconds", "reason"),
    [
        # The first box arrives at 100 + 30, and five lifts of 60 follow.
        (
            {"jobs": boxes(5), "trucks": fleet("T", 5, "A"), "yard_cranes": fleet("Y", 5, "A")},
            430,
            "quay crane Q1 is the limit; more trucks or yard cranes will not help",
        ),
        # Five lifts of 100, and then the last box's 30 + 60.
        (
            {"jobs": boxes(5), "trucks": fleet("T", 5, "A")},
            590,
            "yard crane Y1 is the limit; add yard",
        ),
        # The truck's first box is lifted at 1. It drives 50 five times loaded and four times empty.
        (
            {
                "jobs": boxes(5, block="B"),
                "trucks": fleet("T", 1, "B"),
                "yard_cranes": fleet("Y", 1, "B"),
                "yard_crane_time": 1,
                "quay_crane_time": 2,
            },
            453,
            "truck T1 is the limit; add trucks, since more yard cranes will not help",
        ),
        ({"jobs": [job("late", ready=1000)]}, 1190, "box late alone"),
        # The second group cannot begin until the late box is aboard, at 1190.
        (
            {"jobs": [job("late", ready=1000, sequence=0), *boxes(2, sequence=1)]},
            1310,
            "quay crane Q1",
        ),
        # Only Y1 may serve A, however many cranes stand at B.
        (
            {
                "jobs": boxes(5),
                "trucks": fleet("T", 5, "A"),
                "yard_cranes": [
                    *fleet("Y", 1, "A", blocks=["A"]),
                    *fleet("Z", 4, "B", blocks=["B"]),
                ],
            },
            590,
            "yard crane Y1",
        ),
    ],
)
def test_the_bound_and_its_reason(changes, seconds, reason):
    bound = lower_bound(tiny(**changes))
    assert bound.seconds == pytest.approx(seconds)
    assert reason in bound.reason


def test_a_detour_that_is_shorter_than_the_direct_way_is_allowed_for():
    # Y1 reaches B in 1 + 1 by way of A, where it has a box to lift anyway, but in 500 directly.
    gantry = [[0, 500, 1, 500], [500, 0, 500, 500], [500, 500, 0, 1], [500, 500, 500, 0]]
    call = tiny(
        yard_crane_distances=gantry,
        trucks=fleet("T", 2, "A"),
        yard_cranes=fleet("Y", 1, "Q1"),
        jobs=[job("J1", "A"), job("J2", "B", "Q2")],
    )
    assert (
        lower_bound(call).seconds
        == qyy.solve(call, "dispatch").makespan
        == 1 + 100 + 1 + 100 + 20 + 60
    )


def test_no_advice_is_given_where_the_gap_is_wide():
    schedule = qyy.solve(qyy.paper_instance("ex13"), "dispatch")
    assert schedule.gap == pytest.approx(1 - schedule.lower_bound / schedule.makespan)
    assert "the yard cranes are the tightest limit" in schedule.bottleneck
    assert "will not help" not in schedule.bottleneck
