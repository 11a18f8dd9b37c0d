"""When a contest runs, in any year."""

import calendar
import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache

_ORDINALS = ["first", "second", "third", "fourth", "last"]
_WEEKDAYS = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
_MONTHS = "january february march april may june july august september october november december"
_DAY, _NTH = "|".join(_WEEKDAYS), "|".join(_ORDINALS)
_FORMULA = re.compile(
    rf"(?:(?P<before>{_DAY}) before |(?P<sunday>sunday) of (?=.* full weekend))?"
    rf"(?:the )?(?P<nths>(?:{_NTH})(?: or (?:{_NTH}))*) "
    rf"(?P<day>{_DAY}|full weekend) (?:of|in) (?P<month>{_MONTHS.replace(' ', '|')})"
)


@dataclass(frozen=True, slots=True)
class Window:
    start: datetime
    end: datetime
    breaks: tuple["Window", ...] = ()

    def __contains__(self, moment: datetime) -> bool:
        return self.start <= moment < self.end and not (self.breaks and self.break_at(moment))

    def break_at(self, moment: datetime) -> "Window | None":
        return next((each for each in self.breaks if moment in each), None)

    def overlaps(self, other: "Window") -> bool:
        return self.start < other.end and other.start < self.end

    def __str__(self) -> str:
        edges = [self.start, *(edge for each in self.breaks for edge in (each.start, each.end)), self.end]
        pairs = zip(edges[::2], edges[1::2], strict=True)
        return " and ".join(f"{start:%Y-%m-%d %H%M} to {end:%Y-%m-%d %H%M}" for start, end in pairs)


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
    return [day + timedelta(days=1 if match["sunday"] else -back) for day in chosen]


@dataclass(frozen=True, slots=True)
class Period:
    day: tuple[date, ...] | str  # the dates that are known, or a formula
    start: time
    hours: float  # on the air
    breaks: tuple[tuple[float, float], ...] = ()  # each from and to, in hours after the start

    def starting(self, moment: datetime | None) -> "Period":
        """This period, or one like it that starts at a log's own moment."""
        return replace(self, day=(moment.date(),), start=moment.time()) if moment else self

    def windows(self, year: int) -> list[Window]:
        """That year's running; two where the sponsor may pick either weekend."""
        days = (
            _dates(self.day, year) if isinstance(self.day, str) else [d for d in self.day if d.year == year]
        )
        return [self._window(datetime.combine(day, self.start, UTC)) for day in days]

    def _window(self, start: datetime) -> Window:
        breaks = tuple(Window(start + timedelta(hours=a), start + timedelta(hours=b)) for a, b in self.breaks)
        return Window(start, start + timedelta(hours=self.hours + sum(b - a for a, b in self.breaks)), breaks)

    def next_window(self, now: datetime) -> Window | None:
        """The one under way, or else the next."""
        years = range(now.year - 1, now.year + 2) if isinstance(self.day, str) else [d.year for d in self.day]
        return next((w for year in years for w in self.windows(year) if w.end > now), None)


class Calendar:
    """Finds the running of a contest that a moment falls in, quickly."""

    def __init__(self, period: Period, beside: Sequence[Period] = ()) -> None:
        """`beside` are those of the log's other contests."""
        self._period, self._beside = period, [Calendar(each) for each in beside]
        self._by_year: dict[int, list[list[Window]]] = {}

    def running_at(self, moment: datetime) -> list[Window]:
        year = moment.year
        if year not in self._by_year:
            self._by_year[year] = [self._period.windows(y) for y in (year - 1, year) if 1900 < y < 9000]
        for windows in self._by_year[year]:
            for window in windows:
                if moment in window:
                    return windows
        return []

    def season_at(self, moment: datetime) -> list[Window]:
        """The running that a QSO then commits the log to: one in any of its contests ends the practice."""
        if (running := self.running_at(moment)) or not self._beside:
            return running
        return self._period.windows(moment.year) if any(c.running_at(moment) for c in self._beside) else []

    def busiest_running(self, moments: list[datetime]) -> list[Window]:
        """The moments are in order. One mistyped year must not put all the others outside the period."""
        years = {moment.year for moment in moments}
        years = {year for year in years | {year - 1 for year in years} if 1900 < year < 9000}

        def count(year: int) -> int:
            if not (own := self._period.windows(year)):
                return 0
            others = (window for each in self._beside for window in each._period.windows(year))
            return sum(_count_within(moments, window) for window in (*own, *others))

        busiest = max(filter(count, sorted(years)), key=count, default=None)
        return self._period.windows(busiest) if busiest else []


def _count_within(moments: list[datetime], window: Window) -> int:
    inside = bisect_left(moments, window.end) - bisect_left(moments, window.start)
    return inside - sum(_count_within(moments, each) for each in window.breaks)
