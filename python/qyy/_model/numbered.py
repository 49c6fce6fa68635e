"""Names for a call that was given as arrays of location numbers."""

from typing import Any

from qyy._errors import InputError
from qyy._model import values
from qyy._model.records import Job, Truck, YardCrane


def numbered_fields(
    distances: object,
    job_blocks: object,
    job_quay_cranes: object,
    truck_starts: object,
    yard_crane_starts: object,
) -> dict[str, Any]:
    """The fields of an Instance, apart from speeds and handling times."""
    locations = [f"L{row}" for row in range(len(values.items(distances, "distances")))]

    def named(rows: object, what: str) -> list[str]:
        return [
            locations[values.whole(row, f"{what}[{position}]", 0, len(locations) - 1)]
            for position, row in enumerate(values.items(rows, what))
        ]

    blocks, quays = named(job_blocks, "job_blocks"), named(job_quay_cranes, "job_quay_cranes")
    if len(blocks) != len(quays):
        raise InputError(f"job_blocks has {len(blocks)} values, but job_quay_cranes {len(quays)}")
    used = set(quays)
    trucks = named(truck_starts, "truck_starts")
    yard_cranes = named(yard_crane_starts, "yard_crane_starts")
    return {
        "locations": locations,
        "distances": distances,
        "quay_cranes": [name for name in locations if name in used] or locations[:1],
        "trucks": [Truck(f"YT{i}", start) for i, start in enumerate(trucks, 1)],
        "yard_cranes": [YardCrane(f"YC{i}", start) for i, start in enumerate(yard_cranes, 1)],
        "jobs": [Job(f"J{i}", *ends) for i, ends in enumerate(zip(blocks, quays, strict=True), 1)],
    }
