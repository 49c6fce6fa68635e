"""Valid plans that no solver would give, and a plain decoder to hold the core against."""

import dataclasses
import random

import qyy
from tests.support.calls import job, tiny


def may_go_next(job, pending):
    return not any(
        other.id in job.after
        or (
            other.quay_crane == job.quay_crane
            and None not in (other.sequence, job.sequence)
            and other.sequence < job.sequence
        )
        for other in pending
    )


def random_rows(instance, seed):
    """The three rows, by id, of a random chromosome that keeps every rule."""
    rng, pending, columns = random.Random(seed), list(instance.jobs), []
    while pending:
        job = rng.choice([job for job in pending if may_go_next(job, pending)])
        pending.remove(job)
        trucks = [
            t for t in instance.trucks if job.quay_crane in (t.quay_cranes or [job.quay_crane])
        ]
        cranes = [c for c in instance.yard_cranes if job.block in (c.blocks or [job.block])]
        columns.append((job.id, rng.choice(trucks).id, rng.choice(cranes).id))
    return [list(row) for row in zip(*columns, strict=True)]


def decode(instance, sequence, trucks, yard_cranes, slack=lambda: 0):
    """The timing rules, written out from their description. `slack` delays each hand-over."""
    row = {name: position for position, name in enumerate(instance.locations)}
    jobs = {job.id: job for job in instance.jobs}
    gantry = instance.yard_crane_distances
    gantry = instance.distances if gantry is None else gantry
    truck_state = {t.id: (t.start, t.available_from) for t in instance.trucks}
    crane_state = {c.id: (c.start, c.available_from) for c in instance.yard_cranes}
    quay_free = {q.id: q.available_from for q in instance.quay_cranes}

    def drive(origin, target):
        return float(instance.distances[row[origin], row[target]]) / instance.truck_speed

    moves, makespan = [], 0.0
    for name, truck, crane in zip(sequence, trucks, yard_cranes, strict=True):
        job = jobs[name]
        block, berth = job.block, job.quay_crane
        yard_lift = instance.yard_crane_time if job.yard_crane_time is None else job.yard_crane_time
        quay_lift = instance.quay_crane_time if job.quay_crane_time is None else job.quay_crane_time
        (truck_at, truck_free), (crane_at, crane_free) = truck_state[truck], crane_state[crane]
        crane_there = (
            crane_free + float(gantry[row[crane_at], row[block]]) / instance.yard_crane_speed
        )
        if job.kind == "load":
            lifted = max(crane_there, job.ready) + yard_lift
            yard = max(lifted, truck_free + drive(truck_at, block)) + slack()
            quay = max(yard + drive(block, berth), quay_free[berth]) + slack()
            finish = quay_free[berth] = quay + quay_lift
            truck_state[truck], crane_state[crane] = (berth, quay), (block, yard)
        else:
            lifted = max(quay_free[berth], job.ready) + quay_lift
            quay = quay_free[berth] = max(lifted, truck_free + drive(truck_at, berth)) + slack()
            yard = max(quay + drive(berth, block), crane_there) + slack()
            finish = yard + yard_lift
            truck_state[truck], crane_state[crane] = (block, yard), (block, finish)
        moves.append(qyy.Move(name, truck, crane, yard, quay))
        makespan = max(makespan, finish)
    return qyy.Schedule(moves=moves, makespan=makespan, instance=instance)


def random_plan(instance, seed):
    """A valid plan, which for some seeds has waits that nothing forces."""
    rng = random.Random(seed)
    share = rng.choice([0, 0, 0.3])
    return decode(
        instance,
        *random_rows(instance, seed),
        slack=lambda: rng.uniform(0, 200) if rng.random() < share else 0,
    )


def plan_of(instance, *moves, makespan):
    moves = [qyy.Move(*move) for move in moves]
    return qyy.Schedule(moves=moves, makespan=makespan, instance=instance)


def with_move(schedule, name, **changes):
    moves = [move._replace(**changes) if move.job == name else move for move in schedule.moves]
    return dataclasses.replace(schedule, moves=moves)


def overtaking_plan():
    """Y1 lifts J1 before J2, but Q1 takes J2 first, which no chromosome can say.

    T1 gets J1 at 100 and is at Q1 at 130. T2 gets J2 at 200 and is there at 230. Q1 lifts J2 until
    290, and then J1 until 350.
    """
    trucks = [{"id": "T1", "start": "A"}, {"id": "T2", "start": "A"}]
    call = tiny(trucks=trucks, jobs=[job("J1"), job("J2")])
    return plan_of(call, ("J1", "T1", "Y1", 100, 290), ("J2", "T2", "Y1", 200, 230), makespan=350)


def swapping_plan():
    """T1 gives Q1 one box and takes another in the same instant.

    Y1 gives J1 to T1 at 100, which is at Q1 at 130. Q1 has held J2 since 60, so they swap at 130.
    T1 is back at A at 160, and Y1 puts J2 down until 260.
    """
    call = tiny(jobs=[job("J1"), job("J2", kind="discharge")])
    return plan_of(call, ("J1", "T1", "Y1", 100, 130), ("J2", "T1", "Y1", 160, 130), makespan=260)
