"""The warnings about spots and beacons: those that stand, and those that are given once for each log."""

from collections.abc import Iterator
from datetime import timedelta
from math import inf

from fieldlog.network.aprs import is_address
from fieldlog.scoring.spotting import Permissions, header_denies_spots
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.spotting import rulings
from fieldlog.station.spotting.findable import Findable
from fieldlog.station.spotting.links import Links
from fieldlog.station.spotting.rulings import Asked

WHERE_TO_SET = "under Spots and beacons, in the menu"
_ONCE_SECONDS = 30
_NEAR_HOURS = (0, *range(-12, 13, 2))  # from now; no contest is shorter than the step
_UNASSISTED = "You are being shown spots, but the entry says unassisted. Entry details changes that."


class Cautions:
    def __init__(
        self, logbook: LiveLog, links: Links, findable: Findable, said: list[str], clock: Clock
    ) -> None:
        """`said` is saved with the log, and is added to."""
        self._logbook, self._links, self._findable = logbook, links, findable
        self._said, self._clock = said, clock
        self._once = "", -inf  # and until when. A passing message would go at the first Enter

    def say_what_is_new(self, asked: Asked, allowed: Permissions) -> None:
        said, entry = self._said, self._logbook.entry
        silent = {what: by for what, by in rulings.unmentioned(asked, allowed).items() if what not in said}
        facts = rulings.limits(asked, allowed)
        is_reading = entry.spots_read and asked.reading and allowed.reading.allowed
        if is_reading and header_denies_spots(self._logbook.rules, entry):
            facts.append(_UNASSISTED)
        facts = [text for text in facts if text not in said]
        if texts := [*facts, *rulings.silences(silent)]:
            said += [*facts, *silent]
            now, (showing, until) = self._clock.steady(), self._once
            self._once = " ".join([showing, *texts] if now < until else texts), now + _ONCE_SECONDS

    def now(self, asked: Asked, allowed: Permissions) -> Iterator[str]:
        """An outage of a server that has worked is none: a phone's signal comes and goes."""
        links, spots = self._links, asked.self_spot and allowed.self_spot.allowed
        yield from rulings.bars(asked, allowed)
        if spots and not asked.reading:
            yield f"No self-spots: they need a cluster; give one {WHERE_TO_SET}."
        if asked.aprs and allowed.aprs.allowed and not is_address(links.aprs_call):
            yield f"No APRS beacons: your call is too long for one; give another {WHERE_TO_SET}."
        for link in filter(None, (links.aprs, links.cluster)):
            if link.problem and (link.is_refused or link.is_local or not link.has_worked):
                yield link.problem
        is_announcing = (links.aprs or (links.cluster and spots)) and not self._findable.is_a_rehearsal
        if is_announcing and not self._contest_is_near():
            yield "The contest is not on, but where you are is sent to the world all the same."
        if self._clock.steady() < self._once[1]:
            yield self._once[0]

    def _contest_is_near(self) -> bool:
        """A setting outlives its weekend, and a practice log is made at home."""
        now = self._clock.now()
        times = (now + timedelta(hours=hours) for hours in _NEAR_HOURS)
        return any(each.calendar.running_at(time) for time in times for each in self._logbook.scorers)
