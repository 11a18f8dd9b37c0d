"""Spotting this station. A spot goes at a CQ or a key, or not at all: none is kept for later."""

from datetime import timedelta
from typing import TYPE_CHECKING

from fieldlog.model.band import show_frequency
from fieldlog.model.errors import FieldlogError
from fieldlog.model.wording import span
from fieldlog.station.diagnostics import Diagnostics
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.spotting.findable import Findable
from fieldlog.station.spotting.pace import Pace, Told

if TYPE_CHECKING:
    from fieldlog.devices.uplinks.cluster import Cluster

_SAME_AGAIN_SECONDS = 300


class SelfSpots:
    def __init__(self, logbook: LiveLog, findable: Findable, clock: Clock, diagnostics: Diagnostics) -> None:
        self.pace = Pace()
        self.was_refused = False
        self._logbook, self._findable, self._clock, self._diagnostics = logbook, findable, clock, diagnostics

    def has_news(self, cluster: "Cluster") -> bool:
        """The error is a clause that says why no spot can go."""
        last, findable, places = self.pace.last, self._findable, self._logbook.rules.places
        if findable.is_a_rehearsal:
            raise FieldlogError("the drive is a replay")
        hz = findable.running_hz()
        if places.in_exchange and not findable.place:
            raise FieldlogError(f"there is no {places.wording.area} yet; set it with Ctrl+L")
        return not (last and last.went_by(cluster) and last.place == findable.place and last.gave(hz))

    def send(self, cluster: "Cluster", keyword: str) -> str:
        """It gives what was sent. The error is a clause that says why nothing was."""
        now, place, losses = self._clock.steady(), self._findable.place, cluster.losses
        wait = (
            0
            if self.has_news(cluster) or self.was_refused
            else _SAME_AGAIN_SECONDS - self.pace.since_last(now)
        )
        if (wait := max(wait, self.pace.wait_for(place, cluster, now))) > 0:
            raise FieldlogError(f"it is too soon after the last; try in {span(timedelta(0, wait + 1))}")
        hz, call, comment = self._findable.running_hz(), self._logbook.own_call, f"{keyword} {place}".strip()
        if not cluster.spot(hz, call, comment):
            raise FieldlogError("the cluster is out of reach")
        self.pace.note(Told(place, hz, now, self._clock.now(), cluster, losses))
        self.was_refused = False
        self._diagnostics.note("spot", sent := f"{show_frequency(hz)} {call} {comment}".rstrip())
        return sent
