import csv

import pytest

import qyy
from qyy._cli.main import main

QUICK = "--seeds 2 --iterations 5"


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_study_writes_its_tables_and_resumes(cli, tmp_path):
    command = f"study ex3 ex9 --methods ga,ga-sm {QUICK}".split()
    first = cli(*command, "-o", "table.csv", "-o", "gaps.svg", "--each-run", "runs.csv")
    assert (first.returncode, first.stderr) == (0, "")
    assert "8 made, 0 reused" in first.stdout
    runs, table = rows_of(tmp_path / "runs.csv"), rows_of(tmp_path / "table.csv")
    expected = qyy.solve(qyy.paper_instance("ex9"), "ga-sm", 1, iterations=5).makespan
    assert float(runs[-1]["makespan"]) == expected
    assert float(table[-1]["best"]) == min(float(run["makespan"]) for run in runs[-2:])
    assert "ga-sm" in (tmp_path / "gaps.svg").read_text()

    damaged = min((tmp_path / "qyy-study").iterdir())
    damaged.write_text("{")
    second = cli(*command)
    assert "1 made, 7 reused" in second.stdout
    assert damaged.name in second.stderr


def test_best_writes_the_best_plan(run, tmp_path):
    assert run(f"best ex12 --method ga {QUICK} -o plan.json")[0] == 0
    instance = qyy.paper_instance("ex12")
    single = [qyy.solve(instance, "ga", seed, iterations=5).makespan for seed in range(2)]
    assert qyy.read_schedule(tmp_path / "plan.json").makespan == min(single)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("study", "at least one INPUT"),
        ("study ex1 --methods gaa", "did you mean 'ga'"),
        ("study ex1 --exact-jobs 5", "go with --paper"),
        ("study ex1 -o table.doc", "'.doc'"),
        ("study ex1 --each-run runs.png", "'.png'"),
        ("study ex1 --each-run a.csv -o ./a.csv", "named for two outputs"),
        ("study ex1 --workers 0", "workers"),
        ("study --paper --methods ga", "leave out --methods"),
        ("study --paper ex99", "not 'ex99'"),
        ("best ex1 --seeds 0", "number of seeds"),
    ],
)
def test_bad_usage_writes_nothing(tmp_path, monkeypatch, capsys, command, words):
    monkeypatch.chdir(tmp_path)
    assert main(command.split()) == 2
    assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
