"""Ctrl-C can land between any two steps of Python, so these send it at each step in turn."""

import os

import pytest

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals")

AT_EACH_STEP = """
import concurrent.futures, signal, sys, threading, qyy

call, small, raised = qyy.paper_instance("ex9"), qyy.paper_instance("ex1"), set()
for step in range(1, {steps}):
    steps = 0

    def trace(frame, event, _):
        global steps
        if steps or ({begins}):
            steps += 1
            if steps == step:
                sys.settrace(None)
                signal.raise_signal(signal.SIGINT)
        return trace

    try:
        sys.settrace(trace)
        {work}
    except KeyboardInterrupt as interruption:
        raised.add(type(interruption).__name__)
    sys.settrace(None)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert threading.active_count() == 1
print(raised)
"""


def test_a_solve_keeps_its_plan_wherever_ctrl_c_lands(script):
    code = AT_EACH_STEP.format(
        steps=120,
        begins="frame.f_code is threading.Thread.start.__code__",
        work="qyy.solve(call, 'ga', iterations=10**9, threads=1, progress=lambda _: None)",
    )
    assert script(code) == "{'Interrupted'}"


def test_a_study_keeps_its_table_wherever_ctrl_c_lands(script):
    code = AT_EACH_STEP.format(
        steps=400,
        begins="frame.f_code.co_name == 'submit'",
        work="with concurrent.futures.ThreadPoolExecutor(1) as pool: "
        "qyy.study(small, 'dispatch', 2, executor=pool)",
    )
    assert script(code) == "{'StudyInterrupted'}"


def test_a_second_ctrl_c_ends_a_callback_that_is_stuck(script):
    code = """
    import signal, time, qyy

    def stuck(_):
        signal.raise_signal(signal.SIGINT)
        signal.raise_signal(signal.SIGINT)
        time.sleep(3600)

    try:
        qyy.solve(qyy.paper_instance("ex9"), "ga", iterations=10**9, progress=stuck)
    except qyy.Interrupted as interruption:
        print(interruption.schedule.stop_reason)
    """
    assert script(code) == "interrupted"


def test_a_program_that_handles_ctrl_c_itself_is_not_interrupted(script):
    code = """
    import signal, qyy

    heard = []
    signal.signal(signal.SIGINT, lambda *_: heard.append(True))
    press = lambda _: signal.raise_signal(signal.SIGINT)
    plan = qyy.solve(qyy.paper_instance("ex9"), "ga", iterations=20, progress=press)
    print(plan.stop_reason, bool(heard))
    """
    assert script(code) == "iterations True"
