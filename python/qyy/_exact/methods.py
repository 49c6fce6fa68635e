"""The methods that need OR-Tools."""

from qyy._solvers.run import Method

EXACT_METHODS: dict[str, Method] = {}
