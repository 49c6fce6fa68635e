"""Solving beside other threads, in forked children, and on fewer cores than are visible."""

import math
import os
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import qyy
from qyy import _core
from qyy._solvers import cores

linux = pytest.mark.skipif(sys.platform != "linux", reason="needs fork, affinity or /proc")


@linux
def test_a_forked_child_solves_after_its_parent(script):
    code = """
        import multiprocessing, qyy
        from qyy._solvers import cores

        cores.usable_cores = lambda: 2  # start real threads on a machine with one core too

        def plans():
            large, small = qyy.paper_instance("ex12"), qyy.generate(jobs=4)
            runs = [("ga", large), ("auto", large), ("exact", small), ("milp", small)]
            found = [qyy.solve(call, how, iterations=10, threads=2) for how, call in runs]
            # Two optimal plans can differ in the last bit, and CP-SAT may give either.
            return [round(plan.makespan, 4) for plan in found]

        before = plans()
        with multiprocessing.get_context("fork").Pool(1) as pool:
            print(pool.apply_async(plans).get(60) == before == plans())
    """
    assert script(code) == "True"


@pytest.mark.parametrize("method", ["ga", "auto", "dispatch", "exact", "milp"])
def test_threads_that_solve_at_once_do_not_disturb_one_another(method):
    small = method in ("exact", "milp")
    call = qyy.paper_instance("ex2" if small else "ex10")

    def makespan(seed):
        schedule = qyy.solve(call, method, seed=seed, iterations=200 if small else 5)
        assert qyy.check(call, schedule) == []
        return schedule.makespan

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(makespan, range(4))) == pytest.approx([*map(makespan, range(4))])


@pytest.mark.parametrize(
    ("membership", "files", "quota"),
    [
        ("0::/", {}, math.inf),
        ("0::/", {"cpu.max": "max 100000"}, math.inf),
        ("0::/", {"cpu.max": "150000 100000"}, 1.5),
        ("", {"cpu.max": "50000 100000"}, 0.5),
        ("0::/a/b", {"a/cpu.max": "200000 100000", "a/b/cpu.max": "400000 100000"}, 2),
        ("0::/a", {"other/cpu.max": "100000 100000"}, math.inf),
        ("0::/", {"cpu.max": "100000 0"}, math.inf),
        ("0::/", {"cpu.max": "nonsense"}, math.inf),
        ("3:cpu:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, math.inf),
        (
            "4:memory:/x\n3:cpu,cpuacct:/seen/from/the/host",
            {"cpu,cpuacct/cpu.cfs_quota_us": "300000", "cpu,cpuacct/cpu.cfs_period_us": "100000"},
            3,
        ),
    ],
)
def test_a_cpu_quota_limits_the_threads(membership, files, quota, tmp_path, monkeypatch):
    for name, text in {"membership": membership, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert cores.cpu_quota(tmp_path, tmp_path / "membership") == quota
    monkeypatch.setattr(cores, "_CGROUPS", tmp_path)
    monkeypatch.setattr(cores, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(64)), raising=False)
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    assert cores.thread_count(None) == cores.thread_count(64) == math.ceil(min(quota, 64))


@linux
def test_a_process_held_to_one_core_starts_one_search_thread(script):
    code = """
        import os, qyy

        os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})
        count = lambda: len(os.listdir("/proc/self/task"))
        before, seen = count(), []

        def look(_):
            seen.append(count() - before)
            return len(seen) == 3

        qyy.solve(qyy.paper_instance("ex16"), "ga", iterations=10**9, threads=64, progress=look)
        print(max(seen))
    """
    assert script(code) == "1"


@pytest.mark.parametrize("method", ["ga", "auto"])
def test_more_threads_than_cores_give_the_same_plan(method, monkeypatch):
    call = qyy.paper_instance("ex12")
    expected = qyy.solve(call, method, iterations=10, threads=1)
    assert qyy.solve(call, method, iterations=10, threads=10_000) == expected
    # A quota that cannot be seen: the threads do start, and must share the cores.
    crowd = 4 * cores.usable_cores()
    monkeypatch.setattr(cores, "usable_cores", lambda: crowd)
    assert qyy.solve(call, method, iterations=10, threads=crowd) == expected


@linux
@pytest.mark.skipif(not _core.has_openmp, reason="built without OpenMP")
def test_the_openmp_thread_count_of_the_process_is_untouched(script):
    code = """
        import ctypes, os, qyy
        from qyy._solvers import cores

        cores.usable_cores = lambda: 2
        openmp = ctypes.CDLL(qyy._core.__file__)  # finds the symbols of the runtime that it links
        openmp.omp_set_num_threads(7)
        environment = dict(os.environ)
        for method in ("ga", "auto", "dispatch"):
            qyy.solve(qyy.paper_instance("ex12"), method, iterations=3, threads=2)
        print(openmp.omp_get_max_threads(), environment == dict(os.environ))
    """
    assert script(code) == "7 True"


@pytest.mark.parametrize("method", ["ga", "auto"])
def test_python_threads_run_during_a_search(method):
    # The callback is Python code on this thread. Were the GIL held, it could not run between two
    # iterations, and the run would end only at its time limit.
    seen = set()

    def look(progress):
        seen.add((progress.iteration, threading.current_thread()))
        return len(seen) == 3

    call = qyy.paper_instance("ex13")
    schedule = qyy.solve(call, method, time_limit=60, iterations=10**9, progress=look)
    assert schedule.stop_reason == "interrupted"
    assert [thread for _, thread in seen] == [threading.current_thread()] * 3
