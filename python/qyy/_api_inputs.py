"""Public names: inputs."""

from qyy._io.lists.notes import Reading
from qyy._read import read_layout, read_with_notes

__all__ = ["Reading", "read_layout", "read_with_notes"]
