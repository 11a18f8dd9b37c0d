"""The time that a single operator has used, in whole minutes as the sponsor sees them."""

from bisect import bisect_left, bisect_right
from datetime import datetime, timedelta
from itertools import pairwise

from fieldlog.scoring.score import OperatingTime

_MINUTE = timedelta(minutes=1)


class TimeOnAir:
    def __init__(self, off_time_minutes: int) -> None:
        self.minutes = 0
        self._off_time = off_time_minutes
        self._times: list[datetime] = []
        self._off_times: set[tuple[datetime, datetime]] = set()

    def total(self) -> OperatingTime:
        return OperatingTime(self.minutes, tuple(sorted(self._off_times)))

    def add(self, time: datetime) -> None:
        minute = time.replace(second=0, microsecond=0)
        at = bisect_right(self._times, minute)
        self._count(at - 1, at + 1, -1)
        self._times.insert(at, minute)
        self._count(at - 1, at + 2, 1)

    def remove(self, time: datetime) -> None:
        at = bisect_left(self._times, time.replace(second=0, microsecond=0))
        self._count(at - 1, at + 2, -1)
        del self._times[at]
        self._count(at - 1, at + 1, 1)

    def _count(self, first: int, end: int, sign: int) -> None:
        for before, after in pairwise(self._times[max(0, first) : end]):
            if (gap := (after - before) // _MINUTE) < self._off_time or not gap:
                self.minutes += sign * gap
            elif sign > 0:
                self._off_times.add((before, after))
            else:
                self._off_times.discard((before, after))
