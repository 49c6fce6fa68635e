"""A first plan for the jobs that are left, as close to the old one as the news allows."""

import heapq
import math
from collections import defaultdict, deque
from collections.abc import Hashable, Mapping
from itertools import pairwise

from qyy._analysis.handovers import Handover, Key, Machine, Positions, Queues, move_of
from qyy._check import check
from qyy._evaluate import evaluate
from qyy._model.instance import Instance
from qyy._model.order_rules import sequence_arcs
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

    fleets, rows = _Fleets(rest, old, queues), []
    for job in _job_order(rest, old, queues):
        rows.append((job.id, *fleets.work(job)))
    return evaluate(rest, *zip(*rows, strict=True))


def _stays(job: Job, old: Mapping[Key, Handover]) -> bool:
    """Whether the old plan has the job, on the same quay crane."""
    return (job.id, False) in old and old[job.id, False].job.quay_crane == job.quay_crane


class _Fleets:
    """Works jobs one by one. A job without its old machine gets the one that is missed least."""

    def __init__(self, rest: Instance, old: Mapping[Key, Handover], queues: Queues) -> None:
        self.rest, self.old, self.positions = rest, old, Positions(rest)
        self.left = {job.id for job in rest.jobs if _stays(job, old)}
        self.own_work = {machine: deque(queue) for machine, queue in queues.items()}

    def work(self, job: Job) -> tuple[str, str]:
        """The ids of the job's truck and yard crane."""
        indexed, load = self.rest._indexed, job.kind == "load"
        yard_lift = indexed.yard_lift.item(indexed.jobs[job.id])
        quay_lift = indexed.quay_lift.item(indexed.jobs[job.id])
        was = self.old[job.id, not load] if job.id in self.left else None
        self.left.discard(job.id)

        def handovers(truck: Machine, yard_crane: Machine) -> list[Handover]:
            ends = [(yard_crane, yard_lift), (("quay_cranes", job.quay_crane), quay_lift)]
            pickup, drop = ends if load else ends[::-1]
            return [
                Handover(job, False, 0.0, truck, *pickup),
                Handover(job, True, 0.0, truck, *drop),
            ]

        trucks = self._choices("trucks", job, was.truck if was else None)
        cranes = self._choices("yard_cranes", job, was.crane if was else None)
        crane = min(cranes, key=lambda m: self.positions.arrival(m, job.block))
        truck = trucks[0]
        if len(trucks) > 1:
            truck = min(trucks, key=lambda m: self._cost(m, handovers(m, crane)))
        if len(cranes) > 1:
            crane = min(cranes, key=lambda m: self._cost(m, handovers(truck, m)))
        self._advance(handovers(truck, crane))
        return truck[1], crane[1]

    def _choices(self, fleet: str, job: Job, own: Machine | None) -> list[Machine]:
        return [own] if own in self.positions.free else able_machines(self.rest, fleet, job.id)

    def _advance(self, handovers: list[Handover]) -> None:
        for handover in handovers:
            self.positions.advance(self.positions.on_time_or_late(handover))

    def _cost(self, machine: Machine, handovers: list[Handover]) -> float:
        """When the job would be dropped, plus how much later the machine's next own job is."""
        at, free = self.positions.at, self.positions.free
        saved = [(m, at[m], free[m]) for h in handovers for m in (h.truck, h.crane)]
        queue = self.own_work.get(machine, deque())
        while queue and queue[0][0] not in self.left:
            queue.popleft()

        def back_at_work() -> float:
            if not queue:
                return 0.0
            own = self.old[queue[0]]
            lift = own.lift if machine == own.crane and not own.drop else 0.0
            return max(own.time - lift, self.positions.arrival(machine, own.place))

        undisturbed = back_at_work()
        self._advance(handovers)
        cost = free[handovers[1].truck] + back_at_work() - undisturbed
        for each, place, time in saved:
            at[each], free[each] = place, time
        return cost


def _job_order(rest: Instance, old: Mapping[Key, Handover], queues: Queues) -> list[Job]:
    """The jobs in time order. It keeps the order rules, and the machines' orders where it can."""
    jobs = {job.id: job for job in rest.jobs}
    times = {job.id: old[job.id, False].time for job in rest.jobs if _stays(job, old)}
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
    given = [(name, job.id) for job in rest.jobs for name in job.after]
    groups = sequence_arcs((job.id, job.quay_crane, job.sequence) for job in rest.jobs)
    for earlier, later in (*given, *groups):
        arcs[earlier].append((later, True))
    return arcs
