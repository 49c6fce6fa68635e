"""A chromosome from a schedule."""

from collections import deque

from qyy import _core
from qyy._model.instance import Instance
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
    return _core.Chromosome(_merged_order(instance, schedule), trucks, cranes)


def _merged_order(instance: Instance, schedule: Schedule) -> list[int]:
    position = instance._indexed.jobs
    tasks = tasks_of(instance, schedule)
    work = work_lists(tasks)
    at_quay = {position[task.job.id]: task.move.quay_handover for task in tasks}
    queues = [
        deque(position[task.job.id] for task in own) for fleet in work for own in fleet.values()
    ]
    queues_of: dict[int, list[deque[int]]] = {job: [] for job in at_quay}
    for queue in queues:
        for job in queue:
            queues_of[job].append(queue)

    order: dict[int, None] = {}
    fronts = deque(queue[0] for queue in queues)
    while len(order) < len(tasks):
        if fronts:
            job = fronts.popleft()
            if job in order or any(queue[0] != job for queue in queues_of[job]):
                continue
        else:
            # A truck overtakes another here. The quay cranes' order holds the rules, so it wins.
            waiting = [queue[0] for queue in queues[: len(work.quay_cranes)] if queue]
            job = min(waiting, key=at_quay.__getitem__)
        order[job] = None
        for queue in queues_of[job]:
            while queue and queue[0] in order:
                queue.popleft()
            if queue:
                fronts.append(queue[0])
    return list(order)
