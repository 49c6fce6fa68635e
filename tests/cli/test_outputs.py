import sys
import warnings
from pathlib import Path

import pytest

import qyy
from qyy._cli.results import format_table
from tests.support.calls import job, tiny
from tests.support.saved_plans import csv_rows, edit, two_moves


@pytest.fixture(autouse=True)
def saved_plan(tmp_path):
    plan = two_moves(energy={"ship_kg_per_hour": 360})
    qyy.write(plan.instance, tmp_path / "call.json")
    qyy.write(plan, tmp_path / "plan.csv", start="2026-03-01 06:00")


def test_solve_writes_what_check_reads(run):
    assert run("solve ex3 --method dispatch -o a.xlsx -o a.html --start 2026-03-01T06:00")[0] == 0
    assert "The plan is valid: 8 moves" in run("check ex3 a.xlsx")[1]


def test_check_says_how_it_read_an_edit(run):
    edit(Path("plan.csv"), 3, quay_clock="06:04:20")
    status, text = run("check call.json plan.csv")
    assert status == 1
    assert "took the edited clock time in row 3" in text
    assert "at 260 s cannot be before 270 s" in text
    assert run("report call.json plan.csv -o plan.html")[0] == 2
    assert not Path("plan.html").exists()


def test_solve_says_how_it_read_an_edited_start(run):
    edit(Path("plan.csv"), 3, quay_clock="06:05:00")
    status, text = run("solve call.json --initial plan.csv --iterations 0")
    assert status == 0
    assert "plan.csv: took the edited clock time in row 3" in text


def test_a_warning_is_one_line_without_source(run, monkeypatch):
    def warn(_):
        warnings.warn("no such font", stacklevel=1)
        return 0

    monkeypatch.setattr("qyy._cli.commands.check.run", warn)
    assert run("check call.json plan.csv") == (0, "qyy: warning: no such font\n")


def test_report_keeps_the_start_unless_given_another(run):
    assert run("report call.json plan.csv -o same.csv -o plan.json")[0] == 0
    assert Path("same.csv").read_bytes() == Path("plan.csv").read_bytes()
    assert run("report call.json plan.json -o later.csv --start 07:00")[0] == 0
    assert csv_rows(Path("later.csv"))[0]["yard_clock"] == "07:01:40"


def test_report_finds_the_bound_that_a_table_lacks(run):
    assert run("report call.json plan.csv -o plan.json")[0] == 0
    bound = qyy.solve(qyy.read("call.json"), "dispatch").lower_bound
    assert qyy.read_schedule("plan.json").lower_bound == bound > 0


@pytest.mark.parametrize("command", ["report", "energy"])
def test_an_output_never_replaces_the_plan_that_is_read(run, command):
    status, text = run(f"{command} call.json plan.csv -o ./plan.csv")
    assert (status, "would overwrite the input" in text) == (2, True)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--start noon", "not 'noon'"),
        ("-o plan.png", '".[plot]"'),
        ("-o plan.doc", "'.doc' is not one of"),
        ("-o nowhere/plan.html", "does not exist"),
    ],
)
def test_a_bad_output_is_reported_before_solving(run, monkeypatch, flags, message):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    monkeypatch.setattr("qyy._cli.commands.solve.solve", lambda *_, **__: pytest.fail("solved"))
    status, text = run(f"solve call.json {flags}")
    assert status == 2
    assert message in text


def test_one_failed_output_does_not_cost_the_others(run):
    qyy.write(tiny(jobs=[job("J1"), job("J1 ")]), "twins.json")
    status, text = run("solve twins.json --method dispatch -o twins.csv -o kept.json")
    assert status == 2
    assert "cannot write twins.csv" in text
    assert len(qyy.read_schedule("kept.json").moves) == 2


def test_energy_prints_and_writes_the_same_total(run):
    status, text = run("energy call.json plan.csv --machines -o energy.csv")
    total = qyy.emissions(qyy.read_schedule("plan.csv", qyy.read("call.json"))).co2_kg
    rows = csv_rows(Path("energy.csv"))
    assert status == 0
    assert f"{total:.0f} kg of CO2" in text
    assert all(part in text for part in ("T2", "An engine runs", "assumption: no source"))
    assert sum(float(row["co2_kg"]) for row in rows) == pytest.approx(total)
    assert [rows[0][key] for key in ("state", "set_by", "rate")] == ["lifting", "fixed", "8"]
    assert (rows[-1]["fleet"], rows[-1]["co2_kg"]) == ("ship", "33")


def test_plots_by_file_name(run):
    pytest.importorskip("matplotlib")
    assert run("energy call.json plan.csv -o energy.svg")[0] == 0
    assert "decided by the plan" in Path("energy.svg").read_text("utf-8")
    assert run("solve call.json --method ga --iterations 2 -o plan.convergence.svg")[0] == 0
    assert "Best makespan" in Path("plan.convergence.svg").read_text("utf-8")


def test_a_table_aligns_figures_to_the_right():
    assert format_table(["name", "kg"], [["a", 1234.56], ["long one", None]]).splitlines() == [
        "name           kg",
        "a         1,234.6",
        "long one        -",
    ]
