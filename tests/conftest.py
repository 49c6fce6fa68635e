import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
# For the run under sanitizers, which is ten times as slow.
settings.register_profile("brief", settings.get_profile("seeded"), max_examples=25)
settings.load_profile("seeded")


@pytest.fixture
def cli(tmp_path):
    """Runs the `qyy` command in the test's own folder. No run may end in a traceback."""

    def run(*arguments, **environment):
        result = subprocess.run(
            [sys.executable, "-m", "qyy", *map(str, arguments)],
            cwd=tmp_path,
            env={**os.environ, "PYTHONIOENCODING": "utf-8", **environment},
            capture_output=True,
            encoding="utf-8",
            timeout=120,
            check=False,
        )
        assert "Traceback" not in result.stderr, result.stderr
        return result

    return run
