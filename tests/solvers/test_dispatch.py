import qyy
from tests.support.calls import job, tiny


def test_the_quay_crane_gets_the_box_and_machines_that_reach_it_soonest():
    # Y2 and T2 stand at A, so J2 is at Q1 by 100 + 30. J1 could be there by 25 + 100 + 50 at best.
    # Y1, which is 10 from B, then has J1 ready at 110, and T1 brings it by 160.
    call = tiny(
        distances=[[0, 10, 30, 50], [10, 0, 40, 20], [30, 40, 0, 25], [50, 20, 25, 0]],
        yard_crane_distances=[[0, 10, 90, 10], [10, 0, 90, 90], [90, 90, 0, 25], [10, 90, 25, 0]],
        trucks=[{"id": "T1", "start": "Q1"}, {"id": "T2", "start": "A"}],
        yard_cranes=[{"id": "Y1", "start": "Q1"}, {"id": "Y2", "start": "A"}],
        jobs=[job("J1", "B"), job("J2", "A")],
    )
    assert qyy.solve(call, "dispatch").moves == (
        ("J2", "T2", "Y2", 100, 130),
        ("J1", "T1", "Y1", 110, 190),
    )


def test_the_quay_crane_that_is_free_first_is_fed_first():
    call = tiny(
        quay_cranes=[{"id": "Q1", "available_from": 1}, {"id": "Q2"}],
        jobs=[job("near", "A", "Q1"), job("far", "B", "Q2")],
    )
    assert [move.job for move in qyy.solve(call, "dispatch").moves] == ["far", "near"]
