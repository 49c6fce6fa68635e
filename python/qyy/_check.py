"""Validate a schedule from its times alone. Nothing here is shared with the decoder."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from qyy._errors import InputError, listing
from qyy._model.instance import Instance, require_instance
from qyy._model.records import QuayCrane, Truck, YardCrane
from qyy._model.schedule import Schedule, require_schedule
from qyy._model.work_lists import Task, is_timed, tasks_of, work_lists

Machine = QuayCrane | Truck | YardCrane

_TOLERANCE = 1e-5  # seconds; files give times to a microsecond


class Violation(NamedTuple):
    """One broken rule. `job` and `machine` are None where the rule concerns neither."""

    rule: str
    job: str | None
    machine: str | None
    message: str

    def __str__(self) -> str:
        return self.message


def check(instance: Instance, schedule: Schedule) -> list[Violation]:
    """Every rule of `instance` that `schedule` breaks. An empty list means that it is valid."""
    tasks = tasks_of(require_instance(instance), require_schedule(schedule))
    work = work_lists(tasks)
    places = {name: row for row, name in enumerate(instance.locations)}
    found = list(_check_listing(instance, schedule))
    for quay_crane in instance.quay_cranes:
        found += _check_quay_crane(quay_crane, work.quay_cranes.get(quay_crane.id, []))
        found += _check_order(quay_crane, work.quay_cranes.get(quay_crane.id, []))
    for truck in instance.trucks:
        found += _check_truck(instance, places, truck, work.trucks.get(truck.id, []))
    for crane in instance.yard_cranes:
        found += _check_yard_crane(instance, places, crane, work.yard_cranes.get(crane.id, []))
    found += _check_claims(schedule, max((task.finish for task in tasks), default=0.0))
    return found


def require_valid(instance: Instance, schedule: Schedule, what: str) -> None:
    """Refuse to build on a schedule that breaks a rule."""
    if violations := check(instance, schedule):
        broken = listing([violation.message for violation in violations], most=3)
        raise InputError(f"{what} does not fit the instance: {broken}")


def _before(time: float, earliest: float) -> bool:
    return time < earliest - max(_TOLERANCE, 4 * math.ulp(earliest))


def _broken(rule: str, job: str, machine: Machine, what: str) -> Violation:
    noun = {Truck: "truck", YardCrane: "yard crane", QuayCrane: "quay crane"}[type(machine)]
    return Violation(rule, job, machine.id, f"job {job!r}, {noun} {machine.id!r}: {what}")


def _check_time(
    rule: str, task: Task, machine: Machine, time: float, earliest: float, why: str
) -> Iterator[Violation]:
    if _before(time, earliest):
        at, only = (f"{value:.6f}".rstrip("0").rstrip(".") for value in (time, earliest))
        what = f"the hand-over at {at} s cannot be before {only} s ({why})"
        yield _broken(rule, task.job.id, machine, what)


def _check_listing(instance: Instance, schedule: Schedule) -> Iterator[Violation]:
    listed = Counter(move.job for move in schedule.moves)
    for job in instance.jobs:
        count = listed.pop(job.id, 0)
        if count == 0:
            yield Violation("missing_job", job.id, None, f"job {job.id!r} has no move")
        elif count > 1:
            yield Violation("repeated_job", job.id, None, f"job {job.id!r} has {count} moves")
    for name in listed:
        yield Violation("unknown_job", name, None, f"job {name!r} is not in the instance")
    trucks = {truck.id for truck in instance.trucks}
    cranes = {crane.id for crane in instance.yard_cranes}
    for move in schedule.moves:
        for noun, name, known in (
            ("truck", move.truck, trucks),
            ("yard crane", move.yard_crane, cranes),
        ):
            if name not in known:
                message = f"job {move.job!r}: {noun} {name!r} is not in the instance"
                yield Violation("unknown_machine", move.job, name, message)
        if not is_timed(move):
            times = f"{move.yard_handover} and {move.quay_handover}"
            yield Violation("time", move.job, None, f"job {move.job!r}: its times are {times}")


def _origin(previous: Task | None, machine: Machine) -> tuple[str, str]:
    """The rule and the reason that hold a machine back before a task."""
    if previous:
        return "timing", f"it comes from job {previous.job.id!r}"
    if machine.available_from:
        return "available_from", f"it is available from {machine.available_from:g} s"
    return "timing", "it is its first job"


def _check_ready(task: Task, crane: YardCrane | QuayCrane, lift: float) -> Iterator[Violation]:
    if task.job.ready:
        why = f"the box is ready at {task.job.ready:g} s"
        yield from _check_time("ready", task, crane, task.pickup[1], task.job.ready + lift, why)


def _check_truck(
    instance: Instance, places: dict[str, int], truck: Truck, tasks: list[Task]
) -> Iterator[Violation]:
    def drive(origin: str, target: str) -> float:
        return float(instance.distances[places[origin], places[target]]) / instance.truck_speed

    at, free, previous = truck.start, truck.available_from, None
    for task in tasks:
        if truck.quay_cranes is not None and task.job.quay_crane not in truck.quay_cranes:
            what = f"it does not serve quay crane {task.job.quay_crane!r}"
            yield _broken("quay_cranes", task.job.id, truck, what)
        (origin, picked), (target, dropped) = task.pickup, task.drop
        rule, why = _origin(previous, truck)
        yield from _check_time(rule, task, truck, picked, free + drive(at, origin), why)
        arrival = picked + drive(origin, target)
        yield from _check_time(
            "timing", task, truck, dropped, arrival, "it must drive there loaded"
        )
        at, free, previous = target, dropped, task


def _check_yard_crane(
    instance: Instance, places: dict[str, int], crane: YardCrane, tasks: list[Task]
) -> Iterator[Violation]:
    metres = instance.yard_crane_distances
    metres = instance.distances if metres is None else metres
    at, free, previous = crane.start, crane.available_from, None
    for task in tasks:
        block, handover = task.job.block, task.move.yard_handover
        if crane.blocks is not None and block not in crane.blocks:
            yield _broken("blocks", task.job.id, crane, f"it does not serve block {block!r}")
        arrival = free + float(metres[places[at], places[block]]) / instance.yard_crane_speed
        rule, why = _origin(previous, crane)
        earliest = arrival + task.yard_lift if task.load else arrival
        yield from _check_time(rule, task, crane, handover, earliest, why)
        if task.load:
            yield from _check_ready(task, crane, task.yard_lift)
        at, free, previous = block, handover if task.load else task.finish, task


def _check_quay_crane(crane: QuayCrane, tasks: list[Task]) -> Iterator[Violation]:
    free, previous = crane.available_from, None
    for task in tasks:
        handover = task.move.quay_handover
        rule, why = _origin(previous, crane)
        earliest = free if task.load else free + task.quay_lift
        yield from _check_time(rule, task, crane, handover, earliest, why)
        if not task.load:
            yield from _check_ready(task, crane, task.quay_lift)
        free, previous = task.finish if task.load else handover, task


def _check_order(crane: QuayCrane, tasks: list[Task]) -> Iterator[Violation]:
    pending = {task.job.id for task in tasks}
    last_number, last_job = -math.inf, ""
    for job in (task.job for task in tasks):
        for name in job.after:
            if name in pending:
                yield _broken("after", job.id, crane, f"it must go after job {name!r}")
        pending.discard(job.id)
        if job.sequence is None:
            continue
        if job.sequence < last_number:
            what = f"its sequence {job.sequence:g} follows {last_number:g} of job {last_job!r}"
            yield _broken("sequence", job.id, crane, what)
        last_number, last_job = job.sequence, job.id


def _check_claims(schedule: Schedule, finish: float) -> Iterator[Violation]:
    stated, bound = schedule.makespan, schedule.lower_bound
    if not math.isfinite(stated) or _before(stated, finish) or _before(finish, stated):
        message = f"the makespan is given as {stated} s, but the last job ends at {finish} s"
        yield Violation("makespan", None, None, message)
    if not math.isfinite(bound) or _before(finish, bound):
        message = f"the lower bound {bound} s is above the finish at {finish} s"
        yield Violation("lower_bound", None, None, message)
