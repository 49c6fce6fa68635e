"""Jobs and machines. Each checks its own fields; Instance checks how they fit together."""

import dataclasses
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from qyy._errors import InputError, shown
from qyy._model import values

FLEETS = ("quay_cranes", "trucks", "yard_cranes")
KINDS = ("load", "discharge")
_LARGEST_SEQUENCE = 2.0**53  # past this, two different numbers could become one float

_set = object.__setattr__


@values.naming_wrong_fields
@dataclass(frozen=True, slots=True)
class Job:
    """One box to move between a yard block and a quay crane. Times are seconds."""

    id: str
    block: str
    quay_crane: str
    kind: str = "load"
    ready: float = 0.0
    sequence: float | None = None
    after: Sequence[str] = ()
    quay_crane_time: float | None = None
    yard_crane_time: float | None = None

    def __post_init__(self) -> None:
        _set(self, "id", values.identifier(self.id, "a job's id"))
        job = f"job {self.id!r}: "
        _set(self, "block", values.identifier(self.block, job + "block"))
        _set(self, "quay_crane", values.identifier(self.quay_crane, job + "quay_crane"))
        _set(self, "kind", values.choice(self.kind, job + "kind", KINDS))
        _set(self, "ready", values.number(self.ready, job + "ready"))
        if self.sequence is not None:
            span = (-_LARGEST_SEQUENCE, _LARGEST_SEQUENCE)
            _set(self, "sequence", values.number(self.sequence, job + "sequence", *span))
        if type(self.after) is not tuple or self.after:
            _set(self, "after", values.identifiers(self.after, job + "after"))
        for name in ("quay_crane_time", "yard_crane_time"):
            if getattr(self, name) is not None:
                _set(self, name, values.number(getattr(self, name), job + name))


@values.naming_wrong_fields
@dataclass(frozen=True, slots=True)
class QuayCrane:
    """A quay crane. Its id is also its location."""

    id: str
    available_from: float = 0.0

    def __post_init__(self) -> None:
        _check_machine(self, "quay crane")


@values.naming_wrong_fields
@dataclass(frozen=True, slots=True)
class Truck:
    """A yard truck. With `quay_cranes`, it serves those alone."""

    id: str
    start: str
    available_from: float = 0.0
    quay_cranes: Sequence[str] | None = None

    def __post_init__(self) -> None:
        _check_machine(self, "truck", "quay_cranes")


@values.naming_wrong_fields
@dataclass(frozen=True, slots=True)
class YardCrane:
    """A yard crane. With `blocks`, it serves those alone."""

    id: str
    start: str
    available_from: float = 0.0
    blocks: Sequence[str] | None = None

    def __post_init__(self) -> None:
        _check_machine(self, "yard crane", "blocks")


def _check_machine(machine: Any, noun: str, posts: str | None = None) -> None:
    _set(machine, "id", values.identifier(machine.id, f"a {noun}'s id"))
    where = f"{noun} {machine.id!r}: "
    _set(machine, "available_from", values.number(machine.available_from, where + "available_from"))
    if posts is None:
        return
    _set(machine, "start", values.identifier(machine.start, where + "start"))
    if getattr(machine, posts) is not None:
        _set(machine, posts, values.identifiers(getattr(machine, posts), where + posts))
        if not getattr(machine, posts):
            raise InputError(f"{where}{posts} is [], so it serves nothing; omit it to serve all")


Record = TypeVar("Record", Job, QuayCrane, Truck, YardCrane)


def _field_defaults(kind: type) -> tuple[tuple[str, ...], dict[str, Any]]:
    defaults = {field.name: field.default for field in dataclasses.fields(kind)}
    required = tuple(name for name, value in defaults.items() if value is dataclasses.MISSING)
    return required, {name: value for name, value in defaults.items() if name not in required}


_DEFAULTS: dict[type, tuple[tuple[str, ...], dict[str, Any]]] = {
    kind: _field_defaults(kind) for kind in (Job, QuayCrane, Truck, YardCrane)
}


def as_records(kind: type[Record], given: object, what: str, most: int) -> tuple[Record, ...]:
    """Records from a list of records or of mappings. An optional field may be None."""
    entries = values.items(given, what)
    if len(entries) > most:
        raise InputError(f"there are {len(entries):,} {what}; the limit is {most:,}")
    required, optional = _DEFAULTS[kind]
    records = []
    for position, entry in enumerate(entries, 1):
        if not isinstance(entry, kind):
            if kind is QuayCrane and isinstance(entry, str):
                entry = {"id": entry}
            try:
                named = values.fields(entry, "it", required, optional)
                entry = kind(**{k: v for k, v in named.items() if v is not None or k in required})
            except InputError as error:
                raise InputError(f"{_place(what, position, entry, error)}: {error}") from None
        records.append(entry)
    return tuple(records)


def _place(what: str, position: int, entry: object, error: InputError) -> str:
    name = shown(entry["id"]) if isinstance(entry, Mapping) and "id" in entry else ""
    return f"item {position} of {what}" + (f" ({name})" if name not in str(error) else "")


def as_mapping(record: Record) -> dict[str, Any]:
    """A record as JSON data, without the fields that have their default."""
    defaults = _DEFAULTS[type(record)][1]
    named = ((name, getattr(record, name)) for name in record.__slots__)
    return {name: plain(value) for name, value in named if value != defaults.get(name)}


def plain(value: Any) -> Any:
    """A value as people write it in JSON: lists for tuples, and 60 for 60.0."""
    if isinstance(value, tuple | list):
        return [plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value
