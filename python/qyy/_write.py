"""`qyy.write`: an instance or a plan to a file."""

from qyy._errors import InputError
from qyy._io import documents, json_text
from qyy._io.atomic import PathLike, as_path, require_writable, write_bytes
from qyy._model.instance import Instance
from qyy._model.schedule import Schedule

_EXTENSIONS: dict[type, tuple[str, ...]] = {Instance: (".json",), Schedule: (".json",)}


def write(item: Instance | Schedule, path: PathLike) -> None:
    """Write a file, whole or not at all. The extension picks the format."""
    require_output(type(item), path)
    if isinstance(item, Instance):
        write_bytes(path, json_text.dump(documents.instance_document(item)))
    else:
        write_bytes(path, json_text.dump(documents.schedule_document(item)))


def require_output(kind: type, path: PathLike) -> None:
    """Fail now, before any long work, if `write` could not put such an item at `path`."""
    if kind not in _EXTENSIONS:
        raise InputError(f"write takes an Instance or a Schedule first, not {kind.__name__}")
    extension = as_path(path).suffix.lower()
    if extension not in _EXTENSIONS[kind]:
        known = ", ".join(_EXTENSIONS[kind])
        raise InputError(f"cannot write {path}: the extension {extension!r} is not one of {known}")
    require_writable(path)
