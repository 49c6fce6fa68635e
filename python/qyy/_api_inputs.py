"""Public names: inputs."""

__all__: list[str] = []
