"""A ship's call. Every way into qyy passes through this class and is validated here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from qyy._errors import InputError
from qyy._model import values
from qyy._model.energy import Energy, as_energy
from qyy._model.frozen import Frozen
from qyy._model.indexed import Indexed, index_call
from qyy._model.layout import Point, check_map
from qyy._model.limits import MAX_JOBS, MAX_MACHINES
from qyy._model.numbered import numbered_fields
from qyy._model.records import Job, QuayCrane, Truck, YardCrane, as_records


@values.naming_wrong_fields
@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Instance(Frozen):
    """The jobs of a call, the machines that can do them, and the metres between locations.

    The fields are those of the instance file. Jobs and machines may be records or mappings, and
    matrices may be arrays or nested lists. Anything wrong raises InputError.
    """

    locations: Sequence[str]
    distances: values.Matrix
    truck_speed: float
    yard_crane_speed: float
    quay_crane_time: float
    yard_crane_time: float
    quay_cranes: Sequence[QuayCrane]
    trucks: Sequence[Truck]
    yard_cranes: Sequence[YardCrane]
    jobs: Sequence[Job]
    name: str = ""
    yard_crane_distances: values.Matrix | None = None
    coordinates: Mapping[str, Point] | None = None
    assumptions: Sequence[str] = ()
    energy: Energy = field(default_factory=Energy)
    _indexed: Indexed = field(init=False)

    def __post_init__(self) -> None:
        self._store("name", values.text(self.name, "name"))
        self._store("assumptions", values.identifiers(self.assumptions, "assumptions"))
        for name in ("truck_speed", "yard_crane_speed"):
            self._store(name, values.positive(getattr(self, name), name))
        for name in ("quay_crane_time", "yard_crane_time"):
            self._store(name, values.number(getattr(self, name), name))
        locations = check_map(self)
        fleets: dict[str, Any] = {
            "quay_cranes": QuayCrane,
            "trucks": Truck,
            "yard_cranes": YardCrane,
        }
        for name, kind in fleets.items():
            self._store(name, as_records(kind, getattr(self, name), name, MAX_MACHINES))
            if not getattr(self, name):
                raise InputError(f"{name} is empty; a call needs at least one")
        self._store("jobs", as_records(Job, self.jobs, "jobs", MAX_JOBS))
        indexed = index_call(self, locations)
        self._store("_indexed", indexed)
        ids = (indexed.quay_cranes, indexed.trucks.index, indexed.yard_cranes.index)
        self._store("energy", as_energy(self.energy, dict(zip(fleets, ids, strict=True))))

    @classmethod
    def from_arrays(
        cls,
        distances: ArrayLike,
        *,
        job_blocks: ArrayLike,
        job_quay_cranes: ArrayLike,
        truck_starts: ArrayLike,
        yard_crane_starts: ArrayLike,
        **fields: Any,
    ) -> "Instance":
        """An instance from rows of `distances`, counted from 0.

        Locations are named L0, L1, ..., jobs J1, ..., trucks YT1, ... and yard cranes YC1, ...
        The speeds, handling times and any other field are passed by name.
        """
        numbered = numbered_fields(
            distances, job_blocks, job_quay_cranes, truck_starts, yard_crane_starts
        )
        return cls(**{**numbered, **fields})

    def __repr__(self) -> str:
        return (
            f"<Instance {self.name!r}: {len(self.jobs)} jobs, {len(self.quay_cranes)} quay cranes, "
            f"{len(self.trucks)} trucks, {len(self.yard_cranes)} yard cranes>"
        )


def require_instance(value: object) -> Instance:
    """Refuse a path or other stand-in where an Instance is needed."""
    if not isinstance(value, Instance):
        raise InputError(
            f"expected an Instance, not {type(value).__name__}; qyy.read, qyy.paper_instance "
            "and qyy.generate each give one"
        )
    return value
