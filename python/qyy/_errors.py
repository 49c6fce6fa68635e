"""The errors that users see, and the wording that they share."""

import contextlib
import difflib
import importlib
import reprlib
from collections.abc import Iterable, Iterator, Sequence
from types import ModuleType

_MOST_NAMES_COMPARED = 5000


class InputError(ValueError):
    """A file, an instance or an argument is wrong. The message names the item and the value."""


class MissingExtraError(ImportError):
    """An optional dependency is not installed. The message gives the command that installs it."""


@contextlib.contextmanager
def naming_file(path: object) -> Iterator[None]:
    """Put a file's name in front of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs {module.partition('.')[0]}, which cannot be imported ({error}). "
            f'In the qyy folder, run: pip install ".[{extra}]"'
        ) from error


def shown(value: object) -> str:
    """A value for a message, cut short if it is long."""
    if type(value).__module__ == "numpy" and getattr(value, "ndim", 1) == 0:
        value = value.item()  # type: ignore[attr-defined]
    if isinstance(value, int) and value.bit_length() > 256:
        return f"a number of about {round(value.bit_length() * 0.30103)} digits"
    shortener = reprlib.Repr()
    shortener.maxstring = shortener.maxother = 80
    return shortener.repr(value)


def suggestion(name: object, known: Iterable[str]) -> str:
    """A clause that offers the nearest known name, or nothing when none is near."""
    by_folded = {
        item.casefold(): item for item, _ in zip(known, range(_MOST_NAMES_COMPARED), strict=False)
    }
    asked = name.strip().casefold()[:200] if isinstance(name, str) else shown(name)
    nearest = difflib.get_close_matches(asked, by_folded, n=1, cutoff=0.5)
    return f"; did you mean {by_folded[nearest[0]]!r}?" if nearest else ""


def listing(names: Sequence[str], most: int = 10) -> str:
    """Names joined by commas, with a count in place of those past `most`."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
