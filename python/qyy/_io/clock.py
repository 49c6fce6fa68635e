"""Seconds from the start of a call, as people read them."""

import datetime
import re
from typing import NamedTuple

from qyy._errors import InputError, shown

Start = str | datetime.datetime | datetime.time

_DAY = 86_400
_START = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)[T\s]+)?(\d\d?):(\d\d)(?::(\d\d)(?:\.\d+)?)?"
    r"(?:Z|[-+]\d\d:?\d\d)?",
    re.IGNORECASE,
)
_NO_DATE = datetime.date(2000, 1, 1)


def duration(seconds: float) -> str:
    """As h:mm:ss."""
    minutes, rest = divmod(abs(round(seconds)), 60)
    return f"{'-' if round(seconds) < 0 else ''}{minutes // 60}:{minutes % 60:02}:{rest:02}"


class Clock(NamedTuple):
    """The wall clock at second 0. It runs evenly, through any change to summer time."""

    start: datetime.datetime
    #: False where only a time of day was given; the date in `start` then means nothing.
    dated: bool

    @property
    def since_midnight(self) -> int:
        return self.start.hour * 3600 + self.start.minute * 60 + self.start.second

    def at(self, seconds: float) -> datetime.datetime:
        try:
            return self.start + datetime.timedelta(seconds=round(seconds))
        except (OverflowError, ValueError):
            raise InputError(f"{seconds:g} s from the start is past any calendar") from None

    def text(self, seconds: float, between: str = " ") -> str:
        """As 2026-03-01 06:02:20, or without a date as 06:02:20 and then 01:15:00 +1d."""
        if self.dated:
            return self.at(seconds).isoformat(between)
        days = (self.since_midnight + round(seconds)) // _DAY
        return f"{self.at(seconds):%H:%M:%S}" + (f" {days:+}d" if days else "")


def as_clock(start: object) -> Clock | None:
    """The clock for a user's `start`, which is local time: a zone in it changes nothing."""
    if start is None or isinstance(start, Clock):
        return start
    written = start.isoformat() if isinstance(start, datetime.datetime | datetime.time) else start
    if isinstance(written, str) and (found := _START.fullmatch(written.strip())):
        year, month, day, hour, minute, second = (int(part or 0) for part in found.groups())
        try:
            date = datetime.date(year, month, day) if found[1] else _NO_DATE
            time = datetime.time(hour, minute, second)
        except ValueError as error:
            raise InputError(f"start {shown(start)} is not a real time: {error}") from None
        return Clock(datetime.datetime.combine(date, time), dated=bool(found[1]))
    raise InputError(
        f"start must be a time such as '2026-03-01 06:00' or '06:00', not {shown(start)}"
    )
