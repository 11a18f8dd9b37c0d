"""What has been told of the station's whereabouts, and how soon more may be."""

from collections import deque
from datetime import datetime
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from fieldlog.model.band import KHZ

if TYPE_CHECKING:
    from fieldlog.devices.uplinks.uplink import Uplink

_LIMITS = ((3, 120), (6, 600))  # so many, in so many seconds
_RETURNS, _RETURNS_SECONDS, _WINDING_SECONDS = 3, 600, 60


class Told(NamedTuple):
    """A beacon or spot that has been sent."""

    place: str
    hz: int  # 0 if it gave none
    at: float  # on the steady clock
    time: datetime
    link: "Uplink"
    losses: int  # the link's, until then

    def gave(self, hz: int) -> bool:
        """Near enough to be found."""
        return abs(hz - self.hz) < KHZ

    def went_by(self, link: "Uplink") -> bool:
        """As far as can be known."""
        return (link, link.losses) == (self.link, self.losses)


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

    def wait_for(self, place: str, link: "Uplink", now: float) -> float:
        """Seconds. To put the county right never waits, unless a winding road keeps coming back to it."""
        if not (last := self.last):
            return 0
        if last.place != place or not last.went_by(link):
            times = sum(each.place == place and now - each.at < _RETURNS_SECONDS for each in self._told)
            return 0 if times < _RETURNS else max(0, last.at + _WINDING_SECONDS - now)
        ends = (self._told[-most].at + seconds for most, seconds in _LIMITS if len(self._told) >= most)
        return max(0, max(ends, default=now) - now)
