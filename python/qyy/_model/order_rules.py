"""The rules on a quay crane's order: `sequence` and `after`."""

import graphlib
from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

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


def sequence_arcs(
    members: Iterable[tuple[Hashable, str, float | None]],
) -> Iterator[tuple[Hashable, Hashable]]:
    """Arcs (earlier, later) for nodes that are given with their quay crane and `sequence`.

    One extra node, a tuple, stands between two groups in place of all their pairs.
    """
    groups = defaultdict(list)
    for node, quay_crane, sequence in members:
        if sequence is not None:
            groups[quay_crane, sequence].append(node)
    for lower, higher in pairwise(sorted(groups)):
        if lower[0] == higher[0]:
            yield from ((node, lower) for node in groups[lower])
            yield from ((lower, node) for node in groups[higher])


def find_cycle(arcs: Iterable[tuple[Hashable, Hashable]]) -> list[Any]:
    """The nodes of some cycle, with the first again at the end; empty if there is none."""
    graph: graphlib.TopologicalSorter[Hashable] = graphlib.TopologicalSorter()
    for earlier, later in arcs:
        graph.add(later, earlier)
    try:
        graph.prepare()
    except graphlib.CycleError as error:
        return list(error.args[1])
    return []


def _refuse_cycle(jobs: Sequence[Job], pairs: Sequence[tuple[int, int]]) -> None:
    members = ((position, job.quay_crane, job.sequence) for position, job in enumerate(jobs))
    nodes = find_cycle([*pairs, *sequence_arcs(members)])[1:]
    if cycle := [jobs[node] for node in nodes if isinstance(node, int)]:
        raise InputError(
            f"'after' and 'sequence' form a cycle on quay crane {cycle[0].quay_crane!r}: each of "
            f"{listing([repr(job.id) for job in cycle])} must go before the next, "
            "and the last before the first"
        )
