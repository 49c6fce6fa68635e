"""A full disk and a closed pipe."""

import os

import pytest

import qyy

resource = pytest.importorskip("resource")

SOLVE = ["solve", "ex16", "--method", "dispatch"]


def fill_the_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))


@pytest.mark.parametrize(
    ("command", "name"),
    [
        *((SOLVE, f"plan.{extension}") for extension in ("json", "csv", "html", "xlsx")),
        (["generate"], "call.json"),
        (["export", "ex1"], "model.lp"),
    ],
)
def test_a_full_disk_is_reported_and_leaves_the_old_file(command, name, start, tmp_path):
    (tmp_path / name).write_text("old")
    child = start("-B", "-m", "qyy", *command, "-o", name, before=fill_the_disk)
    errors = child.communicate(timeout=120)[1]
    assert errors == f"qyy: error: cannot write {name}: File too large\n"
    assert child.returncode == 2
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "old"}


def assert_plan_is_whole(path):
    call = qyy.paper_instance("ex16")
    assert qyy.check(call, qyy.read_schedule(path, call)) == []


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("buffering", [[], ["-u"]])
def test_a_summary_that_cannot_be_written_is_an_error(buffering, start, tmp_path):
    with open("/dev/full", "w") as full:
        child = start(*buffering, "-m", "qyy", *SOLVE, "-o", "plan.json", stdout=full)
    (message,) = child.communicate(timeout=120)[1].splitlines()
    assert "No space left" in message
    assert child.returncode == 2
    assert_plan_is_whole(tmp_path / "plan.json")


@pytest.mark.parametrize("buffering", [[], ["-u"]])
def test_a_closed_pipe_ends_quietly_and_keeps_the_plan(buffering, start, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    child = start(*buffering, "-m", "qyy", *SOLVE, "-o", "plan.json", stdout=writer)
    os.close(writer)
    assert child.communicate(timeout=120)[1] == ""
    assert child.returncode == 141
    assert_plan_is_whole(tmp_path / "plan.json")


def test_the_command_works_with_no_terminal_streams_at_all(start, tmp_path):
    child = start("-m", "qyy", *SOLVE, "-o", "plan.json", before=lambda: os.closerange(0, 3))
    assert child.wait(timeout=120) == 0
    assert_plan_is_whole(tmp_path / "plan.json")
