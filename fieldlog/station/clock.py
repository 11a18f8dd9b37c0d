"""The time to stamp on a QSO. A Pi boots with a wrong clock, so GPS time rules once it is known."""

import sys
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta

_ROLLOVER = timedelta(weeks=1024)
_NOT_BEFORE = datetime(2026, 1, 1, tzinfo=UTC)  # no receiver is talking to this program earlier than that
_YEAR = timedelta(days=365)
_JUMP, _JITTER = timedelta(seconds=60), timedelta(seconds=5)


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
        self._doubted: datetime | None = None
        self._latest = _NOT_BEFORE

    @property
    def source(self) -> str:
        return "gps" if self._zero else "system"

    def now(self) -> datetime:
        now = self.at(self.steady()) or self._system()
        # Jitter in the fixes must not put two QSOs out of order.
        self._latest = self._latest if now < self._latest < now + _JITTER else now
        return self._latest

    def at(self, steady: float) -> datetime | None:
        """GPS time at a reading of the steady clock, even one from before the first fix."""
        return self._zero + timedelta(seconds=steady) if self._zero else None

    def system_error(self) -> timedelta:
        """How far ahead of GPS the system's clock is."""
        return self._system() - self.now() if self._zero else timedelta()

    def hear(self, gps_time: datetime, steady: float) -> None:
        zero = unrolled(gps_time, self._system()) - timedelta(seconds=steady)
        # One report with a wild time is ignored; two that agree are believed.
        if not self._zero or any(abs(zero - other) < _JUMP for other in (self._zero, self._doubted) if other):
            self._zero, self._doubted = zero, None
        else:
            self._doubted = zero
