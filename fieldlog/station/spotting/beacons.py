"""When an APRS beacon is due, and what it says."""

from math import inf
from typing import TYPE_CHECKING

from fieldlog.geo.earth import distance_m
from fieldlog.model.band import MHZ
from fieldlog.network.aprs import Beacon
from fieldlog.scoring.spotting import Permissions
from fieldlog.station.diagnostics import Diagnostics
from fieldlog.station.equipment import Devices
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.spotting.findable import Findable
from fieldlog.station.spotting.pace import Pace, Told

if TYPE_CHECKING:
    from fieldlog.devices.uplinks.aprs import AprsLink

_MOVING_SECONDS, _PARKED_SECONDS = 180, 1200  # the second is APRS's own interval for two hops
_NEW_FREQUENCY_SECONDS, _DIAL_SETTLES_SECONDS = 60, 10
_AFTER_A_LOSS_SECONDS = 30
_COUNTY_SETTLES_SECONDS = 10
_MOVED_M, _MOVING = 200, 1.0  # metres, and metres a second


class Beacons:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        devices: Devices,
        findable: Findable,
        clock: Clock,
        diagnostics: Diagnostics,
    ) -> None:
        self.pace = Pace()
        self.waits_for = ""
        self._logbook, self._context, self._devices = logbook, context, devices
        self._findable, self._clock, self._diagnostics = findable, clock, diagnostics
        self._fixed_since = inf
        self._sent_from = 0.0, 0.0

    def update(self, link: "AprsLink", source: str, allowed: Permissions) -> None:
        now, findable, location = self._clock.steady(), self._findable, self._context.live.location
        self.waits_for = self._what_is_lacking(now)
        if self.waits_for or not (location.point and location.whereabouts):
            return
        place, hz = findable.place, findable.hz if allowed.aprs_frequency.allowed else 0
        if not self._is_due(link, place, hz, location.point, now):
            return
        here, losses = location.whereabouts, link.losses
        comment = " ".join(filter(None, (allowed.keyword, f"{hz / MHZ:.3f}" if hz else "", place)))
        motion = (here.heading, here.speed) if here.heading is not None and here.speed > _MOVING else None
        if link.send(Beacon(source, *location.point, motion, comment, self._logbook.moves())):
            self.pace.note(Told(place, hz, now, self._clock.now(), link, losses))
            self._sent_from = location.point
            self._diagnostics.note("beacon", f"{source} {comment}")

    def _what_is_lacking(self, now: float) -> str:
        gps, live = self._devices.gps, self._context.live
        location, rig = live.location, live.radio.rig
        if self._findable.is_a_rehearsal:
            return "a real GPS, not a replay"
        if not (gps and gps.live and location.point):
            self._fixed_since = inf
            return "a GPS fix"
        self._fixed_since = min(self._fixed_since, now)
        # After a gap, the county that is being sent may be hours old.
        is_sure = location.by_hand or location.gps_says or not location.matters
        rig_is_starting = rig and not (rig.live or rig.problem or self.pace.last)
        if now - self._fixed_since < _COUNTY_SETTLES_SECONDS and (rig_is_starting or not is_sure):
            return "the rig" if is_sure else f"the {self._logbook.rules.places.wording.area}"
        return ""

    def _is_due(self, link: "AprsLink", place: str, hz: int, point: tuple[float, float], now: float) -> bool:
        last, since = self.pace.last, self.pace.since_last(now)
        if not (last and last.link is link):
            return True
        if since >= (_MOVING_SECONDS if distance_m(*self._sent_from, *point) > _MOVED_M else _PARKED_SECONDS):
            return True
        dial_has_settled = not hz or now - self._findable.hz_since >= _DIAL_SETTLES_SECONDS
        is_news = (
            place != last.place
            or (not last.gave(hz) and dial_has_settled and since >= _NEW_FREQUENCY_SECONDS)
            or (not last.went_by(link) and since >= _AFTER_A_LOSS_SECONDS)
        )
        return is_news and not self.pace.wait_for(place, link, now)
