"""Public names: exact."""

__all__: list[str] = []
