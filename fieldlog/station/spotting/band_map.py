"""Who is on, and where: from the cluster's spots and from calls typed while tuning."""

from collections import deque
from typing import TYPE_CHECKING, NamedTuple

from fieldlog.model.band import KHZ
from fieldlog.model.callsign import home_of
from fieldlog.model.mode import Mode
from fieldlog.scoring.rules import Rules
from fieldlog.station.radio.band_plan import likely_mode
from fieldlog.station.radio.tuning import Tuning
from fieldlog.station.spotting.comments import location_in

if TYPE_CHECKING:
    from fieldlog.network.spots import Spot

MOST_LISTED = 500
_LISTED_SECONDS = 1200
LOCATED_SECONDS = 900  # a mobile is soon somewhere else
_SAME_STATION_HZ = 200
_MOST_REPORTS = 8
_Key = tuple[str, str, str]


class Listed(NamedTuple):
    hz: int
    call: str
    band: str
    mode: Mode
    at: float  # on the steady clock
    spotter: str = ""  # empty if it was typed here
    by_skimmer: bool = False
    comment: str = ""
    location: str = ""  # if a spot gave it
    located_at: float = 0


class Report(NamedTuple):
    """A skimmer has heard this station."""

    skimmer: str
    hz: int
    db: int | None
    at: float


class BandMap:
    def __init__(self, contests: list[Rules]) -> None:
        """The log's own rules come first."""
        self.changes = 0
        self.reports: deque[Report] = deque(maxlen=_MOST_REPORTS)  # the latest last
        self._rules, self._contests = contests[0], contests
        self._listed: dict[_Key, Listed] = {}  # the oldest first
        self._skimmed: dict[_Key, None] = {}  # so that a flood of those displaces no other
        self._in_order: tuple[int, list[Listed]] = 0, []

    @property
    def by_frequency(self) -> list[Listed]:
        if self._in_order[0] != self.changes:
            self._in_order = self.changes, sorted(self._listed.values())
        return self._in_order[1]

    def take_spot(self, spot: "Spot", own_call: str, now: float) -> bool:
        """True if it is now there to be seen."""
        if home_of(spot.call) == home_of(own_call):
            if spot.by_skimmer:  # any other may be the echo of our own, which proves nothing
                self.reports.append(Report(spot.spotter, spot.hz, spot.db, now))
            return spot.by_skimmer
        mode = spot.mode if spot.mode and spot.by_skimmer else likely_mode(spot.hz, spot.mode)
        if spot.is_beacon or not any(
            spot.band in each.bands and mode in each.modes for each in self._contests
        ):
            return False
        location = "" if spot.by_skimmer else location_in(spot, self._rules)
        self._add(
            Listed(
                spot.hz,
                spot.call,
                spot.band,
                mode,
                now,
                spot.spotter,
                spot.by_skimmer,
                spot.comment,
                location,
                now,
            )
        )
        return True

    def take_typed(self, call: str, tuning: Tuning, now: float) -> None:
        """It most likely corrects another that was typed there, unless frequencies are shared, as on VHF."""
        for key, each in list(self._listed.items()) if not self._rules.is_vhf else ():
            if not each.spotter and abs(each.hz - tuning.hz) <= _SAME_STATION_HZ:
                self._drop(key)
        if any(tuning.band in each.bands for each in self._contests):
            self._add(Listed(tuning.hz, call, tuning.band, tuning.mode, now))

    def drop_old(self, now: float) -> None:
        while (key := next(iter(self._listed), None)) and now - self._listed[key].at > _LISTED_SECONDS:
            self._drop(key)

    def drop_spots(self) -> None:
        """What was typed here stays, without what a spot had added to it."""
        typed = {key: each._replace(location="") for key, each in self._listed.items() if not each.spotter}
        if typed != self._listed:
            self._listed, self._skimmed, self.changes = typed, {}, self.changes + 1
        self.reports.clear()

    def _add(self, new: Listed) -> None:
        key = home_of(new.call), new.band, new.mode.kind
        was_ours = key in self._listed and key not in self._skimmed
        if old := self._drop(key):
            if not new.location and new.at - old.located_at < LOCATED_SECONDS:
                new = new._replace(location=old.location, located_at=old.located_at)
            # Each skimmer has its own idea of the frequency, and the list should hold still.
            if new.by_skimmer and abs(new.hz - old.hz) < KHZ // 4:
                new = new._replace(hz=old.hz)
        self._listed[key] = new
        if new.by_skimmer and not was_ours:
            self._skimmed[key] = None
        if len(self._listed) > MOST_LISTED:
            self._drop(next(iter(self._skimmed or self._listed)))
        self.changes += 1

    def _drop(self, key: _Key) -> Listed | None:
        self._skimmed.pop(key, None)
        self.changes += 1
        return self._listed.pop(key, None)
