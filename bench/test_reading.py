"""Reading grows in step with the list: within a group, 60,000 rows against 6,000.

pytest bench/test_reading.py
"""

import datetime

import pytest

import qyy
from tests.support.lists import HISTORY_HEADER, save_csv, save_workbook

CRANES = 12


def history(count):
    """Loads in the shape of an export. Each crane fills bay after bay, tier by tier."""
    yield HISTORY_HEADER
    for number in range(count):
        turn, crane = divmod(number, CRANES)
        bay, place = divmod(turn, 20 * 13)
        slot = f"{4 * (20 * crane + bay) + 2:03}{place % 20:02}{2 + 2 * (place // 20):02}"
        done = datetime.datetime(2025, 5, 3) + datetime.timedelta(minutes=2 * turn)
        block = f"{number % 9 + 1}{'ABC'[number % 7 % 3]}"
        yield [
            f"{done:%y-%m-%d %H%M}",
            "LOAD",
            f"QYAU{number:07}",
            f"Y-T-{block}{number % 61:02}{number % 10:02}.{number % 5 + 1}",
            f"Y-T-Q{crane + 1:02}",
            "SHIP_1",
            f"V-SHIP_1-{slot}",
        ]


@pytest.mark.parametrize("rows", [6_000, 60_000])
@pytest.mark.parametrize("kind", ["csv", "xlsx", "json"])
def test_reading(kind, rows, benchmark, tmp_path):
    path = tmp_path / f"moves.{kind}"
    if kind == "xlsx":
        save_workbook(path, moves=history(rows))
    else:
        save_csv(tmp_path / "moves.csv", history(rows))
    if kind == "json":
        qyy.write(qyy.read(tmp_path / "moves.csv"), path)
    benchmark.group = f"reading {kind}"
    assert len(benchmark.pedantic(qyy.read, (path,), rounds=3).jobs) == rows
