"""The rules on a quay crane's order: `sequence` and `after`."""

import graphlib
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise

from qyy._errors import InputError, listing
from qyy._model.layout import look_up
from qyy._model.records import Job

NO_RANK = -1


def ranks(jobs: Sequence[Job]) -> list[int]:
    """Each job's `sequence` as a small whole number in the same order."""
    numbers = sorted({job.sequence for job in jobs if job.sequence is not None})
    rank_of = {number: rank for rank, number in enumerate(numbers)}
    return [NO_RANK if job.sequence is None else rank_of[job.sequence] for job in jobs]


def after_pairs(jobs: Sequence[Job], index: Mapping[str, int]) -> list[tuple[int, int]]:
    """Positions (earlier, later) for every `after`, once it is known that all can be kept."""
    pairs = []
    for position, job in enumerate(jobs):
        for name in job.after:
            earlier = look_up(index, name, f"job {job.id!r}: 'after' job", "jobs")
            if jobs[earlier].quay_crane != job.quay_crane:
                raise InputError(
                    f"job {job.id!r} on quay crane {job.quay_crane!r} is after {name!r} on "
                    f"{jobs[earlier].quay_crane!r}; 'after' must stay on one quay crane"
                )
            pairs.append((earlier, position))
    if pairs:
        _refuse_cycle(jobs, pairs)
    return pairs


def _refuse_cycle(jobs: Sequence[Job], pairs: Sequence[tuple[int, int]]) -> None:
    graph: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter()
    for earlier, later in pairs:
        graph.add(later, earlier)
    groups = defaultdict(list)
    for position, job in enumerate(jobs):
        if job.sequence is not None:
            groups[job.quay_crane, job.sequence].append(position)
    # One extra node between two groups stands for all their pairs.
    for gate, (lower, higher) in enumerate(pairwise(sorted(groups)), len(jobs)):
        if lower[0] == higher[0]:
            graph.add(gate, *groups[lower])
            for position in groups[higher]:
                graph.add(position, gate)
    try:
        graph.prepare()
    except graphlib.CycleError as error:
        cycle = [jobs[node] for node in error.args[1][1:] if node < len(jobs)]
        raise InputError(
            f"'after' and 'sequence' form a cycle on quay crane {cycle[0].quay_crane!r}: each of "
            f"{listing([repr(job.id) for job in cycle])} must go before the next, "
            "and the last before the first"
        ) from None
