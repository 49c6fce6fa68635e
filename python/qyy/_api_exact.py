"""Public names: exact."""

from qyy._exact.export import write_milp

__all__ = ["write_milp"]
