"""When a contest runs, in any year."""

import calendar
import re
from bisect import bisect_left
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache

_ORDINALS = ["first", "second", "third", "fourth", "last"]
_WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
_MONTHS = "january february march april may june july august september october november december"
_DAY, _NTH = "|".join(_WEEKDAYS), "|".join(_ORDINALS)
_FORMULA = re.compile(
    rf"(?:(?P<before>{_DAY}) before )?(?:the )?(?P<nths>(?:{_NTH})(?: or (?:{_NTH}))*) "
    rf"(?P<day>{_DAY}|full weekend) (?:of|in) (?P<month>{_MONTHS.replace(' ', '|')})"
)


@dataclass(frozen=True, slots=True)
class Window:
    start: datetime
    end: datetime

    def __contains__(self, moment: datetime) -> bool:
        return self.start <= moment < self.end


def is_formula(text: str) -> bool:
    return bool(_FORMULA.fullmatch(" ".join(text.lower().split())))


@lru_cache(maxsize=64)
def _dates(formula: str, year: int) -> list[date]:
    match = _FORMULA.fullmatch(" ".join(formula.lower().split()))
    assert match
    month = _MONTHS.split().index(match["month"]) + 1
    weekend = match["day"] == "full weekend"
    weekday = _WEEKDAYS.index("saturday" if weekend else match["day"])
    # A Saturday on the month's last day does not begin a full weekend.
    last_day = calendar.monthrange(year, month)[1] - weekend
    days = [day for n in range(1, last_day + 1) if (day := date(year, month, n)).weekday() == weekday]
    chosen = [days[min(_ORDINALS.index(nth), len(days) - 1)] for nth in match["nths"].split(" or ")]
    back = (weekday - _WEEKDAYS.index(match["before"]) - 1) % 7 + 1 if match["before"] else 0
    return [day - timedelta(days=back) for day in chosen]


@dataclass(frozen=True, slots=True)
class Period:
    day: date | str  # one date, or a formula
    start: time
    hours: float

    def starting(self, moment: datetime | None) -> "Period":
        """This period, or one as long that starts at a log's own moment."""
        return Period(moment.date(), moment.time(), self.hours) if moment else self

    def windows(self, year: int) -> list[Window]:
        """That year's running; two where the sponsor may pick either weekend."""
        days = (
            _dates(self.day, year)
            if isinstance(self.day, str)
            else ([self.day] if self.day.year == year else [])
        )
        starts = [datetime.combine(day, self.start, UTC) for day in days]
        return [Window(start, start + timedelta(hours=self.hours)) for start in starts]

    def next_window(self, now: datetime) -> Window | None:
        """The one under way, or else the next."""
        years = range(now.year - 1, now.year + 2) if isinstance(self.day, str) else [self.day.year]
        return next((w for year in years for w in self.windows(year) if w.end > now), None)


class Calendar:
    """Finds the running of a contest that a moment falls in, quickly."""

    def __init__(self, period: Period) -> None:
        self._period = period
        self._by_year: dict[int, list[list[Window]]] = {}

    def running_at(self, moment: datetime) -> list[Window]:
        year = moment.year
        if year not in self._by_year:
            self._by_year[year] = [self._period.windows(y) for y in (year - 1, year) if 1900 < y < 9000]
        for windows in self._by_year[year]:
            for window in windows:
                if window.start <= moment < window.end:
                    return windows
        return []

    def busiest_running(self, moments: list[datetime]) -> list[Window]:
        """The moments are in order. One mistyped year must not put all the others outside the period."""
        runnings = [self._period.windows(year) for year in self._years_of(moments)]

        def count(running: list[Window]) -> int:
            return sum(bisect_left(moments, w.end) - bisect_left(moments, w.start) for w in running)

        return max(filter(count, runnings), key=count, default=[])

    @staticmethod
    def _years_of(moments: list[datetime]) -> list[int]:
        years = {moment.year for moment in moments}
        return sorted(y for y in years | {year - 1 for year in years} if 1900 < y < 9000)
