import os
import select
import sys

import pytest

from qyy._cli.progress import count_bar

pty = pytest.importorskip("pty")


def test_runs_are_counted_on_a_terminal_that_reports_no_size(monkeypatch):
    screen, end = pty.openpty()
    with open(screen, "rb", buffering=0), open(end, "w") as terminal, monkeypatch.context() as own:
        assert os.get_terminal_size(end) == (0, 0)
        own.setattr(sys, "stderr", terminal)
        with count_bar() as show:
            show(3, 4)
        print("over", file=terminal, flush=True)
        shown = b""
        while b"over" not in shown and select.select([screen], [], [], 60)[0]:
            shown += os.read(screen, 4096)
    assert b" 75% |" in shown
    assert b"3 of 4" in shown
