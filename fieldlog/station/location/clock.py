"""The time to stamp on a QSO. A Pi boots with a wrong clock, so GPS time rules once it is known."""

import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

CLOCK_TOLERANCE = timedelta(seconds=45)  # less than this is lost in a log's whole minutes
_ROLLOVER = timedelta(weeks=1024)
_NOT_BEFORE = datetime(2026, 1, 1, tzinfo=UTC)  # no receiver is talking to this program earlier than that
_YEAR = timedelta(days=365)
_JITTER = timedelta(seconds=5)
_MOST_SUPPORT = 30  # fixes


def steady_seconds() -> float:
    """A clock that nobody can set, and that runs on while a laptop sleeps."""
    if sys.platform == "linux":
        return time.clock_gettime(time.CLOCK_BOOTTIME)
    elif sys.platform == "darwin":  # noqa: RET505
        return time.clock_gettime(time.CLOCK_MONOTONIC)
    else:
        return time.monotonic()


def unrolled(gps_time: datetime, system_time: datetime) -> datetime:
    """Old receivers and some versions of gpsd are out by a multiple of 1024 weeks."""
    while gps_time < _NOT_BEFORE:
        gps_time += _ROLLOVER
    while gps_time - max(system_time, _NOT_BEFORE) > _ROLLOVER - _YEAR:
        gps_time -= _ROLLOVER
    return gps_time


class Clock:
    """It never sets the system's clock."""

    def __init__(
        self,
        system: Callable[[], datetime] = lambda: datetime.now(UTC),
        steady: Callable[[], float] = steady_seconds,
    ) -> None:
        self.steady = steady
        self._system = system
        self._zero: datetime | None = None  # GPS time when the steady clock read zero
        self._support = 0  # how many fixes have agreed with that
        self._rival: tuple[datetime, int] | None = None
        self._last_heard: datetime | None = None
        self._latest = _NOT_BEFORE

    @property
    def source(self) -> str:
        return "gps" if self._zero else "system"

    def now(self) -> datetime:
        now = self.reading()
        # Jitter in the fixes must not put two QSOs out of order.
        self._latest = self._latest if now < self._latest < now + _JITTER else now
        return self._latest

    def reading(self) -> datetime:
        """It changes nothing, so any thread may ask."""
        return self.at(self.steady()) or self._system()

    def at(self, steady: float) -> datetime | None:
        """GPS time at a reading of the steady clock, even one from before the first fix."""
        return self._zero + timedelta(seconds=steady) if self._zero else None

    def system_error(self) -> timedelta:
        """How far ahead of GPS the system's clock is."""
        return self._system() - self.now() if self._zero else timedelta()

    def take_gps_time(self, gps_time: datetime, steady: float) -> bool:
        """True if that has set the clock, or made it jump."""
        if gps_time == self._last_heard:  # said twice, or stuck: either way it bears nothing out
            return False
        self._last_heard = gps_time
        zero = unrolled(gps_time, self._system()) - timedelta(seconds=steady)
        if self._zero and abs(zero - self._zero) < _JITTER:
            self._zero, self._support, self._rival = zero, self._support + 1, None
            return False
        agreeing = self._rival[1] + 1 if self._rival and abs(zero - self._rival[0]) < _JITTER else 1
        self._rival = zero, agreeing
        # One report is never believed. A time that has stood for long takes more to displace.
        if agreeing < max(2, min(self._support, _MOST_SUPPORT)):
            return False
        self._zero, self._support, self._rival = zero, agreeing, None
        return True
