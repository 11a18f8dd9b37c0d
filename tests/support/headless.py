"""The whole program but the terminal: keys go in, and lines of text come out."""

import re
from dataclasses import replace
from datetime import timedelta
from pathlib import Path

import tomlkit

from fieldlog.devices.gps.receiver import Receiver
from fieldlog.devices.keyers.morse import CwQueue
from fieldlog.geo.earth import bearing, distance_m
from fieldlog.model.fix import Fix
from fieldlog.settings.preferences import Preferences, settings_path
from fieldlog.station.equipment import equipment_for
from fieldlog.station.location.clock import Clock
from fieldlog.tui.lines import fit
from fieldlog.tui.overlay import Key
from fieldlog.tui.session import Session
from tests.support.logs import STARTS, make_log, stored, utc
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

    def stop(self):
        pass

    def heard(self):
        """Since it was last asked."""
        heard, self._heard = self._heard, []
        return " ".join(heard)


class Headless:
    def __init__(self, contest="coqp-2015", lines=(), settings=None, at=None, keyer=None, **details):
        """With no contest it shows the set-up screen. Its clock moves only with `wait`."""
        self.path, self.size, self.bells = Path("test.fieldlog"), (80, 24), 0
        self.seconds, self.system_error = 0.0, timedelta()
        self.start = utc(at or STARTS.get(contest, "2026-09-12 14:00")) + timedelta(minutes=len(lines))
        if contest and not self.path.exists():
            make_log(contest, lines, on=at, **details)
        settings_path().write_text(tomlkit.dumps({"gps": "none"} | (settings or {})))
        self._first_run = not contest
        self.keyer = self._own_keyer = keyer

    def __enter__(self):
        def start(station):
            self.gps = HandFedReceiver()
            equipment = equipment_for(station.preferences.current)
            station.start(replace(equipment, gps=self.gps, keyer=self._own_keyer or equipment.keyer))

        clock = Clock(lambda: self.now + self.system_error, lambda: self.seconds)
        self.session = Session(Preferences(settings_path()), start, clock)
        if not self._first_run:
            self.session.open_log(self.path)
        self.session.begin()
        return self

    def __exit__(self, *_):
        self.session.close()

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
        """A newline is Enter, and <ctrl+w> is a key by name. In a burst, nothing comes between keys."""
        for name, character in re.findall(r"<([a-z+0-9]{2,})>|(.)", text, re.DOTALL):
            named = {"\n": "enter", "\t": "tab", " ": "space", "?": "question_mark"}.get(character, character)
            self.session.press(Key(name or named, character * character.isprintable()))
            if not burst:
                self._update()
        return self

    def keys(self, text):
        """What those keys put on the air."""
        self.keyer.heard()
        self.type(text)
        return self.keyer.heard()

    def _update(self):
        self.session.update()
        self.session.work()
        self.bells += self.session.take_bell()

    def settle(self):
        def settled():
            self._update()
            book = self.station.book
            unsaved = book.unsaved_changes() and not book.saver.problem
            return not (unsaved or book.rescoring or book.saving)

        if self.session.has_log:
            until(settled)

    def glance(self):
        """The screen at this moment, without waiting for the disk."""
        self._update()
        return "\n".join(
            "".join(text for text, _ in fit(line, self.size[0])).rstrip()
            for line in self.session.frame(*self.size)
        )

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
        return stored(self.station.book.path)

    def fix(self, lat, lon, times=2, speed=20.0, heading=None, timed=False):
        for _ in range(times):
            self.wait(1)
            self.gps.give(Fix(lat, lon, self.now if timed else None, speed, heading))
            self._update()

    def park(self, lat, lon):
        self.fix(lat, lon, times=6, speed=0.0)

    def drive(self, start, end, speed=25.0):
        steps = round(distance_m(*start, *end) / speed)
        for n in range(steps + 1):
            lat, lon = (a + (b - a) * n / steps for a, b in zip(start, end, strict=True))
            self.fix(lat, lon, 1, speed, bearing(*start, *end))
