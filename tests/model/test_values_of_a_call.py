"""Instances, layouts and schedules behave as values, however they were built."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from hypothesis import given, settings

import qyy
from tests.support.calls import job, random_call, seeds, tiny, tiny_fields

TIMES = {"truck_speed": 1, "yard_crane_speed": 1, "quay_crane_time": 60, "yard_crane_time": 100}
ARRAYS = {"job_blocks": [2], "job_quay_cranes": [0], "truck_starts": [0], "yard_crane_starts": [2]}


def test_nothing_can_be_changed():
    call = tiny(coordinates=dict.fromkeys(tiny().locations, (0, 0)))
    plan = qyy.evaluate(call, ["J1"], ["T1"], ["Y1"])
    for item, field in ((call, "name"), (call.jobs[0], "block"), (plan, "makespan")):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(item, field, 1)
    for container, key in ((call.jobs, 0), (call.coordinates, "A"), (plan.moves, 0)):
        with pytest.raises(TypeError):
            container[key] = None
    with pytest.raises(ValueError, match="read-only"):
        call.distances[0, 1] = 5
    with pytest.raises(ValueError, match="WRITEABLE"):
        call.distances.flags.writeable = True


def test_an_instance_does_not_share_what_it_was_built_from():
    matrix, after = np.array(tiny_fields()["distances"], dtype=float), ["J1"]
    call = tiny(distances=matrix, jobs=[job("J1"), job("J2", after=after)])
    matrix[0, 2] = 999
    after.clear()
    assert (call.distances[0, 2], call.jobs[1].after) == (30, ("J1",))


def test_records_mappings_and_arrays_give_one_instance():
    call = tiny(
        distances=np.array(tiny_fields()["distances"], dtype=np.float32),
        truck_speed=np.int64(1),
        locations=np.array(["Q1", "Q2", "A", "B"]),
        quay_cranes=["Q1", qyy.QuayCrane("Q2")],
        trucks=(qyy.Truck("T1", "Q1"),),
        jobs=iter([job("J1", kind=None, sequence=None)]),
    )
    assert call == tiny()
    assert hash(call) == hash(tiny())


@pytest.mark.parametrize(
    "changes",
    [
        {"name": "other"},
        {"truck_speed": 2},
        {"distances": np.ones((4, 4))},
        {"yard_crane_distances": tiny_fields()["distances"]},
        {"jobs": [job("J1", ready=1)]},
        {"energy": {"trucks": "electric"}},
    ],
)
def test_any_field_tells_instances_apart(changes):
    assert tiny().replace(**changes) == tiny(**changes) != tiny()


@settings(max_examples=25)
@given(seeds)
def test_copies_are_equal_and_solve_alike(seed):
    call = random_call(seed)
    plan = qyy.solve(call, "dispatch")
    for twin in (pickle.loads(pickle.dumps(plan)), copy.deepcopy(plan)):
        assert (twin, twin.instance, hash(twin.instance)) == (plan, call, hash(call))
        assert qyy.solve(twin.instance, "dispatch") == plan
        assert not twin.instance.distances.flags.writeable


def test_from_arrays_names_everything():
    call = qyy.Instance.from_arrays(
        np.array(tiny_fields()["distances"]),
        **{**ARRAYS, "job_blocks": np.array([2, 3]), "job_quay_cranes": np.array([1, 0])},
        **TIMES,
    )
    assert call.jobs == (qyy.Job("J1", "L2", "L1"), qyy.Job("J2", "L3", "L0"))
    assert [crane.id for crane in call.quay_cranes] == ["L0", "L1"]
    assert (call.trucks, call.yard_cranes) == (
        (qyy.Truck("YT1", "L0"),),
        (qyy.YardCrane("YC1", "L2"),),
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"job_blocks": [4]}, r"job_blocks\[0\] must be from 0 to 3, not 4"),
        ({"truck_starts": [0, -1]}, r"truck_starts\[1\] .* not -1"),
        ({"yard_crane_starts": [1.5]}, "whole number, not 1.5"),
        ({"job_quay_cranes": [0, 1]}, "job_blocks has 1 values, but job_quay_cranes 2"),
        ({"truck_starts": []}, "trucks is empty"),
    ],
)
def test_from_arrays_names_a_bad_index(changes, message):
    with pytest.raises(qyy.InputError, match=message):
        qyy.Instance.from_arrays(tiny_fields()["distances"], **{**ARRAYS, **changes}, **TIMES)


def test_a_layout_from_coordinates_has_manhattan_distances():
    layout = qyy.Layout.from_coordinates({"Q": (0, 0)}, {"A": (30, 40), "B": (-10, 5)})
    assert layout.distances.tolist() == [[0, 70, 15], [70, 0, 75], [15, 75, 0]]
    assert (layout.quay_cranes, layout.blocks) == (("Q",), ("A", "B"))
    assert pickle.loads(pickle.dumps(layout)) == layout != layout.replace(blocks=["A"])


@pytest.mark.parametrize(
    ("blocks", "message"),
    [
        ({"Q": (1, 1)}, "duplicate location id 'Q'"),
        ({"A": (1, 2, 3)}, "coordinates of 'A' must be x and y"),
        ({"A": (1, float("nan"))}, "coordinates of 'A' .* not nan"),
        ([("A", 1, 2)], "must map each location to x and y"),
    ],
)
def test_a_bad_layout_is_refused(blocks, message):
    with pytest.raises(qyy.InputError, match=message):
        qyy.Layout.from_coordinates({"Q": (0, 0)}, blocks)


def test_a_layout_lists_only_its_own_locations():
    with pytest.raises(qyy.InputError, match="block 'A' is unknown"):
        qyy.Layout(locations=["Q"], distances=[[0]], quay_cranes=["Q"], blocks=["A"])


def test_the_gap_is_the_share_above_the_bound():
    assert qyy.Schedule(moves=(), makespan=200, lower_bound=150).gap == 0.25
    assert qyy.Schedule(moves=(), makespan=0).gap == 0


def test_moves_come_as_a_dataframe():
    pytest.importorskip("pandas")
    frame = qyy.evaluate(tiny(), ["J1"], ["T1"], ["Y1"]).to_dataframe()
    assert frame.to_dict("records") == [qyy.Move("J1", "T1", "Y1", 100, 130)._asdict()]
