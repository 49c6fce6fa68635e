"""`qyy.read_schedule`: a plan from a file."""

from qyy._errors import naming_file
from qyy._io import documents, json_text
from qyy._io.atomic import PathLike
from qyy._model.instance import Instance, require_instance
from qyy._model.schedule import Schedule


def read_schedule(path: PathLike, instance: Instance | None = None) -> Schedule:
    """The schedule in a JSON file, unchecked. Its figures need the `instance` that it is for."""
    if instance is not None:
        require_instance(instance)
    with naming_file(path):
        return documents.parse_schedule(json_text.load(path), instance)
