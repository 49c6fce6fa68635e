import csv

import pytest

import qyy
from qyy._cli.main import main

START = ["replan", "ex13", "plan.json", "--now", "600", "--iterations", "2"]


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    schedule = qyy.solve(qyy.paper_instance("ex13"), "dispatch")
    qyy.write(schedule, "plan.json")
    return schedule


def test_replans_checks_and_replans_again(plan, capsys):
    pytest.importorskip("matplotlib")
    files = ["-o", "new.json", "--save-call", "call.json", "--changes", "changes.csv"]
    assert main([*START, "--lose", "YC1", *files, "--changes", "changes.svg"]) == 0
    assert "reassigned" in capsys.readouterr().out
    assert main(["check", "call.json", "new.json"]) == 0
    new = qyy.read_schedule("new.json", qyy.read("call.json"))
    with open("changes.csv", encoding="utf-8-sig") as file:
        listed = [row["job"] for row in csv.DictReader(file)]
    assert listed == [row.job for row in qyy.plan_changes(plan, new).rows]

    again = ["call.json", "new.json", "--now", "900", "--iterations", "2", "-o", "next.json"]
    assert main(["replan", *again]) == 0
    on_lost = [move for move in qyy.read_schedule("next.json").moves if move.yard_crane == "YC1"]
    assert on_lost == [move for move in new.moves if move.yard_crane == "YC1"]


def test_each_flag_reaches_its_keyword(plan):
    first, *_, late, moved, gone = sorted(plan.moves, key=lambda move: move.quay_handover)
    flags = (
        f"--lose YT1 YT2 --cancel {gone.job} --ready {late.job}=3000 --move {moved.job}=QC5 "
        f"--finished {first.job}={first.quay_handover + 70} --add-quay-crane QC5 "
        "--add-truck T9 start=QC1 quay_cranes=QC1,QC2 --add-yard-crane Y9 start=B01 "
        "--add-job J99 block=B02 quay_crane=QC1 kind=discharge ready=700 "
        "-o new.json --save-call call.json"
    )
    assert main([*START, *flags.split()]) == 0
    expected = qyy.replan(
        plan,
        600,
        lost=["YT1", "YT2"],
        cancelled=[gone.job],
        ready={late.job: 3000},
        moved={moved.job: "QC5"},
        finished={first.job: first.quay_handover + 70},
        added=[
            qyy.QuayCrane("QC5"),
            qyy.Truck("T9", "QC1", quay_cranes=["QC1", "QC2"]),
            qyy.YardCrane("Y9", "B01"),
            qyy.Job("J99", "B02", "QC1", "discharge", 700),
        ],
        iterations=2,
    )
    assert qyy.read("call.json") == expected.instance
    assert qyy.read_schedule("new.json").moves == expected.moves


def test_a_plan_without_its_call_gets_a_note(plan, capsys):
    assert main([*START, "--lose", "YC1", "-o", "new.json"]) == 0
    assert "--save-call" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--lose YC9", "machine 'YC9' is unknown"),
        ("--ready J1", "--ready takes JOB=S, not 'J1'"),
        ("--ready J1=soon", "'J1' must be a number, not 'soon'"),
        ("--finished J1=5 J1=6", "gives 'J1' twice"),
        ("--add-truck T9", "lacks the field 'start'"),
        ("--add-truck start=QC1", "--add-truck"),
        ("--add-job J99 blok=B01 quay_crane=QC1", "did you mean 'block'"),
        ("-o plan.json", "would overwrite the input"),
        ("--save-call plan.json", "would overwrite the input"),
        ("-o new.json --save-call ./new.json", "named for two outputs"),
        ("--changes missing/changes.csv", "does not exist"),
    ],
)
def test_bad_flags_exit_2_and_write_nothing(plan, tmp_path, capsys, flags, message):
    assert main([*START, *flags.split()]) == 2
    assert message in capsys.readouterr().err
    assert [path.name for path in tmp_path.iterdir()] == ["plan.json"]
