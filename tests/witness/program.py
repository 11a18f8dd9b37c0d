"""fieldlog in a process that can be killed, with its clock, devices and media in the witness's hands."""

import gc
import multiprocessing
import os
import sqlite3
import threading
import time
import traceback
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

from fieldlog.devices.radio_specs import parse_transverters
from fieldlog.devices.rigs import rig
from fieldlog.devices.rigs.driver import RigReading
from fieldlog.devices.rigs.rig import Rig
from fieldlog.devices.specs import Spec
from fieldlog.model.fix import Fix
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import settings_path
from fieldlog.station.equipment import Equipment, Transceiver
from fieldlog.station.location.clock import Clock
from fieldlog.store import copier, file, mirror
from tests.support.headless import HandFedReceiver, InstantKeyer
from tests.support.running_app import RunningApp
from tests.witness.old_faults import OLD_FAULTS

LOG = "run.fieldlog"
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload([__name__, "fieldlog.geo.navigator", "fieldlog.tui.screens.catalog"])
_SIZE = 100, 30
_NEVER = 10_000  # seconds; so that only a staged stall counts as one, however busy this computer is


class Program:
    """Each method of `_Inside` can be called on it."""

    def __init__(self, *arguments):
        self._pipe, theirs = _PROCESSES.Pipe()
        self._process = _PROCESSES.Process(target=_serve, args=(theirs, arguments), daemon=True)
        self._process.start()
        theirs.close()

    def __getattr__(self, name):
        def call(*arguments):
            self._pipe.send((name, arguments))
            failure, result = self._pipe.recv()
            assert not failure, failure
            return result

        return call

    def kill(self):
        self._process.kill()
        self._process.join()
        self._pipe.close()


def _serve(pipe, arguments):
    inside = None
    while True:
        name, given = pipe.recv()
        try:
            inside = inside or _Inside(*arguments)
            pipe.send(("", getattr(inside, name)(*given)))
        except Exception:
            pipe.send((traceback.format_exc(), None))


class _Dial(Rig):
    """Its own thread's work is done at once. Its model may have any band, so it has to refuse 222 MHz."""

    live = True

    def __init__(self, hz, mode):
        super().__init__(Spec("k3"))
        self.reading = RigReading(hz, mode)

    def _session(self):
        self._closing.wait()

    def _queue(self, command):
        command(SimpleNamespace(read=lambda: self.reading, set_frequency=self._turn, set_mode=self._switch))

    def _turn(self, hz):
        if not 200e6 < hz < 300e6:
            self.reading = replace(self.reading, hz=hz)

    def _switch(self, mode):
        self.reading = replace(self.reading, mode=mode)


class _Recordings(InstantKeyer):
    busy = full = False

    def play(self, files):
        self.send(" ".join(path.stem for path in files))


class _Inside:
    def __init__(self, folder, start, seconds, dial, media, old_fault):
        gc.disable()  # the process is soon killed
        os.chdir(folder)
        os.environ.update(FIELDLOG_HOME=f"{folder}/home", HOME=f"{folder}/home", TMPDIR=f"{folder}/home")
        copier.RETRY_SECONDS, copier._SLOW_SECONDS, copier._STALLED_SECONDS = 0.02, _NEVER, _NEVER
        rig._TUNING_TRIES = 1
        if old_fault:
            OLD_FAULTS[old_fault].put_back()
        self._start, self._seconds = start, seconds
        self._media, self._changed = media, threading.Condition()
        self._spoil_writes()
        self._keyer, self._voice, self._rig = InstantKeyer(), _Recordings(), _Dial(*dial) if dial else None
        clock = Clock(lambda: start + timedelta(seconds=self._seconds), lambda: self._seconds - seconds)
        self._running = RunningApp(Preferences(settings_path()), clock, self._equipment, Path(LOG), _SIZE)
        self._session, self._update = self._running.session, self._running.update

    def _equipment(self, _, events):
        self._gps = HandFedReceiver(events)
        radio = Transceiver(self._rig, self._keyer, self._voice, "k3" if self._rig else "")
        return Equipment(self._gps, (radio,), parse_transverters("1296=144"))

    def dial(self):
        return self._rig and (self._rig.reading.hz, self._rig.reading.mode)

    def press(self, text, burst):
        """What those keys put on the air."""
        self._running.press(text, burst)
        return self._heard()

    def drive(self, reports):
        """One for each second: None, or a position with its speed and the error in its time."""
        for report in reports:
            self._seconds += 1
            self._gps.silent_for += 1
            if report:
                lat, lon, speed, out_by = report
                self._gps.give(Fix(lat, lon, self._start + timedelta(seconds=self._seconds + out_by), speed))
            self._session.station.jobs.drain()
            if self._seconds % 4 == 0:  # most of a run's time would go in looking at an idle station
                self._update()
        self._update()
        return self._heard()

    def turn_dial(self, hz, mode):
        self._rig.reading = RigReading(hz, mode)

    def glance(self):
        return "\n".join(self._running.lines(_SIZE))

    def set_media(self, media):
        with self._changed:
            self._media = media
            self._changed.notify_all()

    def settle(self):
        """Until each medium that works has caught up, and each that does not has been tried."""
        deadline = time.monotonic() + 60
        while not self._is_settled():
            assert time.monotonic() < deadline, f"never settled with {self._media}\n{self.glance()}"
            time.sleep(0.0005)

    def quit(self):
        self._session.close()
        return self._session.farewells

    def _is_settled(self):
        self._update()
        logbook, disk = self._session.station.logbook, self._media["disk"]
        saver, stick = logbook.saver, logbook.copies.mirror
        lines = logbook.log.lines
        last = next(at for at in range(len(lines), 0, -1) if '"record":"track"' not in lines[at - 1])
        copied = logbook.copies.holding(last) or "ok" not in (self._media["stick"], self._media["elsewhere"])
        if disk == "slow":  # what it refused before may be on the screen, and has to reach any other medium
            return not (saver.trouble and logbook.unsaved_changes()) or bool(copied)
        if disk == "ok":
            saved = not (logbook.unsaved_changes() or saver.trouble) and saver.state == saver._saved_state
        else:
            saved = saver.trouble or (not logbook.unsaved_changes() and saver.state == saver._saved_state)
        compared = not stick or stick.done or stick.problem
        if (
            not (saved and compared)
            or self._session.station.jobs._jobs
            or logbook.saving
            or logbook.rescoring
        ):
            return False
        if saver.trouble and self._media["elsewhere"] == "ok":
            return all(copy.state == saver.state and copy.done >= last for copy in logbook.copies.emergency)
        return not logbook.unsaved_changes() or bool(copied)

    def _heard(self):
        return f"{self._keyer.heard()} {self._voice.heard()}".strip()

    def _spoil_writes(self):
        append, append_text = file.append, mirror.TextCopy._append

        def to_disk(*arguments):
            with self._changed:
                while self._media["disk"] in ("slow", "hung"):
                    if self._media["disk"] == "hung" and threading.current_thread().name == "Saver":
                        self._session.station.logbook.saver._copying_since = time.monotonic() - 2 * _NEVER
                    self._changed.wait()
            if self._media["disk"] != "ok":
                raise sqlite3.OperationalError(f"the disk is {self._media['disk']}")
            append(*arguments)

        def to_text(copy, lines):
            state = self._media["stick" if isinstance(copy, mirror.Mirror) else "elsewhere"]
            if state == "full" and lines and not getattr(copy, "torn", False):
                with copy.path.open("a") as text:
                    copy.torn = text.write(lines[-1][:40])
            if state != "ok":
                raise OSError(f"it is {state}")
            append_text(copy, lines)

        file.append, mirror.TextCopy._append = to_disk, to_text
