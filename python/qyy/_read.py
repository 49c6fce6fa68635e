"""`qyy.read`: a call from a file."""

from qyy._errors import naming_file
from qyy._io import documents, json_text
from qyy._io.atomic import PathLike
from qyy._model.instance import Instance


def read(path: PathLike) -> Instance:
    """The instance in a JSON file."""
    with naming_file(path):
        return documents.parse_instance(json_text.load(path))
