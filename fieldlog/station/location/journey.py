"""The car's moving, and what it leaves behind: the clock set, crossings announced, and the track."""

from collections import deque
from collections.abc import Callable
from datetime import datetime, timedelta

from fieldlog.devices.gps.receiver import Receiver
from fieldlog.geo.earth import distance_m
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.fix import TrackPoint
from fieldlog.scoring.places import Places
from fieldlog.scoring.regions import STATES
from fieldlog.station.location.clock import Clock
from fieldlog.station.location.sent_location import Position, SentLocation
from fieldlog.station.notices import Notices
from fieldlog.store.log import Log

_TRACK_STEP_M, _TRACK_STEP = 200, timedelta(minutes=2)
_POSITIONS_KEPT = 900


class Journey:
    def __init__(
        self,
        places: Places,
        location: SentLocation,
        log: Log,
        clock: Clock,
        notices: Notices,
        clock_was_set: Callable[[], None],
    ) -> None:
        self._places, self._location, self._log = places, location, log
        self._clock, self._notices, self._clock_was_set = clock, notices, clock_was_set
        self._last_point = log.track[-1] if log.track else None
        self._positions: deque[tuple[datetime, Position]] = deque(maxlen=_POSITIONS_KEPT)

    def follow(self, whereabouts: Whereabouts, heard_at: float, gps: Receiver | None, announce: bool) -> None:
        """`heard_at` is on the steady clock."""
        location, clock = self._location, self._clock
        gps_time = whereabouts.fix.time if not gps or gps.tells_the_time else None
        if gps_time and clock.take_gps_time(gps_time, heard_at):
            self._clock_was_set()
        sent, seen = location.code, location.gps_says
        location.follow(whereabouts)
        if location.code != sent and announce:
            self._announce_crossing(sent)
        elif location.gps_says != seen and location.by_hand and location.disagrees:
            self._notices.ring()
        self._positions.append((clock.now(), location.position))
        sure_of_the_time = not gps_time or clock.source == "gps"  # or the next fix may show it to be wrong
        if sure_of_the_time and not (gps and gps.lender):  # who writes the track for all
            self._extend_track(whereabouts)

    def position_at(self, time: datetime) -> Position:
        earlier = [position for at, position in self._positions if at <= time]
        return earlier[-1] if earlier and not self._location.by_hand else self._location.position

    def _announce_crossing(self, was: str) -> None:
        places, code = self._places, self._location.code
        named = f"{places.as_sent(code)} {self._location.name_of(code)}".rstrip()
        now_in = f"{'NOW IN' if was else 'You are in'} {named}"
        undo = f" Ctrl+B goes back to {was}." if was else ""
        if not code:
            self._notices.announce(f"LEFT {was}: choose where you are.{undo}", "Choose the location", "warn")
        elif (area := places.counties.get(was)) and code not in places.counties:
            left = f"LEFT {STATES[area.state].upper()}: now sending {code}.{undo}"
            self._notices.announce(left, places.spoken(code), "warn")
        else:
            self._notices.announce(f"{now_in}.{undo}", places.spoken(code))

    def _extend_track(self, whereabouts: Whereabouts) -> None:
        fix, now, last = whereabouts.fix, self._clock.now().replace(microsecond=0), self._last_point
        far = last and distance_m(last.lat, last.lon, fix.lat, fix.lon) > _TRACK_STEP_M
        # A fix in another county than the settled one may be a wild one.
        if whereabouts.agreed and (not last or far or abs(now - last.time) > _TRACK_STEP):
            self._last_point = TrackPoint(now, fix.lat, fix.lon)
            self._log.add_track_point(self._last_point)
