"""Decode chromosomes: one by ids, or many by index."""

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qyy import _core
from qyy._errors import InputError, listing
from qyy._model import values
from qyy._model.indexed import Indices
from qyy._model.instance import Instance, require_instance
from qyy._model.layout import look_up
from qyy._model.schedule import Schedule
from qyy._solvers.cores import thread_count
from qyy._solvers.run import from_chromosome
from qyy._solvers.supervisor import supervise

_ROWS = ("sequence", "trucks", "yard_cranes")
_SMALL_BATCH = 50_000  # columns; below this, starting threads costs more than it saves


def evaluate(
    instance: Instance, sequence: Sequence[str], trucks: Sequence[str], yard_cranes: Sequence[str]
) -> Schedule:
    """The schedule of a chromosome: job `sequence[i]` goes i-th, by `trucks[i]`, `yard_cranes[i]`.

    Raises InputError, naming the rule, if the chromosome breaks one.
    """
    indexed = require_instance(instance)._indexed
    known = (indexed.jobs, indexed.trucks.index, indexed.yard_cranes.index)
    rows = [
        _positions(values.items(given, row), index, row, among)
        for row, among, index, given in zip(
            _ROWS,
            ("jobs", "trucks", "yard cranes"),
            known,
            (sequence, trucks, yard_cranes),
            strict=True,
        )
    ]
    _refuse_malformed(instance, *rows)
    by_job = np.empty((2, len(instance.jobs)), dtype=np.int64)
    by_job[:, rows[0]] = rows[1:]
    chromosome = _core.Chromosome(rows[0], by_job[0], by_job[1])
    if not _core.is_feasible(indexed.native, chromosome):
        _refuse_broken_rule(instance, *rows)
    return dataclasses.replace(from_chromosome(instance, chromosome), method="evaluate")


def _positions(names: list[Any], index: Mapping[str, int], row: str, among: str) -> Indices:
    try:
        return np.fromiter(map(index.__getitem__, names), np.int64, len(names))
    except (KeyError, TypeError):
        for column, name in enumerate(names):
            look_up(index, name, f"{row}[{column}]", among)
        raise


def evaluate_batch(
    instance: Instance,
    sequence: ArrayLike,
    trucks: ArrayLike,
    yard_cranes: ArrayLike,
    *,
    threads: int | None = None,
) -> NDArray[np.float64]:
    """The makespans of many chromosomes, in parallel.

    Each array has a row for each chromosome and a column for each job, and holds positions in
    `instance.jobs`, `instance.trucks` or `instance.yard_cranes`.
    """
    native = require_instance(instance)._indexed.native
    arrays = [
        _index_array(given, row, len(instance.jobs))
        for row, given in zip(_ROWS, (sequence, trucks, yard_cranes), strict=True)
    ]
    if len({len(array) for array in arrays}) > 1:
        counts = ", ".join(str(len(array)) for array in arrays)
        raise InputError(f"sequence, trucks and yard_cranes need equally many rows, not {counts}")
    budget = _core.Budget()
    if threads is not None:
        values.whole(threads, "threads", 1)
    order, by_truck, by_crane = arrays
    if order.size < _SMALL_BATCH:
        makespans = _core.makespans(native, order, by_truck, by_crane, budget, 1)
    else:
        count = thread_count(threads)
        makespans, interrupted = supervise(
            lambda: _core.makespans(native, order, by_truck, by_crane, budget, count), budget
        )
        if interrupted:
            raise KeyboardInterrupt
    for broken in np.flatnonzero(np.isnan(makespans)):
        rows = [array[broken] for array in arrays]
        try:
            _refuse_malformed(instance, *rows)
            _refuse_broken_rule(instance, *rows)
        except InputError as error:
            raise InputError(f"chromosome {broken}: {error}") from None
    return makespans


def _index_array(given: ArrayLike, row: str, jobs: int) -> Indices:
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"the rows of {row} differ in length") from None
    if array.ndim != 2 or array.shape[1] != jobs:
        raise InputError(f"{row} must have the shape (chromosomes, {jobs}), not {array.shape}")
    if array.size and array.dtype.kind not in "iu":
        raise InputError(f"{row} must hold whole numbers, not {array.dtype}")
    return np.ascontiguousarray(array, dtype=np.int64)


def _refuse_malformed(
    instance: Instance, order: Indices, trucks: Indices, yard_cranes: Indices
) -> None:
    records = (instance.jobs, instance.trucks, instance.yard_cranes)
    for row, indices, known in zip(_ROWS, (order, trucks, yard_cranes), records, strict=True):
        for column in np.flatnonzero((indices < 0) | (indices >= len(known))):
            values.whole(indices[column], f"{row}[{column}]", 0, len(known) - 1)
    _refuse_non_permutation(instance, order)
    for row, machines in zip(_ROWS[1:], (trucks, yard_cranes), strict=True):
        if len(machines) != len(order):
            raise InputError(f"{row} has {len(machines)} items, but sequence has {len(order)}")


def _refuse_broken_rule(
    instance: Instance, order: Indices, trucks: Indices, yard_cranes: Indices
) -> None:
    """The core only says that a rule is broken. This finds out which."""
    done: set[str] = set()
    latest: dict[str, tuple[float, str]] = {}
    for position, truck_index, crane_index in zip(order, trucks, yard_cranes, strict=True):
        job = instance.jobs[position]
        truck, crane = instance.trucks[truck_index], instance.yard_cranes[crane_index]
        if truck.quay_cranes is not None and job.quay_crane not in truck.quay_cranes:
            raise InputError(
                f"job {job.id!r} breaks the 'quay_cranes' rule: "
                f"truck {truck.id!r} does not serve {job.quay_crane!r}"
            )
        if crane.blocks is not None and job.block not in crane.blocks:
            raise InputError(
                f"job {job.id!r} breaks the 'blocks' rule: "
                f"yard crane {crane.id!r} does not serve {job.block!r}"
            )
        for name in job.after:
            if name not in done:
                raise InputError(f"job {job.id!r} breaks its 'after' rule: it is before {name!r}")
        done.add(job.id)
        if job.sequence is not None:
            number, name = latest.get(job.quay_crane, (job.sequence, job.id))
            if job.sequence < number:
                raise InputError(
                    f"job {job.id!r} breaks the 'sequence' rule on {job.quay_crane!r}: "
                    f"its {job.sequence:g} follows {number:g} of job {name!r}"
                )
            latest[job.quay_crane] = job.sequence, job.id


def _refuse_non_permutation(instance: Instance, order: Indices) -> None:
    counts = np.bincount(order, minlength=len(instance.jobs))
    faults = []
    for fault, wrong in (("repeated", counts > 1), ("missing", counts == 0)):
        if names := [repr(instance.jobs[job].id) for job in np.flatnonzero(wrong).tolist()]:
            faults.append(f"{fault}: {listing(names)}")
    if faults:
        raise InputError(f"sequence is not a permutation of the jobs; {'; '.join(faults)}")
