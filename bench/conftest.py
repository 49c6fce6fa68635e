"""Prints ratios between benchmarks of one run, after pytest-benchmark's own tables."""

import pytest

_LINES = pytest.StashKey[list]()


@pytest.fixture(scope="module")
def timings():
    """Median seconds by name, for the tests of one file to compare."""
    return {}


@pytest.fixture
def report(request):
    return request.config.stash.setdefault(_LINES, []).append


def pytest_terminal_summary(terminalreporter, config):
    if lines := config.stash.get(_LINES, []):
        terminalreporter.section("ratios and memory")
        for line in lines:
            terminalreporter.write_line(line)
