"""Plans for the tests of outputs, and edits to their files."""

import csv

import openpyxl

import qyy
from tests.support.calls import job, tiny

AWKWARD_IDS = [
    "=1+1",
    "</script>",
    "<!--<script>",
    '<img src=x onerror="document.title=1">',
    "$\\oops$",
    "${title}",
    "+1",
    "-2",
    "@SUM(A1)",
    "'quoted",
    "'=1",
    '="x"',
    "#N/A",
    "Total",
    "01",
    "1E2",
    "a,b;c",
    "two\nlines",
    "bell\x07",
    "_x0001_",
    "Zürich",
]


def two_moves(**changes):
    """Y1 lifts J1 until 100, travels to B until 125, lifts J2 until 225 and holds it until 250.

    T1 drives 30 s to Q1, which lifts J1 from 130 to 190. T2 is available from 200, drives 50 s
    from Q1 to B and 20 s on to Q2, which lifts J2 from 270 to 330.
    """
    call = tiny(
        **{
            "trucks": [
                {"id": "T1", "start": "Q1"},
                {"id": "T2", "start": "Q1", "available_from": 200},
            ],
            "jobs": [job("J1"), job("J2", "B", "Q2")],
            **changes,
        }
    )
    return qyy.evaluate(call, sequence=["J1", "J2"], trucks=["T1", "T2"], yard_cranes=["Y1"] * 2)


def awkward_plan():
    """Each awkward id names a job and a truck, and some name everything else."""
    quay, block, other = "</script>", "=1+1", "<b>$\\oops$"
    call = tiny(
        name="</title><script>$\\oops$",
        assumptions=["=2+2 <i>is assumed</i>"],
        locations=[quay, "Q2", block, other],
        quay_cranes=[{"id": quay}],
        trucks=[{"id": name, "start": quay} for name in AWKWARD_IDS],
        yard_cranes=[{"id": "=Y<u>", "start": other}],
        jobs=[job(name, block, quay) for name in AWKWARD_IDS],
        energy={"machines": {"=Y<u>": {"idle": 3}}},
    )
    cranes = ["=Y<u>"] * len(AWKWARD_IDS)
    return qyy.evaluate(call, sequence=AWKWARD_IDS, trucks=AWKWARD_IDS, yard_cranes=cranes)


def csv_rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def edit(path, row, sheet="Moves", **cells):
    """Type into a row, numbered as a spreadsheet shows it, and save."""
    if path.suffix == ".xlsx":
        book = openpyxl.load_workbook(path)
        header = [cell.value for cell in book[sheet][1]]
        for column, value in cells.items():
            book[sheet].cell(row, header.index(column) + 1).value = value
        book.save(path)
        return
    rows = csv_rows(path)
    rows[row - 2].update(cells)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[row - 2]))
        writer.writeheader()
        writer.writerows(rows)
