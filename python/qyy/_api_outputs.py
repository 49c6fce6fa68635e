"""Public names: outputs."""

__all__: list[str] = []
