import datetime

import pytest

import qyy
from qyy._io.clock import as_clock, duration


@pytest.mark.parametrize(
    ("start", "later"),
    [
        ("2026-03-01 06:00", "2026-03-01 07:00:01"),
        (" 2026/3/1T6:00:30 ", "2026-03-01 07:00:31"),
        ("2026-12-31T23:30+08:00", "2027-01-01 00:30:01"),
        (datetime.datetime(2026, 3, 1, 6), "2026-03-01 07:00:01"),
        ("6:00", "07:00:01"),
        (datetime.time(23, 30), "00:30:01 +1d"),
    ],
)
def test_starts(start, later):
    assert as_clock(start).text(3600.6) == later


@pytest.mark.parametrize("start", ["", "noon", "01/02/2026 06:00", "2026-02-30 06:00", "24:00", 6])
def test_a_start_that_is_unclear_is_refused(start):
    with pytest.raises(qyy.InputError, match="start"):
        as_clock(start)


def test_durations_carry_and_pass_a_day():
    assert [duration(s) for s in (59.6, 90_061, -5)] == ["0:01:00", "25:01:01", "-0:00:05"]
