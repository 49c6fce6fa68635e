import signal
import subprocess
import sys
import textwrap

import pytest


@pytest.fixture
def start(tmp_path):
    """Starts Python with the given arguments in the test's folder, and ends it afterwards."""
    children = []

    def run(*arguments, before=lambda: None, **options):
        def prepare():
            # A shell's background jobs ignore Ctrl-C, and pass that on to their children.
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            before()

        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        children.append(
            subprocess.Popen(
                [sys.executable, *map(str, arguments)],
                cwd=tmp_path,
                text=True,
                preexec_fn=prepare,
                **{**pipes, **options},
            )
        )
        return children[-1]

    yield run
    for child in children:
        with child:
            child.kill()


@pytest.fixture
def script(start):
    """Runs code in a new interpreter and gives what it prints. A hang or an error fails."""

    def run(code, **options):
        child = start("-c", textwrap.dedent(code), **options)
        printed, errors = child.communicate(timeout=120)
        assert child.returncode == 0, errors
        return printed.strip()

    return run
