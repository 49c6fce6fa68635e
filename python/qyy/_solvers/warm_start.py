"""A chromosome from a schedule."""

from qyy import _core
from qyy._model.instance import Instance
from qyy._model.job_order import merged_order
from qyy._model.schedule import Schedule
from qyy._model.work_lists import tasks_of, work_lists


def chromosome_of(instance: Instance, schedule: Schedule) -> _core.Chromosome:
    """The same machines, and each one's order of work as far as one job order can keep them all."""
    indexed = instance._indexed
    trucks, cranes = [0] * len(instance.jobs), [0] * len(instance.jobs)
    for move in schedule.moves:
        trucks[indexed.jobs[move.job]] = indexed.trucks.index[move.truck]
        cranes[indexed.jobs[move.job]] = indexed.yard_cranes.index[move.yard_crane]
    listed = _core.Chromosome([indexed.jobs[move.job] for move in schedule.moves], trucks, cranes)
    if (
        _core.is_feasible(indexed.native, listed)
        and _core.timetable(indexed.native, listed).makespan <= schedule.makespan
    ):
        return listed
    work = work_lists(tasks_of(instance, schedule))
    lists = ((task.job.id for task in own) for fleet in work for own in fleet.values())
    # Where a truck overtakes another, the quay cranes' order is the one to keep.
    at_quay = {move.job: move.quay_handover for move in schedule.moves}
    order = [indexed.jobs[job.id] for job in merged_order(instance.jobs, lists, at_quay)]
    return _core.Chromosome(order, trucks, cranes)
