"""The whole program but the terminal: keys go in, and lines of text come out."""

from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import tomlkit

from fieldlog.devices.gps.receiver import Receiver
from fieldlog.devices.keyers.morse import CwQueue
from fieldlog.geo.earth import bearing, distance_m
from fieldlog.model.fix import Fix
from fieldlog.settings.preferences import Preferences
from fieldlog.settings.values import settings_path
from fieldlog.station.assembly import equipment_for
from fieldlog.station.location.clock import Clock
from tests.support.logs import STARTS, make_log, stored, utc
from tests.support.running_app import RunningApp
from tests.support.waiting import until


class HandFedReceiver(Receiver):
    """It goes stale only when a test says so."""

    silent_for = 0.0

    @property
    def age(self):
        return self.silent_for if self.fix else None

    def _session(self):
        self._closing.wait()

    def give(self, fix):
        self.silent_for = 0.0
        self._deliver(fix)


class InstantKeyer:
    """It takes no time over a message, so that a test can also be sure of silence."""

    can_stop, cw_problem = True, ""

    def __init__(self):
        self.cw, self._heard = CwQueue(), []

    def send(self, text, faster=0):
        self._heard.append(text)

    def busy_until_stopped(self):
        self.cw.add("E")

    def stop(self):
        self.cw.clear()

    def heard(self):
        """Since it was last asked."""
        heard, self._heard = self._heard, []
        return " ".join(heard)


class Headless:
    def __init__(self, contest="coqp-2015", lines=(), settings=None, at=None, keyer=None, **details):
        """With no contest it shows the set-up screen. Its clock moves only with `wait`."""
        self.path, self.size, self.flags = Path("test.fieldlog"), (80, 24), {}
        self.seconds, self.system_error = 0.0, timedelta()
        self.start = utc(at or STARTS.get(contest, "2026-09-12 14:00")) + timedelta(minutes=len(lines))
        if contest and not self.path.exists():
            make_log(contest, lines, on=at, **details)
        settings_path().write_text(tomlkit.dumps({"gps": "none"} | (settings or {})))
        self._first_run = not contest
        self.keyer = self._own_keyer = keyer

    def __enter__(self):
        def equipment(settings, events):
            self.gps, named = HandFedReceiver(events), equipment_for(settings, events)
            first, *others = named.radios
            first = replace(first, keyer=self._own_keyer or first.keyer)
            return replace(named, gps=self.gps, radios=(first, *others))

        clock = Clock(lambda: self.now + self.system_error, lambda: self.seconds)
        log = None if self._first_run else self.path
        self.program = RunningApp(Preferences(settings_path(), self.flags), clock, equipment, log, self.size)
        self.session, self.app = self.program.session, self.program.app
        return self

    def __exit__(self, *_):
        self.program.close()

    @property
    def bells(self):
        return self.program.bells

    def restart(self):
        self.__exit__()
        return self.__enter__()

    @property
    def now(self):
        return self.start + timedelta(seconds=self.seconds)

    @property
    def station(self):
        return self.session.station

    def wait(self, seconds):
        self.seconds += seconds

    def type(self, text, burst=False):
        self.program.press(text, burst)
        return self

    def touch(self, text, last=True):
        """On those words, after a pause."""
        self.wait(1)
        self.program.touch(*self.place_of(text, last))
        return self

    def place_of(self, text, last=True):
        self.shows(text)
        screen = self.screen
        places = [(line.index(text), y) for y, line in enumerate(screen.splitlines()) if text in line]
        assert places, screen
        return places[-1 if last else 0]

    def keys(self, text):
        """What those keys put on the air."""
        self.keyer.heard()
        self.type(text)
        return self.keyer.heard()

    def settle(self):
        def settled():
            self.program.update()
            logbook = self.station.logbook
            unsaved = logbook.unsaved_changes() and not logbook.saver.problem
            return not (unsaved or logbook.rescoring or logbook.saving)

        if self.session.has_log:
            until(settled)

    def glance(self):
        """The screen at this moment, without waiting for the disk."""
        return "\n".join(line.rstrip() for line in self.program.lines(self.size))

    @property
    def screen(self):
        self.settle()
        return self.glance()

    def shows(self, text):
        until(lambda: text in " ".join(self.glance().split()) or text in self.glance(), self.glance)
        return True

    @property
    def logged(self):
        """What is in the file."""
        self.settle()
        return stored(self.station.logbook.path)

    def fix(self, lat, lon, times=2, speed=20.0, heading=None, timed=False):
        for _ in range(times):
            self.wait(1)
            self.gps.give(Fix(lat, lon, self.now if timed else None, speed, heading))
            self.program.update()

    def park(self, lat, lon):
        self.fix(lat, lon, times=6, speed=0.0)

    def drive(self, start, end, speed=25.0):
        steps = round(distance_m(*start, *end) / speed)
        for n in range(steps + 1):
            lat, lon = (a + (b - a) * n / steps for a, b in zip(start, end, strict=True))
            self.fix(lat, lon, 1, speed, bearing(*start, *end))
