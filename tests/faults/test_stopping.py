"""Ctrl-C, callbacks and limits. Each run here would go on for an hour if it were not stopped."""

import json
import math
import os
import select
import signal
import sys
import threading

import pytest

import qyy

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and a pseudo-terminal")
SEARCHES = ["ga", "auto", "exact", "milp"]
ENDLESS = {"time_limit": 3600, "iterations": 10**9}
PATIENCE = 30  # seconds

INTERRUPTIBLE = """
import sys, traceback, qyy

method, call, told = sys.argv[1], qyy.paper_instance("ex11"), []

def inside_cp_sat():
    stacks = map(traceback.extract_stack, sys._current_frames().values())
    return any(f.name == "solve" and "cp_model" in f.filename for stack in stacks for f in stack)

def tell(_):
    if not told and (method in ("ga", "auto") or inside_cp_sat()):
        told.append(True)
        print("searching", flush=True)

try:
    iterations = 10**9 if method in ("ga", "auto") else 50
    qyy.solve(call, method, time_limit=3600, iterations=iterations, progress=tell)
except KeyboardInterrupt as interruption:
    print(interruption.schedule.stop_reason, qyy.check(call, interruption.schedule))
"""


@pytest.fixture
def terminal():
    """The two ends of a pseudo-terminal: the one to read, and the one for a child to write to."""
    import pty

    ends = pty.openpty()
    yield ends
    for end in ends:
        os.close(end)


def wait_for(text, screen):
    shown = b""
    while text not in shown:
        assert select.select([screen], [], [], 2 * PATIENCE)[0], shown
        shown += os.read(screen, 4096)
    return shown


@posix
@pytest.mark.parametrize("method", SEARCHES)
def test_ctrl_c_raises_keyboard_interrupt_with_the_plan(method, start):
    child = start("-c", INTERRUPTIBLE, method)
    assert child.stdout.readline() == "searching\n"
    child.send_signal(signal.SIGINT)
    assert child.communicate(timeout=PATIENCE) == ("interrupted []\n", "")
    assert child.returncode == 0


@posix
@pytest.mark.parametrize("method", SEARCHES)
def test_the_command_shows_progress_and_on_ctrl_c_writes_its_plan(
    method, start, terminal, tmp_path
):
    screen, tty = terminal
    command = f"-m qyy solve ex11 --method {method} --time-limit 3600 --iterations {10**9}"
    child = start(*command.split(), "-o", "plan.json", stderr=tty)
    assert b"% |" in wait_for(b"best", screen)
    child.send_signal(signal.SIGINT)
    assert "interrupted" in child.communicate(timeout=PATIENCE)[0]
    assert child.returncode == 130
    assert json.loads((tmp_path / "plan.json").read_text())["stop_reason"] == "interrupted"
    call = qyy.paper_instance("ex11")
    assert qyy.check(call, qyy.read_schedule(tmp_path / "plan.json", call)) == []


def test_a_pipe_gets_no_progress_bar(cli):
    result = cli("solve", "ex13", "--time-limit", 0.3)
    assert (result.returncode, result.stderr) == (0, "")
    assert "% |" not in result.stdout


@pytest.mark.parametrize("method", SEARCHES)
def test_a_callback_that_raises_ends_the_run_and_its_threads(method):
    def fail(_):
        raise ZeroDivisionError("from the callback")

    call, before = qyy.paper_instance("ex11"), set(threading.enumerate())
    with pytest.raises(ZeroDivisionError, match="from the callback"):
        qyy.solve(call, method, progress=fail, **ENDLESS)
    assert set(threading.enumerate()) <= before
    assert qyy.check(call, qyy.solve(call, method, iterations=0)) == []


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize("limit", [1e8, 2**63, sys.float_info.max, math.inf])
def test_a_huge_time_limit_does_not_overflow(method, limit):
    proves = method in ("exact", "milp")
    call = qyy.paper_instance("ex2" if proves else "ex11")
    schedule = qyy.solve(call, method, time_limit=limit, iterations=1000 if proves else 5)
    assert schedule.stop_reason == ("optimal" if proves else "iterations")
