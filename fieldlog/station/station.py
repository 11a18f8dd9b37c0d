"""Wires the parts of the operating position to each other, to the devices and to the settings."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from fieldlog import __version__
from fieldlog.devices import speech
from fieldlog.devices.link import DeviceEvents
from fieldlog.devices.wsjtx.messages import LoggedQso
from fieldlog.geo.whereabouts import Whereabouts
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import Fix
from fieldlog.model.text import counted
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.recent import recent_logs, remember
from fieldlog.station.alarms import AlarmMonitor
from fieldlog.station.assembly import DEVICE_SETTINGS, MakeEquipment, equipment_for
from fieldlog.station.diagnostics import Diagnostics, diagnostics_files
from fieldlog.station.entry.callers import Callers, load_call_history
from fieldlog.station.entry.commands import Commands
from fieldlog.station.entry.line import EntryLine
from fieldlog.station.entry.needs import Needs
from fieldlog.station.entry.pointing import Pointing
from fieldlog.station.entry.reminders import Reminders
from fieldlog.station.entry.surroundings import Surroundings
from fieldlog.station.entry.tuner import Tuner
from fieldlog.station.equipment import Devices, Equipment
from fieldlog.station.jobs import Job, JobQueue
from fieldlog.station.location.clock import Clock
from fieldlog.station.location.journey import Journey
from fieldlog.station.location.sent_location import SentLocation
from fieldlog.station.location.tracker import Tracker
from fieldlog.station.logbook import left_off
from fieldlog.station.logbook.context import LiveContext, QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.recorder import Recorder
from fieldlog.station.logbook.saved_state import SavedState
from fieldlog.station.logbook.stamps import Stamps
from fieldlog.station.notices import Notices
from fieldlog.station.radio.dial_history import DialHistory
from fieldlog.station.radio.radio import Radio
from fieldlog.station.radio.run_mode import RunMode
from fieldlog.station.radio.skeds import Skeds
from fieldlog.station.radio.transmitter import Transmitter
from fieldlog.station.sharing.concerns import Concerns
from fieldlog.station.sharing.positions import Positions
from fieldlog.station.spotting.broadcasts import Broadcasts
from fieldlog.station.spotting.spotter import Spotter
from fieldlog.station.survey import survey
from fieldlog.store import file as log_file

_LISTS_WAIT_SECONDS = 0.3  # so that reading them does not hold up the first screen


class Station:
    """Call it from one thread. Nothing in it waits on a device or the disk. No part is given the whole."""

    def __init__(
        self,
        path: Path,
        preferences: Preferences,
        clock: Clock,
        wake: Job,
        other_logs: Callable[[], list[str]],
        told_to_share: bool,
    ) -> None:
        """`wake` asks for a call of `update`, from any thread."""
        log, stored = log_file.read(path)
        self._preferences, self._clock = preferences, clock
        diagnostics = self.diagnostics = Diagnostics(self._diagnostics_files, clock.now)
        notices = self.notices = Notices(self._speak, clock.steady, partial(diagnostics.note, "said"))
        jobs = self.jobs = JobQueue(partial(notices.say, tone="bad"), wake)
        devices = self.devices = Devices()

        logbook = self.logbook = LiveLog(
            path, log, stored, jobs.post, clock.now, partial(notices.say, tone="good"), told_to_share
        )
        rules, state = logbook.rules, left_off.up_to_date(logbook.copies.opening_state, log)

        location = SentLocation(rules, log.entry, state.get("location", {}))
        self._tracker = Tracker(
            location.county, location.grid, rules.county_line.metres, rules.places.has_regions
        )
        stamps = Stamps(log, clock, state.get("true_times", {}))
        self._journey = Journey(
            rules.places, location, log, clock, notices, partial(self._clock_was_set, stamps)
        )

        radio = Radio(rules, devices, state.get("radio", {}))
        self._dials = DialHistory()
        run = RunMode(state.get("running", True), state.get("run_frequency", {}))
        transmitter = self.transmitter = Transmitter(
            rules,
            preferences,
            devices,
            radio,
            run,
            logbook.moves,
            clock.steady,
            partial(diagnostics.note, "keyed"),
        )

        satellite = state.get("satellite_name", "") if state.get("satellite") else None
        live = LiveContext(location, radio, state.get("operator", ""), satellite)
        context = self.context = QsoContext(live)
        skeds = self.skeds = Skeds(state.get("skeds", []), rules, logbook.other_rules)
        saved = self._saved = SavedState(state, logbook, context, run, stamps, skeds, clock.steady)
        positions = self.positions = Positions(
            logbook,
            context,
            devices,
            transmitter,
            saved,
            preferences,
            clock,
            jobs,
            notices,
            self._listeners(),
        )
        self.recorder = Recorder(
            logbook, context, transmitter, stamps, saved, diagnostics, lambda: positions.name
        )
        self.broadcasts = Broadcasts(
            logbook, context, devices, transmitter, preferences, clock.steady, lambda: positions.name
        )

        self.callers = Callers(rules, logbook.worked)
        needs = self.needs = Needs(logbook, context, self.callers, devices, clock.now)
        self.pointing = Pointing(logbook, context, self.callers, devices, preferences, notices)
        tuner = Tuner(logbook, context, transmitter, needs, notices)
        commands = self.commands = Commands(logbook, context, transmitter, tuner, skeds, notices, clock.now)
        surroundings = Surroundings(logbook, context, self.callers, transmitter, preferences, clock)
        self.line = EntryLine(surroundings, commands, transmitter, self.recorder, saved, notices)
        self.spotter = Spotter(
            logbook,
            context,
            devices,
            self.line,
            transmitter,
            self.callers,
            needs,
            saved,
            preferences,
            clock,
            notices,
            diagnostics,
            self._listeners(),
        )
        concerns = Concerns(positions, logbook, preferences, clock.steady)
        reminders = Reminders(logbook, context, devices, self.line, needs, skeds, clock.now)
        self.alarms = AlarmMonitor(
            logbook,
            context,
            devices,
            stamps,
            commands,
            clock,
            preferences,
            notices,
            other_logs,
            concerns,
            reminders,
            (self.spotter.alarms, self.broadcasts.alarms),
        )

    def start(self, make_equipment: MakeEquipment) -> None:
        logbook, say = self.logbook, self.notices.say
        self.diagnostics.start()
        self.diagnostics.note(
            "start", f"fieldlog {__version__}, {logbook.path}, {len(logbook.log.history)} QSOs"
        )
        if count := logbook.brought_back:
            say(f"Brought back {counted(count, 'change')} that the disk had refused.", "good")
        if self._saved.was_on_paper:
            say("The paper log has ended, and QSOs are live. The menu, Ctrl+P, starts it again.", "warn")
        self._saved.save(at_once=True)
        logbook.saver.start()
        self._use_mirror()
        for problem in self._preferences.problems[:1]:
            say(problem, "bad")
        # Before the first job, which may change a QSO, and before a fix holds the lock on late imports.
        self.jobs.attempt(self.broadcasts.update)
        self.jobs.attempt(self.spotter.update)
        self.jobs.attempt(lambda: self._connect(make_equipment(self._preferences.current, self._listeners())))
        self.jobs.attempt(self.positions.start)
        self._load_lists()
        self._load_route()
        self._remember_log()

    def stop(self) -> None:
        """Unkey and let go of the devices. It does not wait for the disk."""
        try:
            self.spotter.stop()
            self.devices.current.close()
        finally:
            self._saved.save(at_once=True)
            self.positions.stop()
            self.jobs.attempt(self.broadcasts.stop)

    def update(self) -> None:
        """Take in what the devices and the disk have done, and what the time brings."""
        self.jobs.drain()
        tell = self.positions.tell_the_others
        for step in (
            self.read_devices,
            self.line.tick,
            tell,
            self.spotter.update,
            self.broadcasts.update,
            self._tick,
            self.alarms.look,
            self._survey,
        ):
            self.jobs.attempt(step)

    def read_devices(self) -> None:
        """Take in what the rig, the GPS and the other positions say at this moment."""
        live, gps = self.context.live, self.devices.gps
        self.positions.hear_the_others()
        if warning := live.radio.follow_rig():
            self.transmitter.stop()  # what is going out was meant for another frequency
            self.notices.say(warning, "warn")
            self.notices.ring()
        if live.location.whereabouts and not (gps and gps.live):
            live.location.lose_fix()

    def configure(self, **values: Any) -> None:
        """Change settings, and whatever is running on them."""
        before = self._preferences.current
        changed = {key for key, value in values.items() if value != getattr(before, key)}
        rewired = changed & set(DEVICE_SETTINGS)
        in_use = self.devices.current
        equipment = equipment_for(replace(before, **values), self._listeners(), in_use) if rewired else None
        if "aprs" in changed:
            equipment_for(replace(before, **values))  # which refuses a port that is in use
        overrides_a_flag = changed & self._preferences.flags.keys()
        self._preferences.change(**values)
        if changed and (problems := self._preferences.problems):
            self.notices.say(f"That lasts only for this run, until this is put right: {problems[0]}", "warn")
        if equipment:
            self._connect(equipment)
        for keyer in self.devices.current.keyers:
            keyer.cw.wpm = self._preferences.current.wpm
        if "mirror" in changed:
            self._use_mirror()
        if "route" in changed:
            self._load_route()
        if changed & {"partial_calls", "call_history"}:
            self._load_lists()
        if changed & {"listen", "peer"}:
            self.positions.start()
        if rewired or overrides_a_flag or changed & {"mirror", "route", "position", "listen", "peer"}:
            self._remember_log()

    def _tick(self) -> None:
        if wsjtx := self.devices.current.wsjtx:
            wsjtx.grid = self.context.live.location.grid_to_send
            radio = self.context.live.radio
            self._dials.note(self._clock.now(), radio.hz, radio.route.transverter)
        self.logbook.advance()  # a disk that has stalled says nothing
        self._saved.save()

    def _survey(self) -> None:
        survey(self.diagnostics, self.devices.current, self.logbook.copies, self.context, self.positions.view)

    # What the devices report.

    def _listeners(self) -> DeviceEvents:
        post = self.jobs.post
        return DeviceEvents(
            changed=self.jobs.wake,
            refused=lambda why: post(partial(self._refused, why)),
            got_fix=self._locate,
            logged_qso=lambda heard: post(partial(self._log_from_wsjtx, heard)),
        )

    def _locate(self, fix: Fix) -> None:
        """On the receiver's thread."""
        heard_at = self._clock.steady()
        self.jobs.post(partial(self._follow, self._tracker.locate(fix), heard_at))

    def _follow(self, whereabouts: Whereabouts, heard_at: float) -> None:
        self._journey.follow(whereabouts, heard_at, self.devices.gps, announce=not self.context.on_paper)
        self._saved.save()

    def _clock_was_set(self, stamps: Stamps) -> None:
        stamps.work_out()
        error = self._clock.system_error().total_seconds()
        self.diagnostics.note("clock", f"set by the GPS; the computer's is {error:+.0f} s out")

    def _refused(self, why: str) -> None:
        self.transmitter.stop_repeating()
        self.notices.say(why, "bad")

    def _log_from_wsjtx(self, heard: LoggedQso) -> None:
        midway = heard.began + (heard.ended - heard.began) / 2
        heard = replace(heard, hz=self._dials.on_the_air(heard.hz, midway))
        position, known = self._journey.position_at(heard.began), self.callers.about(heard.call).known
        self.recorder.log_from_wsjtx(heard, position, known, self._clock.steady())

    # What runs on the settings.

    def _connect(self, equipment: Equipment) -> None:
        settings = self._preferences.current
        self.diagnostics.note(
            "devices", ", ".join(f"{key} {getattr(settings, key) or '-'}" for key in DEVICE_SETTINGS)
        )
        for rig in equipment.rigs:
            if rig not in self.devices.current.links:
                rig.release_at_start()
        self.devices.change_to(equipment)

    def _use_mirror(self) -> None:
        folder = self._preferences.current.mirror
        self.logbook.copies.mirror_to(
            Path(folder).expanduser() if folder else None,
            found=lambda lines, newest: self.jobs.post(partial(self._saved.take_back, lines, newest)),
        )

    def _load_lists(self) -> None:
        settings = self._preferences.current

        def load() -> None:
            time.sleep(_LISTS_WAIT_SECONDS)
            own = self.logbook.path.resolve()
            earlier = [path for path in recent_logs() if path != own] if self._preferences.path else []
            memory = load_call_history(earlier, settings.partial_calls, settings.call_history)
            self.callers.memory = memory
            if memory.problems:
                raise FieldlogError(" ".join(memory.problems))

        self.jobs.in_background(load)

    def _load_route(self) -> None:
        settings = self._preferences.current

        def load() -> None:
            if doubts := self._tracker.load_route(settings.route, settings.units):
                self.jobs.post(partial(self.notices.add_warning, doubts))

        self.jobs.in_background(load)

    def _remember_log(self) -> None:
        """So that a bare `fieldlog` resumes it."""
        if self._preferences.path:
            self._preferences.write_later(partial(remember, self.logbook.path.absolute(), self._preferences))

    def _diagnostics_files(self) -> list[Path]:
        return diagnostics_files(self._preferences.current.mirror) if self._preferences.path else []

    def _speak(self, words: str) -> None:
        if self._preferences.current.speech:
            speech.say(words)
