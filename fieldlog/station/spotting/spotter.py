"""Keeps the beacons, self-spots and band map going, as far as the settings and the rules say."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from math import ceil, inf
from typing import TYPE_CHECKING

from fieldlog.devices.link import DeviceEvents
from fieldlog.model.errors import FieldlogError
from fieldlog.scoring.spotting import Permissions, permissions
from fieldlog.settings.preferences import Preferences
from fieldlog.station.diagnostics import Diagnostics
from fieldlog.station.entry.callers import Callers
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.entry.needs import Needs
from fieldlog.station.equipment import Devices
from fieldlog.station.location.clock import Clock
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.saved_state import SavedState
from fieldlog.station.notices import Alarm, Note, Notices
from fieldlog.station.radio.transmitter import Transmitter
from fieldlog.station.spotting.band_map import BandMap, Listed
from fieldlog.station.spotting.beacons import Beacons
from fieldlog.station.spotting.cautions import WHERE_TO_SET, Cautions
from fieldlog.station.spotting.findable import Findable
from fieldlog.station.spotting.links import Links
from fieldlog.station.spotting.rulings import Asked
from fieldlog.station.spotting.self_spots import SelfSpots
from fieldlog.station.spotting.wanted import AT_THE_DIAL_HZ, Wanted

if TYPE_CHECKING:
    from fieldlog.devices.uplinks.cluster import Cluster

_INTAKE_SECONDS = 0.9  # the list changes about once a second, however fast spots come
_NO_SPOT = "No spot was sent"
_IN_THE_DEMO = "the demo sends and receives nothing"


class Spotter:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        devices: Devices,
        line: EntryLine,
        transmitter: Transmitter,
        callers: Callers,
        needs: Needs,
        saved: SavedState,
        preferences: Preferences,
        clock: Clock,
        notices: Notices,
        diagnostics: Diagnostics,
        events: DeviceEvents,
    ) -> None:
        self._logbook, self._context, self._line = logbook, context, line
        self._transmitter, self._preferences = transmitter, preferences
        self._clock, self._notices, self._diagnostics = clock, notices, diagnostics
        self._findable = Findable(logbook, context, devices, transmitter.run, lambda: line.fields.empty)
        self.links = Links(events)
        self._cautions = Cautions(logbook, self.links, self._findable, saved.said_once, clock)
        self.beacons = Beacons(logbook, context, devices, self._findable, clock, diagnostics)
        self.self_spots = SelfSpots(logbook, self._findable, clock, diagnostics)
        self.band_map = BandMap(logbook.rules_and_other)
        self.wanted = Wanted(self.band_map, logbook, context, callers, needs, clock)
        self.asked = Asked(False, False, False)
        self.allowed = self._permissions()
        self._followed: object = None
        self._cqs, self._taken_at = 0, -inf

    def update(self) -> None:
        now, links = self._clock.steady(), self.links
        self._follow_settings()
        if links.aprs:
            self._findable.follow(now)
            self.beacons.update(links.aprs, links.aprs_call, self.allowed)
        has_called_cq, self._cqs = self._transmitter.cqs != self._cqs, self._transmitter.cqs
        if has_called_cq and self.asked.self_spot and not self._is_on_a_spot():
            with suppress(FieldlogError):  # the panel says what it waits for
                if self.self_spots.has_news(cluster := self._cluster_for_a_spot()):
                    self.self_spots.send(cluster, self.allowed.keyword)
                    if (showing := self._notices.message) and showing.text.startswith(_NO_SPOT):
                        self._notices.clear()
        self._take_typed_calls()
        if links.cluster:
            self._take_from(links.cluster, now)
        self.band_map.drop_old(now)
        for subject, link in (("aprs", links.aprs), ("cluster", links.cluster)):
            if link:
                self._diagnostics.note_change(
                    subject, "connected" if link.ready else link.problem or "trying"
                )

    def stop(self) -> None:
        self.links.close()

    # What the operator asks for.

    def spot_ourselves(self) -> None:
        self._follow_settings()
        try:
            sent = self.self_spots.send(self._cluster_for_a_spot(), self.allowed.keyword)
        except FieldlogError as error:
            raise FieldlogError(f"{_NO_SPOT}: {error}.") from error
        self._notices.say(f"Spot sent: {sent}.", "good")

    def call_the_next(self) -> None:
        self._take_typed_calls()
        if each := next((each for each in self.wanted.from_the_dial() if each.is_wanted), None):
            self.call(each.listed)
        elif self.band_map.by_frequency:
            self._notices.say("Nobody is needed on this band and mode. Who is on, in the menu, has them all.")
        else:
            self._notices.say("Nobody is listed yet. Who is on, in the menu, says how they come to be.")

    def call(self, listed: Listed) -> None:
        self._line.go_to_station(listed.call, listed.hz, listed.mode)
        self.wanted.last_called = listed

    # What the screen shows.

    def spot_waits_for(self) -> str:
        """Nothing, if the last spot still holds or none is wanted."""
        if not (self.asked.self_spot and self.allowed.self_spot.allowed and self._transmitter.run.running):
            return ""
        try:
            cluster = self._cluster_for_a_spot()
            if not self.self_spots.has_news(cluster):
                return ""
        except FieldlogError as error:
            return str(error)
        if wait := self.self_spots.pace.wait_for(self._findable.place, cluster, self._clock.steady()):
            return f"too many lately, for {ceil(wait / 60)} min more"
        return "F1 sends one" if self._transmitter.can_send else "= sends one"

    def alarms(self) -> Iterator[Alarm]:
        if any(self.asked):
            demo = [f"No spots or beacons: {_IN_THE_DEMO}."]
            texts = demo if self._is_the_demo else self._cautions.now(self.asked, self.allowed)
            yield from (Alarm(text, Note(text, "warn")) for text in texts)

    # The settings and the rules.

    @property
    def _is_the_demo(self) -> bool:
        return not self._preferences.path

    def _permissions(self) -> Permissions:
        return permissions(self._logbook.rules, self._logbook.entry, self._context.live.location.code)

    def _follow_settings(self) -> None:
        settings = self._preferences.current
        circumstances = settings, self._logbook.entry, self._context.live.location.code
        if circumstances == self._followed:
            return
        self._followed, self.asked, self.allowed = circumstances, Asked.by(settings), self._permissions()
        if not (self.asked.reading and self.allowed.reading.allowed):
            self.band_map.drop_spots()
        if not self._is_the_demo:
            self.links.follow(settings, self._logbook.entry.call, self.allowed)
            self._cautions.say_what_is_new(self.asked, self.allowed)

    def _is_on_a_spot(self) -> bool:
        """A first CQ on a station that was just tuned to is most likely a slip."""
        spot, self.wanted.last_called = self.wanted.last_called, None
        return bool(spot and abs(spot.hz - self._context.live.radio.hz) <= AT_THE_DIAL_HZ)

    def _cluster_for_a_spot(self) -> "Cluster":
        """The error is a clause that says why there is none."""
        if self._is_the_demo:
            raise FieldlogError(_IN_THE_DEMO)
        if not self.allowed.self_spot.allowed:
            raise FieldlogError(self.allowed.self_spot.why)
        if self._context.on_paper:
            raise FieldlogError("a paper log is being typed in")
        if not (self.asked.self_spot and self.links.cluster):
            raise FieldlogError(f"give a cluster and turn on Self-spot {WHERE_TO_SET}")
        return self.links.cluster

    # What goes on the band map.

    def _take_typed_calls(self) -> None:
        for call, tuning in self._line.heard.take():
            self.band_map.take_typed(call, tuning, self._clock.steady())

    def _take_from(self, cluster: "Cluster", now: float) -> None:
        while cluster.objections:
            self.self_spots.was_refused = True
            self._notices.add_warning(f'The cluster answered the spot: "{cluster.objections.popleft()}"')
        if not cluster.spots or now - self._taken_at < _INTAKE_SECONDS:
            return
        self._taken_at, call = now, self._logbook.entry.call
        spots = [cluster.spots.popleft() for _ in range(len(cluster.spots))]
        if self.allowed.reading.allowed and sum(self.band_map.take_spot(spot, call, now) for spot in spots):
            self._note_that_spots_were_read()

    def _note_that_spots_were_read(self) -> None:
        """For `check`. A rehearsal's time gives way to one in the contest."""
        logbook, now = self._logbook, self._clock.now().replace(microsecond=0)
        first = logbook.entry.spots_read
        calendars = [each.calendar for each in logbook.scorers]
        if first is None or any(each.running_at(now) and not each.running_at(first) for each in calendars):
            logbook.set_entry(replace(logbook.entry, spots_read=now))
