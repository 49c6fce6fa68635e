"""What each machine is doing at each moment of a schedule.

A schedule fixes only the hand-overs. Between them, a machine is taken to set off as soon as it is
free and to lift as soon as it may.
"""

from collections.abc import Iterator
from typing import NamedTuple

from qyy._model.instance import Instance
from qyy._model.records import FLEETS, QuayCrane, Truck, YardCrane
from qyy._model.schedule import Schedule, instance_of
from qyy._model.work_lists import Task, tasks_of, work_lists

#: Lifting; driving with a box; travelling without one; holding a box that the next machine cannot
#: take yet; and waiting without a box.
STATES = ("working", "loaded", "empty", "blocked", "idle")


class Activity(NamedTuple):
    """A stretch of one machine's time, in one state, on or before one job."""

    state: str
    job: str
    start: float
    end: float
    metres: float


class Timeline(NamedTuple):
    """One machine's activities, without gaps, from `start` to the end of its last job."""

    fleet: str
    machine: str
    start: float
    tasks: list[Task]
    activities: list[Activity]


# A state, its job, when it ends, and the metres covered.
_Step = tuple[str, str, float, float]


def timelines(schedule: Schedule) -> list[Timeline]:
    """Every machine of a valid schedule: quay cranes, trucks, then yard cranes."""
    instance = instance_of(schedule)
    work = work_lists(tasks_of(instance, schedule))
    result = []
    for fleet in FLEETS:
        for machine in getattr(instance, fleet):
            tasks = getattr(work, fleet).get(machine.id, [])
            steps = (
                _truck_steps(instance, machine, tasks)
                if isinstance(machine, Truck)
                else _crane_steps(instance, machine, tasks)
            )
            now, activities = machine.available_from, []
            for state, job, end, metres in steps:
                if end > now or metres:
                    activities.append(Activity(state, job, now, max(now, end), metres))
                    now = max(now, end)
            result.append(Timeline(fleet, machine.id, machine.available_from, tasks, activities))
    return result


def _truck_steps(instance: Instance, truck: Truck, tasks: list[Task]) -> Iterator[_Step]:
    row = instance._indexed.locations
    at, free = truck.start, truck.available_from
    for task in tasks:
        (origin, picked), (target, dropped) = task.pickup, task.drop
        empty = float(instance.distances[row[at], row[origin]])
        loaded = float(instance.distances[row[origin], row[target]])
        yield "empty", task.job.id, free + empty / instance.truck_speed, empty
        yield "idle", task.job.id, picked, 0.0
        yield "loaded", task.job.id, picked + loaded / instance.truck_speed, loaded
        yield "blocked", task.job.id, dropped, 0.0
        at, free = target, dropped


def _crane_steps(
    instance: Instance, crane: QuayCrane | YardCrane, tasks: list[Task]
) -> Iterator[_Step]:
    row = instance._indexed.locations
    gantry = instance.yard_crane_distances
    gantry = instance.distances if gantry is None else gantry
    in_yard = isinstance(crane, YardCrane)
    at, free = getattr(crane, "start", crane.id), crane.available_from
    for task in tasks:
        job = task.job
        if in_yard:
            metres = float(gantry[row[at], row[job.block]])
            at, free = job.block, free + metres / instance.yard_crane_speed
            yield "empty", job.id, free, metres
        if task.load == in_yard:
            begin = max(free, job.ready)
            yield "idle", job.id, begin, 0.0
            yield "working", job.id, begin + (task.yard_lift if in_yard else task.quay_lift), 0.0
            free = task.pickup[1]
            yield "blocked", job.id, free, 0.0
        else:
            yield "idle", job.id, task.drop[1], 0.0
            free = task.finish
            yield "working", job.id, free, 0.0
