"""JSON as text: parsing with errors that name the place, and a layout that people can read."""

import json
from collections.abc import Mapping
from typing import Any

from qyy._errors import InputError, shown
from qyy._io.atomic import PathLike, as_path


def load(path: PathLike) -> Any:
    """The data in a JSON file. The caller adds the file's name to any error."""
    try:
        return json.loads(as_path(path).read_bytes(), object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"is not valid JSON at {place}: {error.msg}") from None
    except RecursionError:
        raise InputError("is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"is not valid JSON: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if fields.setdefault(key, value) != value and value == value:
            raise InputError(f"{key!r} is given twice, as {shown(fields[key])} and {shown(value)}")
    return fields


def dump(document: Mapping[str, Any]) -> bytes:
    """One line for each field, and for each job, move or matrix row."""

    def compact(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)

    lines = []
    for key, value in document.items():
        if isinstance(value, list) and value and isinstance(value[0], list | dict):
            rows = ",\n".join(f"    {compact(row)}" for row in value)
            lines.append(f"  {compact(key)}: [\n{rows}\n  ]")
        else:
            lines.append(f"  {compact(key)}: {compact(value)}")
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()
