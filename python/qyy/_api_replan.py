"""Public names: replan."""

__all__: list[str] = []
