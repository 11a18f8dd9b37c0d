"""The operating position: the log, the devices, and the place and time that tie them together."""

import time
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from fieldlog.devices import speech
from fieldlog.devices.wsjtx import LoggedQso
from fieldlog.geo.earth import distance_m
from fieldlog.geo.sighting import Sighting
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix, TrackPoint
from fieldlog.model.qso import Exchange, Qso
from fieldlog.station.book import Book
from fieldlog.station.callers import load_memory
from fieldlog.station.clock import Clock
from fieldlog.station.draft import Origin
from fieldlog.station.equipment import DEVICE_SETTINGS, Equipment, equipment_for
from fieldlog.station.inbox import Inbox
from fieldlog.station.location import Location
from fieldlog.station.notices import Notices
from fieldlog.station.radio import Radio
from fieldlog.station.recent import recent_logs, remember
from fieldlog.station.sender import Sender
from fieldlog.station.settings import Preferences
from fieldlog.station.tracker import Tracker
from fieldlog.station.wsjtx_qsos import qso_from_wsjtx
from fieldlog.store import file as log_file

_TRACK_STEP_M, _TRACK_STEP = 200, timedelta(minutes=2)
_WRONG_BY = timedelta(seconds=45)  # less than this is lost in a log's whole minutes
_DIAL_SAVE_SECONDS = 5
_LISTS_WAIT_SECONDS = 0.3  # so that reading them does not hold up the first screen


class Station:
    """Call it from one thread. Nothing in it waits on a device or the disk."""

    def __init__(self, path: Path, preferences: Preferences, clock: Clock) -> None:
        log, state = log_file.read(path)
        self.preferences = preferences
        self.clock = clock
        self.notices = Notices(lambda words: speech.say(words) if preferences.now.speech else None)
        self.inbox = Inbox(lambda problem: self.notices.say(problem, "bad"))
        self.book = Book(path, log, self.inbox.post, self.clock.now)
        self.book.said = lambda message: self.notices.say(message, "good")
        self.rules = self.book.rules
        self.location = Location(self.rules, log.entry, state.get("location", {}))
        self.radio = Radio(self.rules, state.get("radio", {}))
        self.sender = Sender(self.rules, preferences, self.radio)
        self.tracker = Tracker(self.location.county, self.location.grid, self.rules.county_line_metres)
        self.operator: str = state.get("operator", "")
        self.running: bool = state.get("running", True)  # or searching and pouncing
        self.satellite: bool = state.get("satellite", False)
        self.true_times: dict[str, str] = state.get("true_times", {})  # of QSOs stamped by a wrong clock
        held = state.get("in_hand", {})
        self.interrupted: dict[str, Any] = (
            held if held.get("call") and held["qsos"] == len(log.history) else {}
        )
        self._in_hand: dict[str, Any] = {}
        self.coach: Callable[[], str] = lambda: ""
        self.callers = self.book.callers
        self._stamped_by_system: dict[str, float] = {}
        self._origins: deque[tuple[datetime, Origin]] = deque(maxlen=900)
        self._state_saved_at = 0.0

    @property
    def equipment(self) -> Equipment:
        return self.sender.equipment

    @property
    def sighting(self) -> Sighting | None:
        """Only while the fix is live."""
        return self.location.sighting if self.equipment.gps and self.equipment.gps.live else None

    def start(self, equipment: Equipment | None = None) -> None:
        self.book.saver.start()
        self.book.mirror_to(self.preferences.now.mirror)
        for problem in self.preferences.problems[:1]:
            self.notices.say(problem, "bad")
        self.inbox.attempt(lambda: self._connect(equipment or equipment_for(self.preferences.now)))
        self._load_lists()
        self._load_route()

    def close(self) -> None:
        try:
            self.equipment.close()
        finally:
            self.save_state(at_once=True)
            self.book.close()

    def configure(self, **values: Any) -> None:
        """Change settings, and whatever is running on them."""
        changed = {key for key, value in values.items() if value != getattr(self.preferences.now, key)}
        equipment = (
            equipment_for(replace(self.preferences.now, **values)) if changed & set(DEVICE_SETTINGS) else None
        )
        self.preferences.change(**values)
        if equipment:
            self._connect(equipment)
        if self.equipment.keyer:
            self.equipment.keyer.cw.wpm = self.preferences.now.wpm
        if "mirror" in changed:
            self.book.mirror_to(self.preferences.now.mirror)
        if "route" in changed:
            self._load_route()
        if changed & {"partial_calls", "call_history"}:
            self._load_lists()
        if self.preferences.path and changed & {*DEVICE_SETTINGS, "mirror", "route"}:
            self.inbox.in_background(lambda: remember(self.book.path, self.preferences))

    def tick(self) -> None:
        self.radio.follow_rig()
        if self.equipment.wsjtx:
            self.equipment.wsjtx.grid = self.location.grid_to_send
        self.save_state()

    def origin(self) -> Origin:
        sighting, code = self.sighting, self.location.code
        return Origin(code, sighting.fix.lat, sighting.fix.lon) if sighting else Origin(code)

    def exchange_from(self, origin: Origin, serial: str = "") -> Exchange:
        parts = {
            "rst": self.radio.mode.report,
            "serial": serial or str(self.book.next_serial),
            "name": self.book.entry.name,
            "location": origin.location,
        }
        return Exchange(**{part: parts[part] for part in self.rules.exchange})

    def log(self, qso: Qso) -> None:
        self._in_hand = {}  # now, so that one write does for both
        self.save_state(at_once=True)
        self.book.add(qso)
        if qso.time_source == "system":
            self._stamped_by_system[qso.id] = self.clock.steady()

    def note_in_hand(self, facts: dict[str, Any]) -> None:
        """The count of QSOs tells a restart whether this one was logged after all."""
        self._in_hand = facts and facts | {"qsos": len(self.book.log.history)}

    def save_state(self, at_once: bool = False) -> None:
        """What a restart needs. A turning dial alone is saved only now and then, to spare the memory card."""
        saver, now = self.book.saver, self.clock.steady()
        state: dict[str, Any] = {
            "location": self.location.state(),
            "radio": self.radio.state(),
            "operator": self.operator,
            "running": self.running,
            "satellite": self.satellite,
            "true_times": self.true_times,
            "in_hand": self._in_hand,
        }
        if state == saver.state:
            return
        only_the_dial = saver.state | {"radio": saver.state.get("radio", {}) | {"hz": self.radio.hz}} == state
        if at_once or not only_the_dial or now - self._state_saved_at > _DIAL_SAVE_SECONDS:
            saver.state, self._state_saved_at = state, now
            saver.wake()

    def see(self, sighting: Sighting, heard_at: float) -> None:
        if sighting.fix.time and (not self.equipment.gps or self.equipment.gps.tells_the_time):
            self.clock.hear(sighting.fix.time, heard_at)
            self._find_true_times()
        sent, seen = self.location.code, self.location.gps_code
        self.location.see(sighting)
        if self.location.code != sent:
            self.announce_location(sent)
        elif self.location.gps_code != seen and self.location.by_hand and self.location.disagrees:
            self.notices.ring()
        self._origins.append((self.clock.now(), self.origin()))
        self._extend_track(sighting)
        self.save_state()

    def announce_location(self, was: str) -> None:
        places, code = self.rules.places, self.location.code
        name = self.location.name_of(code)
        spoken = " ".join(code) if places.grids else f"{name} County" if code in places.counties else name
        now_in = f"{'NOW IN' if was else 'You are in'} {code} {name}".rstrip()
        undo = f" Ctrl+B goes back to {was}." if was else ""
        if was in places.counties and code not in places.counties:
            self.notices.announce(
                f"LEFT {places.state_name.upper()}: now sending {code}.{undo}", spoken, "warn"
            )
        else:
            self.notices.announce(f"{now_in}.{undo}", spoken)

    def _connect(self, equipment: Equipment) -> None:
        old, post = self.equipment, self.inbox.post
        self.sender.equipment, self.radio.rig = equipment, equipment.rig
        for link in equipment.links:
            link.changed = lambda: self.inbox.wake()
        for device in (equipment.rig, equipment.voice):
            if device:
                device.refused = lambda why: post(lambda: self._refused(why))
        if equipment.rig:
            equipment.rig.release_at_start()
        if equipment.gps:
            equipment.gps.on_fix = self._on_fix
        if equipment.wsjtx:
            equipment.wsjtx.on_qso = lambda heard: post(lambda: self._log_from_wsjtx(heard))
        equipment.take_over_from(old)

    def _refused(self, why: str) -> None:
        self.sender.stop_repeating()
        self.notices.say(why, "bad")

    def _log_from_wsjtx(self, heard: LoggedQso) -> None:
        earlier = [origin for at, origin in self._origins if at <= heard.began]
        origin = earlier[-1] if earlier and not self.location.by_hand else self.origin()
        known = self.callers.about(heard.call).known
        qso = qso_from_wsjtx(heard, self.rules, self.exchange_from(origin), known)
        if qso.id not in self.book.log.history:
            self.log(replace(qso, lat=origin.lat, lon=origin.lon, operator=self.operator))

    def _on_fix(self, fix: Fix) -> None:
        heard_at = self.clock.steady()
        sighting = self.tracker.see(fix)
        self.inbox.post(lambda: self.see(sighting, heard_at))

    def _find_true_times(self) -> None:
        stamped, self._stamped_by_system = self._stamped_by_system, {}
        for qso_id, steady in stamped.items():
            qso, true_time = self.book.log.current(qso_id), self.clock.at(steady)
            if qso and true_time and qso.time_source == "system" and abs(true_time - qso.time) > _WRONG_BY:
                self.true_times = self.true_times | {qso_id: true_time.isoformat(timespec="seconds")}

    def _extend_track(self, sighting: Sighting) -> None:
        log, fix, now = self.book.log, sighting.fix, self.clock.now().replace(microsecond=0)
        last = log.track[-1] if log.track else None
        far = last and distance_m(last.lat, last.lon, fix.lat, fix.lon) > _TRACK_STEP_M
        # A fix in another county than the settled one may be a wild one.
        if sighting.agreed and (not last or far or abs(now - last.time) > _TRACK_STEP):
            log.add_track_point(TrackPoint(now, fix.lat, fix.lon))

    def _load_lists(self) -> None:
        settings = self.preferences.now

        def load() -> None:
            time.sleep(_LISTS_WAIT_SECONDS)
            own = self.book.path.resolve()
            earlier = [path for path in recent_logs() if path != own] if self.preferences.path else []
            memory = self.callers.memory = load_memory(earlier, settings.partial_calls, settings.call_history)
            if memory.problems:
                raise FieldlogError(" ".join(memory.problems))

        self.inbox.in_background(load)

    def _load_route(self) -> None:
        self.inbox.in_background(lambda: self.tracker.load_route(self.preferences.now.route))
