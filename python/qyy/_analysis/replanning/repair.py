"""A first plan for the jobs that are left, as close to the old one as the news allows."""

import heapq
import math
from collections import defaultdict
from collections.abc import Hashable, Mapping
from itertools import pairwise

from qyy._analysis.handovers import Handover, Key, Machine, Positions, Queues, move_of
from qyy._check import check
from qyy._evaluate import evaluate
from qyy._model.instance import Instance
from qyy._model.records import Job
from qyy._model.schedule import Schedule


def able_machines(call: Instance, fleet: str, name: str) -> list[Machine]:
    """The trucks or yard cranes that may serve a job."""
    indexed = call._indexed
    post = (indexed.quay_crane if fleet == "trucks" else indexed.block)[indexed.jobs[name]]
    serves = getattr(indexed, fleet).serves[post].tolist()
    return [(fleet, m.id) for m, able in zip(getattr(call, fleet), serves, strict=True) if able]


def repaired(rest: Instance, old: Mapping[Key, Handover], queues: Queues) -> Schedule:
    """A valid plan for `rest`: the old one if it still holds, and else its orders, timed anew."""
    names = [name for name, drop in old if drop and name in rest._indexed.jobs]
    unchanged = Schedule(
        moves=tuple(move_of(old, name) for name in names),
        makespan=max((old[n, True].time + old[n, True].lift for n in names), default=0.0),
        instance=rest,
    )
    if not check(rest, unchanged):
        return unchanged

    positions, rows = Positions(rest), []
    for job in _job_order(rest, old, queues):
        truck, yard_crane = _machines(rest, job, old, positions)
        position, load = rest._indexed.jobs[job.id], job.kind == "load"
        yard = (yard_crane, rest._indexed.yard_lift.item(position))
        quay = (("quay_cranes", job.quay_crane), rest._indexed.quay_lift.item(position))
        for drop in (False, True):
            handover = Handover(job, drop, 0.0, truck, *(quay if drop == load else yard))
            positions.advance(positions.on_time_or_late(handover))
        rows.append((job.id, truck[1], yard_crane[1]))
    return evaluate(rest, *zip(*rows, strict=True))


def _machines(
    rest: Instance, job: Job, old: Mapping[Key, Handover], positions: Positions
) -> tuple[Machine, Machine]:
    """The job's old truck and yard crane; in place of a lost one, the first that can be there."""
    load = job.kind == "load"
    was = old.get((job.id, not load))

    def pick(fleet: str, own: Machine | None, place: str) -> Machine:
        if was and own in positions.free and was.job.quay_crane == job.quay_crane:
            return own
        # The trip counts twice, because the machine has to go back to its own work.
        return min(
            able_machines(rest, fleet, job.id),
            key=lambda m: positions.arrival(m, place) + positions.trip(m, place),
        )

    return (
        pick("trucks", was.truck if was else None, job.block if load else job.quay_crane),
        pick("yard_cranes", was.crane if was else None, job.block),
    )


def _job_order(rest: Instance, old: Mapping[Key, Handover], queues: Queues) -> list[Job]:
    """The jobs in time order. It keeps the order rules, and the machines' orders where it can."""
    jobs = {job.id: job for job in rest.jobs}
    times = {
        name: old[name, False].time
        for name, job in jobs.items()
        if (name, False) in old and old[name, False].job.quay_crane == job.quay_crane
    }
    # Arcs to each later node, and whether a rule demands them.
    arcs = _rule_arcs(rest)
    for queue in queues.values():
        for first, second in pairwise(dict.fromkeys(name for name, _ in queue if name in times)):
            arcs[first].append((second, False))
    rules_left: defaultdict[Hashable, int] = defaultdict(int)
    arcs_left: defaultdict[Hashable, int] = defaultdict(int)
    for later, is_rule in (arc for own in arcs.values() for arc in own):
        rules_left[later] += is_rule
        arcs_left[later] += 1

    # A late box waits for its time. A new box goes last, unless a rule needs it earlier.
    def entry(name: str) -> tuple[float, str]:
        return max(times.get(name, math.inf), jobs[name].ready), name

    free = sorted(entry(name) for name in jobs if arcs_left[name] == 0)
    allowed = sorted(entry(name) for name in jobs if rules_left[name] == 0)
    order: dict[str, Job] = {}

    def release(node: Hashable) -> None:
        for later, is_rule in arcs[node]:
            rules_left[later] -= is_rule
            arcs_left[later] -= 1
            if not isinstance(later, str):
                if arcs_left[later] == 0:
                    release(later)
            elif rules_left[later] == 0:
                heapq.heappush(allowed if arcs_left[later] else free, entry(later))

    while len(order) < len(jobs):
        _, name = heapq.heappop(free or allowed)
        if name not in order:
            order[name] = jobs[name]
            release(name)
    return list(order.values())


def _rule_arcs(rest: Instance) -> defaultdict[Hashable, list[tuple[Hashable, bool]]]:
    arcs: defaultdict[Hashable, list[tuple[Hashable, bool]]] = defaultdict(list)
    groups = defaultdict(list)
    for job in rest.jobs:
        for name in job.after:
            arcs[name].append((job.id, True))
        if job.sequence is not None:
            groups[job.quay_crane, job.sequence].append(job.id)
    # One node between two groups stands for all their pairs.
    for lower, higher in pairwise(sorted(groups)):
        if lower[0] == higher[0]:
            for name in groups[lower]:
                arcs[name].append((lower, True))
            arcs[lower] += [(name, True) for name in groups[higher]]
    return arcs
