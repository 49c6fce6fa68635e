import csv

import pytest

import qyy


@pytest.fixture
def plan(tmp_path):
    schedule = qyy.solve(qyy.paper_instance("ex8"), "dispatch")
    qyy.write(schedule, tmp_path / "plan.json")
    return schedule


def test_prints_and_writes_what_python_gives(run, tmp_path, plan):
    pytest.importorskip("matplotlib")
    deadline = 1.03 * plan.makespan
    expected = qyy.simulate(plan, noise=0.2, runs=80, seed=3, deadline=deadline)
    flags = f"--noise 0.2 --runs 80 --seed 3 --deadline {deadline}"
    status, text = run(f"simulate ex8 plan.json {flags} -o runs.csv -o runs.svg")
    lines = {line.split()[0]: line for line in text.splitlines()}
    assert status == 0
    assert f"{expected.median:,.1f}" in lines["Median"]
    assert f"{expected.p90:,.1f}" in lines["90th"]
    assert lines["Deadline"].endswith(f"{expected.chance:.1%}")
    with open(tmp_path / "runs.csv", encoding="utf-8-sig") as file:
        assert tuple(float(row["makespan"]) for row in csv.DictReader(file)) == expected.makespans
    assert "90th percentile" in (tmp_path / "runs.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("ex8 plan.json --noise 25", "0.1 means 10%"),
        ("ex9 plan.json", "does not fit the instance"),
        ("ex8 plan.json -o plan.json", "would overwrite the input"),
    ],
)
def test_bad_input_exits_2(run, plan, arguments, message):
    status, text = run(f"simulate {arguments}")
    assert status == 2
    assert message in text
