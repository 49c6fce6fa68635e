"""Folders that a command fills."""

from pathlib import Path

from qyy._errors import InputError
from qyy._io.atomic import PathLike, as_path, require_writable


def writable_folder(folder: PathLike) -> Path:
    """Make the folder if need be, and fail now, before any long work, if it takes no files."""
    path = as_path(folder)
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        why = "it is not a folder" if isinstance(error, FileExistsError) else error.strerror
        raise InputError(f"cannot write in {folder}: {why}") from None
    require_writable(path / "any file")
    return path
