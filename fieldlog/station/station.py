"""The operating position: the log, the devices, and the place and time that tie them together."""

import time
from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from fieldlog import __version__
from fieldlog.devices import speech
from fieldlog.devices.wsjtx import LoggedQso
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.band import show_frequency
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.recent import recent_logs, remember
from fieldlog.station.diagnostics import Diagnostics, diagnostics_files
from fieldlog.station.entry.callers import load_memory
from fieldlog.station.entry.state import Ours, Position, Tuning
from fieldlog.station.equipment import DEVICE_SETTINGS, Equipment, equipment_for
from fieldlog.station.jobs import JobQueue
from fieldlog.station.location.clock import Clock
from fieldlog.station.location.journey import announce_crossing, extend_track
from fieldlog.station.location.sent_location import SentLocation
from fieldlog.station.location.tracker import Tracker
from fieldlog.station.logbook import left_off
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.saved_state import SavedState
from fieldlog.station.logbook.stamps import Stamps
from fieldlog.station.logbook.wsjtx_qsos import qso_from_wsjtx
from fieldlog.station.notices import Notices
from fieldlog.station.radio.messages import CQ, Facts, messages_for, parts_in
from fieldlog.station.radio.radio import Radio
from fieldlog.station.radio.transmitter import Transmitter
from fieldlog.store import file as log_file

_LISTS_WAIT_SECONDS = 0.3  # so that reading them does not hold up the first screen


@dataclass(frozen=True, slots=True)
class _Live:
    """The real station, set aside while a paper log is typed in."""

    location: SentLocation
    radio: Radio
    operator: str
    satellite: bool


class Station:
    """Call it from one thread. Nothing in it waits on a device or the disk."""

    def __init__(self, path: Path, preferences: Preferences, clock: Clock) -> None:
        log, saved = log_file.read(path)
        self.preferences = preferences
        self.clock = clock
        self.diagnostics = Diagnostics(
            lambda: diagnostics_files(preferences.current.mirror) if preferences.path else [], clock.now
        )
        self.notices = Notices(
            lambda words: speech.say(words) if preferences.current.speech else None,
            clock.steady,
            partial(self.diagnostics.note, "said"),
        )
        self.jobs = JobQueue(lambda problem: self.notices.say(problem, "bad"))
        self.book = LiveLog(path, log, saved, self.jobs.post, self.clock.now)
        self.book.said = lambda message: self.notices.say(message, "good")
        self.rules, state = self.book.rules, left_off.up_to_date(self.book.copies.opening_state, log)
        self.location = SentLocation(self.rules, log.entry, state.get("location", {}))
        self.radio = Radio(self.rules, state.get("radio", {}))
        self.transmitter = Transmitter(
            self.rules, preferences, self.radio, clock.steady, partial(self.diagnostics.note, "keyed")
        )
        self.tracker = Tracker(self.location.county, self.location.grid, self.rules.county_line_metres)
        self.stamps = Stamps(log, clock, state.get("true_times", {}))
        self.operator: str = state.get("operator", "")
        self.running: bool = state.get("running", True)  # or searching and pouncing
        self.run_frequency: dict[str, Any] = state.get("run_frequency", {})
        self.satellite: bool = state.get("satellite", False)
        held = state.get("in_hand", {})
        self.interrupted: dict[str, Any] = (
            held if held.get("call") and held["qsos"] == len(log.history) else {}
        )
        self._in_hand = self.interrupted if "asked" in self.interrupted else {}
        self.coach: Callable[[], str] = lambda: ""
        self.callers = self.book.callers
        self._behind_paper: _Live | None = None
        self._was_on_paper: bool = state.get("paper", False)
        self._positions: deque[tuple[datetime, Position]] = deque(maxlen=900)
        self._saved = SavedState(self.book.saver, clock.steady, state.get("saves", 0))
        self._opened_with = self._state()

    @property
    def equipment(self) -> Equipment:
        return self.transmitter.equipment

    @property
    def whereabouts(self) -> Whereabouts | None:
        """Only while the fix is live."""
        return self.location.whereabouts if self.equipment.gps and self.equipment.gps.live else None

    @property
    def on_paper(self) -> bool:
        return bool(self._behind_paper)

    def start(self, equipment: Equipment | None = None) -> None:
        self.diagnostics.start()
        self.diagnostics.note(
            "start", f"fieldlog {__version__}, {self.book.path}, {len(self.book.log.history)} QSOs"
        )
        if count := self.book.unsaved_changes():
            self.notices.say(f"Brought back {counted(count, 'change')} that the disk had refused.", "good")
        if self._was_on_paper:
            self.notices.say(
                "The paper log has ended, and QSOs are live. The menu, Ctrl+P, starts it again.", "warn"
            )
        self.save_state(at_once=True)
        self.book.saver.start()
        self._use_mirror()
        for problem in self.preferences.problems[:1]:
            self.notices.say(problem, "bad")
        self.jobs.attempt(lambda: self._connect(equipment or equipment_for(self.preferences.current)))
        self._load_lists()
        self._load_route()

    def stop(self) -> None:
        """Unkey and let go of the devices. It does not wait for the disk."""
        try:
            self.equipment.close()
        finally:
            self.save_state(at_once=True)

    def configure(self, **values: Any) -> None:
        """Change settings, and whatever is running on them."""
        changed = {key for key, value in values.items() if value != getattr(self.preferences.current, key)}
        equipment = (
            equipment_for(replace(self.preferences.current, **values))
            if changed & set(DEVICE_SETTINGS)
            else None
        )
        self.preferences.change(**values)
        if equipment:
            self._connect(equipment)
        if self.equipment.keyer:
            self.equipment.keyer.cw.wpm = self.preferences.current.wpm
        if "mirror" in changed:
            self._use_mirror()
        if "route" in changed:
            self._load_route()
        if changed & {"partial_calls", "call_history"}:
            self._load_lists()
        if changed & {*DEVICE_SETTINGS, "mirror", "route"}:
            self.remember_log()

    def remember_log(self) -> None:
        """So that a bare `fieldlog` resumes it."""
        if self.preferences.path:
            self.preferences.write_later(partial(remember, self.book.path.absolute(), self.preferences))

    def refresh(self) -> None:
        """Take in what the rig and the GPS say at this moment."""
        live, gps = self._live, self.equipment.gps
        live.radio.follow_rig()
        if live.location.whereabouts and not (gps and gps.live):
            live.location.lose_fix()

    def tick(self) -> None:
        if self.equipment.wsjtx:
            self.equipment.wsjtx.grid = self._live.location.grid_to_send
        self.book.advance()  # a disk that has stalled says nothing
        self.save_state()

    def use_paper(self, on: bool) -> None:
        """A paper log has a location, band and operator of its own. The real ones carry on behind it."""
        live = self._live
        self._behind_paper = live if on else None
        self.location, self.radio = live.location, live.radio
        self.operator, self.satellite = live.operator, live.satellite
        if on:
            self.location = SentLocation(
                self.rules, self.book.entry, {"code": live.location.code, "by_hand": True}
            )
            self.radio = Radio(self.rules, live.radio.state())

    def position(self) -> Position:
        return _position_of(self.location)

    def send(self, keys: Sequence[str], facts: Facts) -> None:
        running = self.running or CQ in keys
        texts, moves = self._messages(running), self.book.scorer.station_type.moves
        self.transmitter.send([(key, texts[key]) for key in keys], facts, moves, running)
        if CQ in keys:
            self.running, self.run_frequency = True, self.radio.state()

    def carried_by(self, keys: Sequence[str]) -> set[str]:
        texts = self._messages(self.running)
        return {part for key in keys for part in parts_in(texts[key], self.rules)}

    def stop_before_tuning(self) -> None:
        """The rest of a message must not go out on somebody else's frequency."""
        if self.radio.rig and self.transmitter.busy:
            self.transmitter.stop()

    def return_to_run(self) -> None:
        if not self.run_frequency:
            raise FieldlogError("There is no run frequency yet: it is where you last called CQ.")
        if self.radio.rig and not self.radio.rig.live:
            raise FieldlogError("The rig is not answering, so it was not tuned.")
        self.stop_before_tuning()
        self.radio.return_to(self.run_frequency)
        self.running, radio = True, self.radio
        self.notices.say(
            f"Running on {show_frequency(radio.hz) if radio.hz else radio.band} {radio.mode}.", "good"
        )

    def log(self, qso: Qso, at: float) -> None:
        """`at` is its time on the steady clock."""
        if self.running and qso.is_live and not self.transmitter.can_send:  # there is no CQ key to go by
            self.run_frequency = self._live.radio.state()
        self._saved.save_with(qso, self._state(qsos_to_come=1))
        self.book.add(qso)
        self.stamps.note(qso, at)
        sides = (" ".join(map(side.get, self.rules.exchange)) for side in (qso.sent, qso.received))
        self.diagnostics.note(
            "logged", "{} {} {}, sent {}, received {}".format(qso.call, qso.band, qso.mode, *sides)
        )

    def note_in_hand(self, facts: dict[str, Any]) -> None:
        self._in_hand = facts

    def save_state(self, at_once: bool = False) -> None:
        self._saved.save(self._state(), at_once)

    def _follow(self, whereabouts: Whereabouts, heard_at: float) -> None:
        gps, location = self.equipment.gps, self._live.location
        timed = whereabouts.fix.time if not gps or gps.tells_the_time else None
        if timed and self.clock.take_gps_time(timed, heard_at):
            self.stamps.work_out()
            self.diagnostics.note(
                "clock",
                f"set by the GPS; the computer's is {self.clock.system_error().total_seconds():+.0f} s out",
            )
        sent, seen = location.code, location.gps_code
        location.follow(whereabouts)
        if location.code != sent and not self._behind_paper:
            announce_crossing(self.notices, self.rules.places, location, sent)
        elif location.gps_code != seen and location.by_hand and location.disagrees:
            self.notices.ring()
        self._positions.append((self.clock.now(), _position_of(location)))
        if not timed or self.clock.source == "gps":  # or the next fix may show this one's time to be wrong
            extend_track(self.book.log, whereabouts, self.clock.now())
        self.save_state()

    @property
    def _live(self) -> _Live:
        return self._behind_paper or _Live(self.location, self.radio, self.operator, self.satellite)

    def _state(self, qsos_to_come: int = 0) -> dict[str, Any]:
        live, count = self._live, len(self.book.log.history) + qsos_to_come
        return {
            "qsos": count,
            "location": live.location.state(),
            "radio": live.radio.state(),
            "operator": live.operator,
            "running": self.running,
            "run_frequency": self.run_frequency,
            "satellite": live.satellite,
            "paper": self.on_paper,
            "serials": self.book.serials.state(),
            "true_times": self.stamps.true_times,
            # The count tells a restart whether this one was logged after all.
            "in_hand": self._in_hand and self._in_hand | {"qsos": count},
        }

    def _messages(self, running: bool) -> dict[str, str]:
        return messages_for(
            self.rules, self.book.scorer.station_type.moves, self.preferences.current, running
        )

    def _use_mirror(self) -> None:
        folder = self.preferences.current.mirror
        self.book.copies.mirror_to(
            Path(folder).expanduser() if folder else None,
            found=lambda lines, newest: self.jobs.post(lambda: self._take_back(lines, newest)),
        )

    def _take_back(self, lines: list[str], newest: bool) -> None:
        before = self._state()
        self.book.take_back(lines)
        if newest and self._opened_with["qsos"] == before["qsos"] < len(self.book.log.history):
            self.interrupted = {}  # it was dealt with after all
            self._resume(before, left_off.up_to_date(before, self.book.log))
        self._saved.outdate()  # or a restart would go by those QSOs, as the last in the file

    def _resume(self, before: dict[str, Any], after: dict[str, Any]) -> None:
        """Where the mirror's QSOs say that the station left off, unless that has been set since."""
        live = self._live
        if before["location"] == self._opened_with["location"] and not live.location.gps_code:
            live.location.resume(after["location"])
        if before["radio"] == self._opened_with["radio"]:
            live.radio.resume(after["radio"])
        if self.operator == self._opened_with["operator"]:
            self.operator = after["operator"]

    def _connect(self, equipment: Equipment) -> None:
        old, post, settings = self.equipment, self.jobs.post, self.preferences.current
        self.transmitter.equipment, self._live.radio.rig = equipment, equipment.rig
        self.diagnostics.note(
            "devices", ", ".join(f"{key} {getattr(settings, key) or '-'}" for key in DEVICE_SETTINGS)
        )
        for link in equipment.links:
            link.changed = lambda: self.jobs.wake()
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
        self.transmitter.stop_repeating()
        self.notices.say(why, "bad")

    def _log_from_wsjtx(self, heard: LoggedQso) -> None:
        live = self._live
        earlier = [position for at, position in self._positions if at <= heard.began]
        position = earlier[-1] if earlier and not live.location.by_hand else _position_of(live.location)
        ours = Ours(
            position, Tuning(live.radio.band, live.radio.hz, live.radio.mode), str(self.book.serials.next)
        )
        known = self.callers.about(heard.call).known
        qso = qso_from_wsjtx(heard, self.rules, ours.exchange(self.rules, self.book.entry.name), known)
        if qso.id not in self.book.log.history:
            self.log(
                replace(qso, lat=position.lat, lon=position.lon, operator=live.operator), self.clock.steady()
            )

    def _on_fix(self, fix: Fix) -> None:
        heard_at = self.clock.steady()
        whereabouts = self.tracker.locate(fix)
        self.jobs.post(lambda: self._follow(whereabouts, heard_at))

    def _load_lists(self) -> None:
        settings = self.preferences.current

        def load() -> None:
            time.sleep(_LISTS_WAIT_SECONDS)
            own = self.book.path.resolve()
            earlier = [path for path in recent_logs() if path != own] if self.preferences.path else []
            memory = self.callers.memory = load_memory(earlier, settings.partial_calls, settings.call_history)
            if memory.problems:
                raise FieldlogError(" ".join(memory.problems))

        self.jobs.in_background(load)

    def _load_route(self) -> None:
        self.jobs.in_background(lambda: self.tracker.load_route(self.preferences.current.route))


def _position_of(location: SentLocation) -> Position:
    return Position(location.code, *(location.point or ()))
