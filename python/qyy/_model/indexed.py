"""A call by position instead of by id, as the solvers need it. Resolving each id validates it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from qyy import _core
from qyy._errors import InputError
from qyy._model import order_rules
from qyy._model.layout import index_of, look_up
from qyy._model.limits import MAX_NUMBER
from qyy._model.records import Truck, YardCrane
from qyy._model.values import Matrix

if TYPE_CHECKING:
    from qyy._model.instance import Instance

Indices = NDArray[np.int64]
Seconds = NDArray[np.float64]


@dataclass(frozen=True)
class IndexedFleet:
    """Trucks or yard cranes. A truck's posts are quay cranes; a yard crane's are locations."""

    index: Mapping[str, int]
    start: Indices
    available_from: Seconds
    serves: NDArray[np.bool_]  # post, machine
    travel: Matrix  # seconds, from and to


@dataclass(frozen=True)
class Indexed:
    """Positions by id, arrays by job, and the native instance."""

    locations: Mapping[str, int]
    jobs: Mapping[str, int]
    quay_cranes: Mapping[str, int]
    quay_crane_from: Seconds
    trucks: IndexedFleet
    yard_cranes: IndexedFleet
    block: Indices
    berth: Indices  # the location of the job's quay crane
    quay_crane: Indices
    discharge: NDArray[np.bool_]
    rank: Indices
    after: Indices  # rows of (earlier, later)
    yard_lift: Seconds
    quay_lift: Seconds
    ready: Seconds
    native: _core.Instance


def index_call(instance: "Instance", locations: Mapping[str, int]) -> Indexed:
    """Resolve every id of an instance whose single fields are already valid."""
    quay_cranes = index_of([crane.id for crane in instance.quay_cranes], "quay crane")
    berths = [look_up(locations, name, "quay crane", "locations") for name in quay_cranes]
    quay_crane_from = np.array([crane.available_from for crane in instance.quay_cranes])
    road = _travel_times(instance, instance.distances, "truck_speed")
    gantry_metres = instance.yard_crane_distances
    gantry = _travel_times(
        instance, instance.distances if gantry_metres is None else gantry_metres, "yard_crane_speed"
    )
    trucks = _index_fleet(instance.trucks, locations, quay_cranes, road)
    yard_cranes = _index_fleet(instance.yard_cranes, locations, locations, gantry)

    jobs = index_of([job.id for job in instance.jobs], "job")
    rows, times = [], []
    for job, rank in zip(instance.jobs, order_rules.ranks(instance.jobs), strict=True):
        block = look_up(locations, job.block, f"job {job.id!r}: block", "locations")
        crane = look_up(quay_cranes, job.quay_crane, f"job {job.id!r}: quay crane", "quay cranes")
        rows.append((block, berths[crane], crane, job.kind == "discharge", rank))
        yard_lift = instance.yard_crane_time if job.yard_crane_time is None else job.yard_crane_time
        quay_lift = instance.quay_crane_time if job.quay_crane_time is None else job.quay_crane_time
        times.append((yard_lift, quay_lift, job.ready))
    table = np.array(rows, dtype=np.int64).reshape(-1, 5)
    seconds = np.array(times, dtype=np.float64).reshape(-1, 3)
    after = np.array(order_rules.after_pairs(instance.jobs, jobs), dtype=np.int64).reshape(-1, 2)

    for position in np.flatnonzero(trucks.serves.sum(axis=1)[table[:, 2]] == 0).tolist():
        job = instance.jobs[position]
        raise InputError(f"job {job.id!r}: no truck may serve its quay crane {job.quay_crane!r}")
    for position in np.flatnonzero(yard_cranes.serves.sum(axis=1)[table[:, 0]] == 0).tolist():
        job = instance.jobs[position]
        raise InputError(f"job {job.id!r}: no yard crane may serve its block {job.block!r}")

    return Indexed(
        locations=locations,
        jobs=jobs,
        quay_cranes=quay_cranes,
        quay_crane_from=quay_crane_from,
        trucks=trucks,
        yard_cranes=yard_cranes,
        block=table[:, 0],
        berth=table[:, 1],
        quay_crane=table[:, 2],
        discharge=table[:, 3] == 1,
        rank=table[:, 4],
        after=after,
        yard_lift=seconds[:, 0],
        quay_lift=seconds[:, 1],
        ready=seconds[:, 2],
        native=_core.Instance(
            jobs=table,
            times=seconds,
            after=after,
            road=road,
            gantry=gantry,
            truck_start=trucks.start,
            truck_from=trucks.available_from,
            truck_serves=trucks.serves,
            yard_crane_start=yard_cranes.start,
            yard_crane_from=yard_cranes.available_from,
            yard_crane_serves=yard_cranes.serves,
            quay_crane_from=quay_crane_from,
        ),
    )


def _travel_times(instance: "Instance", metres: Matrix, speed_field: str) -> Matrix:
    speed: float = getattr(instance, speed_field)
    for origin, target in np.argwhere(metres > speed * MAX_NUMBER):
        raise InputError(
            f"at {speed_field} {speed!r}, the {metres[origin, target]:g} m from "
            f"{instance.locations[origin]!r} to {instance.locations[target]!r} "
            f"take over {MAX_NUMBER:g} s"
        )
    return metres / speed


def _index_fleet(
    machines: Sequence[Truck | YardCrane],
    locations: Mapping[str, int],
    posts: Mapping[str, int],
    travel: Matrix,
) -> IndexedFleet:
    noun, post, among = (
        ("truck", "quay crane", "quay cranes")
        if isinstance(machines[0], Truck)
        else ("yard crane", "block", "locations")
    )
    serves = np.ones((len(posts), len(machines)), dtype=np.bool_)
    starts = []
    for position, machine in enumerate(machines):
        where = f"{noun} {machine.id!r}:"
        starts.append(look_up(locations, machine.start, f"{where} start", "locations"))
        only = machine.quay_cranes if isinstance(machine, Truck) else machine.blocks
        if only is not None:
            serves[:, position] = False
            for name in only:
                serves[look_up(posts, name, f"{where} {post}", among), position] = True
    return IndexedFleet(
        index=index_of([machine.id for machine in machines], noun),
        start=np.array(starts, dtype=np.int64),
        available_from=np.array([machine.available_from for machine in machines]),
        serves=serves,
        travel=travel,
    )
