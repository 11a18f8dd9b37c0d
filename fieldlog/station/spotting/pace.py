"""How often the station may tell the world where it is."""

from collections import deque
from datetime import datetime
from math import inf
from typing import NamedTuple

from fieldlog.model.band import KHZ

_LIMITS = ((3, 120), (6, 600))  # so many, in so many seconds
_REMEMBERED_SECONDS = 600


class Told(NamedTuple):
    """A beacon or spot that has been sent."""

    place: str
    hz: int  # 0 if it gave none
    at: float  # on the steady clock
    time: datetime

    def gave(self, hz: int) -> bool:
        """Near enough to be found."""
        return abs(hz - self.hz) < KHZ


class Pace:
    def __init__(self) -> None:
        self._told: deque[Told] = deque(maxlen=20)

    @property
    def last(self) -> Told | None:
        return self._told[-1] if self._told else None

    def note(self, told: Told) -> None:
        self._told.append(told)

    def since_last(self, now: float) -> float:
        return now - self._told[-1].at if self._told else inf

    def wait_for(self, place: str, now: float) -> float:
        """Seconds. A new county never waits; one that a winding road keeps coming back to does."""
        if all(each.place != place or now - each.at > _REMEMBERED_SECONDS for each in self._told):
            return 0
        ends = (self._told[-most].at + seconds for most, seconds in _LIMITS if len(self._told) >= most)
        return max(0, max(ends, default=now) - now)
