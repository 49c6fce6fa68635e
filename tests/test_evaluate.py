import numpy as np
import pytest
from hypothesis import given, settings

import qyy
from tests.support.calls import job, random_call, seeds, tiny
from tests.support.plans import decode, random_rows


def appendix_a(truck_starts, crane_starts):
    """Tables A1 and A2 of Zheng et al. 2023: quay cranes at 1 and 2, blocks at 3 and 4."""
    return qyy.Instance(
        locations=list("1234"),
        distances=[[0, 100, 150, 200], [100, 0, 200, 150], [150, 200, 0, 100], [200, 150, 100, 0]],
        truck_speed=1,
        yard_crane_speed=1,
        quay_crane_time=60,
        yard_crane_time=100,
        quay_cranes=["1", "2"],
        trucks=[qyy.Truck(*fields) for fields in zip("12", truck_starts, strict=True)],
        yard_cranes=[qyy.YardCrane(*fields) for fields in zip("12", crane_starts, strict=True)],
        jobs=[qyy.Job(*fields) for fields in zip("1234", "3344", "2121", strict=True)],
    )


# The paper gives the start positions in three ways, and its 2210 comes from slips in the trace.
@pytest.mark.parametrize(
    ("trucks", "cranes", "finishes"),
    [
        pytest.param("34", "43", [1010, 410, 1160, 660], id="Table A3"),
        pytest.param("43", "34", [910, 310, 1060, 560], id="initialisation"),
        pytest.param("34", "33", [910, 310, 1060, 560], id="trace"),
    ],
)
def test_appendix_a(trucks, cranes, finishes):
    plan = qyy.evaluate(appendix_a(trucks, cranes), list("2413"), list("2112"), list("1122"))
    assert [move.quay_handover + 60 for move in sorted(plan.moves)] == finishes
    assert plan.makespan == max(finishes)


def as_indices(call, rows):
    records = (call.jobs, call.trucks, call.yard_cranes)
    return [
        [[record.id for record in known].index(name) for name in row]
        for row, known in zip(rows, records, strict=True)
    ]


@pytest.mark.parametrize(
    "shape",
    [
        {},
        {"rules": False},
        {"most_jobs": 1},
        {"most_machines": 1},
        {"most_jobs": 3, "most_machines": 9},
    ],
    ids=str,
)
@settings(max_examples=60)
@given(seeds)
def test_the_core_agrees_with_a_plain_decoder(shape, seed):
    call = random_call(seed, **shape)
    rows = random_rows(call, seed)
    plan, expected = qyy.evaluate(call, *rows), decode(call, *rows)
    assert [move[:3] for move in plan.moves] == [move[:3] for move in expected.moves]
    times = [time for move in expected.moves for time in move[3:]]
    assert [time for move in plan.moves for time in move[3:]] == pytest.approx(times, abs=1e-7)
    assert plan.makespan == pytest.approx(expected.makespan, abs=1e-7)
    assert qyy.check(call, plan) == []


@settings(max_examples=40)
@given(seeds)
def test_a_batch_gives_each_makespan(seed):
    call = random_call(seed)
    chromosomes = [random_rows(call, seed + number) for number in range(5)]
    arrays = np.array([as_indices(call, rows) for rows in chromosomes]).swapaxes(0, 1)
    expected = [decode(call, *rows).makespan for rows in chromosomes]
    assert qyy.evaluate_batch(call, *arrays) == pytest.approx(expected, abs=1e-6)


def test_a_large_batch_is_the_same_on_any_thread_count():
    call, rng = qyy.paper_instance("ex16"), np.random.default_rng(1)
    order = rng.permuted(np.tile(np.arange(100, dtype=np.uint8), (601, 1)), axis=1)
    arrays = order, rng.integers(10, size=order.shape), rng.integers(6, size=order.shape)
    one = qyy.evaluate_batch(call, *arrays, threads=1)
    assert np.array_equal(one, qyy.evaluate_batch(call, *arrays, threads=4))
    records = (call.jobs, call.trucks, call.yard_cranes)
    last = [[known[i].id for i in rows[-1]] for rows, known in zip(arrays, records, strict=True)]
    assert one[-1] == pytest.approx(decode(call, *last).makespan)


def test_nothing_to_evaluate():
    assert qyy.evaluate(tiny(jobs=[]), [], [], []).makespan == 0
    assert qyy.evaluate_batch(tiny(), *np.empty((3, 0, 1), dtype=int)).shape == (0,)


def ruled_call():
    return tiny(
        jobs=[job("J1", sequence=1), job("J2", sequence=2), job("J3", after=["J1"])],
        trucks=[qyy.Truck("T1", "A"), qyy.Truck("T2", "A", quay_cranes=["Q2"])],
        yard_cranes=[qyy.YardCrane("Y1", "A"), qyy.YardCrane("Y2", "B", blocks=["B"])],
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("J2 J1 J3, T1 T1 T1, Y1 Y1 Y1", "'J1' breaks the 'sequence' rule on 'Q1'.* job 'J2'"),
        ("J3 J1 J2, T1 T1 T1, Y1 Y1 Y1", "'J3' breaks its 'after' rule: it is before 'J1'"),
        ("J1 J2 J3, T1 T2 T1, Y1 Y1 Y1", "'J2' breaks the 'quay_cranes' rule: truck 'T2'"),
        ("J1 J2 J3, T1 T1 T1, Y1 Y1 Y2", "'J3' breaks the 'blocks' rule: yard crane 'Y2'"),
        ("J1 J1 J3, T1 T1 T1, Y1 Y1 Y1", "not a permutation.* repeated: 'J1'; missing: 'J2'"),
    ],
)
def test_a_broken_rule_is_named_alone_and_in_a_batch(rows, message):
    call, rows = ruled_call(), [row.split() for row in rows.split(",")]
    with pytest.raises(qyy.InputError, match=message):
        qyy.evaluate(call, *rows)
    batch = np.array([[[0, 1, 2], [0] * 3, [0] * 3], as_indices(call, rows)]).swapaxes(0, 1)
    with pytest.raises(qyy.InputError, match=f"chromosome 1: .*{message}"):
        qyy.evaluate_batch(call, *batch)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ((["J9"], ["T1"], ["Y1"]), r"sequence\[0\] 'J9' is unknown"),
        ((["J1"], ["Y1"], ["Y1"]), r"trucks\[0\] 'Y1' is unknown"),
        ((["J1"], ["T1"], [0]), r"yard_cranes\[0\] 0 is unknown"),
        ((["J1"], ["T1", "T1"], ["Y1"]), "trucks has 2 items, but sequence has 1"),
        (([], [], []), "missing: 'J1'"),
        (("J1", "T1", "Y1"), "sequence must be a list"),
    ],
)
def test_malformed_rows_are_refused(rows, message):
    with pytest.raises(qyy.InputError, match=message):
        qyy.evaluate(tiny(), *rows)


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        (([0], [0], [0]), r"shape \(chromosomes, 1\), not \(1,\)"),
        (([[0], [0]], [[0]], [[0]]), "equally many rows, not 2, 1, 1"),
        (([[0], [0, 1]], [[0]], [[0]]), "rows of sequence differ in length"),
        (([[0.0]], [[0]], [[0]]), "whole numbers, not float64"),
        (([[0]], [[1]], [[0]]), r"chromosome 0: trucks\[0\] must be from 0 to 0, not 1"),
        (([[0]], [[0]], [[-1]]), r"yard_cranes\[0\] .* not -1"),
        (([[2**32]], [[0]], [[0]]), r"sequence\[0\] .* not 4294967296"),
    ],
)
def test_malformed_batches_are_refused(arrays, message):
    with pytest.raises(qyy.InputError, match=message):
        qyy.evaluate_batch(tiny(), *arrays)
