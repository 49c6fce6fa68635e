"""Files are written whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterator
from pathlib import Path

from qyy._errors import InputError, shown

PathLike = str | os.PathLike[str]


def as_path(path: object) -> Path:
    """A user's file name as a Path."""
    if not isinstance(path, str | os.PathLike) or not str(path) or "\0" in str(path):
        raise InputError(f"expected a file name, not {shown(path)}")
    return Path(os.path.expanduser(path))


def require_writable(path: PathLike) -> None:
    """Fail now, before any long work, if `write_bytes` could not create the file."""
    with writing(path), _draft_beside(path):
        pass


def write_bytes(path: PathLike, content: bytes) -> None:
    """Replace the file in one step, so that a failure leaves the old one as it was."""
    with writing(path), _draft_beside(path) as (draft, target):
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)


@contextlib.contextmanager
def writing(path: PathLike) -> Iterator[None]:
    """Report any failure of the disk as a failure to write this file."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


@contextlib.contextmanager
def _draft_beside(path: PathLike) -> Iterator[tuple[Path, Path]]:
    # Resolving first writes through a link instead of replacing it.
    target = Path(os.path.realpath(as_path(path)))
    draft = target.parent / f".qyy-{secrets.token_hex(8)}.tmp"
    try:
        if target.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if not target.parent.is_dir():
            raise InputError(f"cannot write {path}: the folder {Path(path).parent} does not exist")
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError(f"cannot write {path}: it is read-only or not a plain file")
        draft.touch(exist_ok=False)
        yield draft, target
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
