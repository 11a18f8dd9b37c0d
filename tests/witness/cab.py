"""The inside of the car: the keys, the screen, the loudspeaker, the ignition and the media."""

import re
from collections import Counter
from datetime import timedelta
from pathlib import Path

import tomlkit

from fieldlog.formats.loading import load
from tests.support.logs import make_log, utc
from tests.witness.program import LOG, Program
from tests.witness.scene import VHF_BANDS, Car
from tests.witness.verdict import BrokenPromiseError, Logged

SOUND = {"disk": "ok", "stick": "ok", "elsewhere": "ok"}
_ROW = re.compile(r"(?m)^ +\d+  (\d{4}) +\S+ \w+ +(\w+) (.*)")


class Cab:
    def __init__(self, contest, chance, folder, old_fault):
        self.contest, self.car, self.counts = contest, Car(contest, chance), Counter()
        self.has_cat, self._has_stick = chance.random() < 0.5, chance.random() < 0.5
        self.band, self.phone = next(iter(contest.bands)), False
        self.media, self.story, self.unconfirmed = self._with_stick(SOUND), [], []
        self.serial_on_screen = ""  # as the last key that might send it was pressed
        self._chance, self._folder, self._old_fault = chance, Path(folder), old_fault
        self._start = utc(contest.start)
        self._furnish()
        self._switch_on(self._dial if self.has_cat else None)

    @property
    def now(self):
        return self.car.seconds

    @property
    def hz(self):
        return self.contest.bands[self.band][self.phone]

    @property
    def writable(self):
        return "ok" in self.media.values()

    @property
    def keeps_the_line(self):
        """Whether the QSO in hand can be saved. The mirror does not take it."""
        return self.media["disk"] == "ok" or (
            self.media["disk"] != "slow" and self.media["elsewhere"] == "ok"
        )

    def press(self, keys, burst=False):
        """What they put on the air."""
        if self.phone and "serial" in self.contest.parts and re.search("\n|<f2>|<insert>", keys):
            self.serial_on_screen = self.to_send()["serial"]
        heard = self._program.press(keys, burst)
        self.story.append(f"{self.now} {keys!r} -> {heard!r}")
        return heard

    def expect(self, keys, pattern, burst=False):
        if not re.fullmatch(pattern, heard := self.press(keys, burst)):
            raise BrokenPromiseError(3, f"{keys!r} keyed {heard!r}, and not what it asks for: {pattern!r}")
        return heard

    def type(self, keys, burst=False):
        """Keys that do not ask for anything to be sent."""
        self.expect(keys, "", burst)

    def does(self, mistake, likelihood):
        done = self._chance.random() < likelihood
        self.counts[mistake] += done
        return done

    def wait(self, least, most=0):
        reports = [self.car.second() for _ in range(self._chance.randint(least, max(least, most)))]
        if heard := self._program.drive(reports):
            raise BrokenPromiseError(3, f"{heard} was keyed with no key pressed")

    def screen(self):
        return self._program.glance()

    def to_send(self):
        words = re.search(r"Send: ([\w ]+)", self.screen())[1].split()
        return {"location": words[-1]} | ({"serial": words[0]} if "serial" in self.contest.parts else {})

    def filled_in(self):
        labels, line = {"serial": "Nr", "name": "Name", "location": "(?:QTH|Grid)"}, self.screen()
        return {part: re.search(rf"{labels[part]} \[(\w*)", line)[1] for part in self.contest.parts}

    def turn_dial(self, band, phone):
        self.band, self.phone = band, phone
        self.story.append(f"{self.now} dial {self.hz}")
        if self.has_cat:
            self._program.turn_dial(*self._dial)

    def type_frequency(self, band, phone):
        self.band, self.phone = band, phone
        self.counts["frequencies typed"] += 1
        self.type(f"{self.hz // 1000} {'SSB' if phone else 'CW'}\n")
        if self.has_cat and self.dial != self._dial:
            raise BrokenPromiseError(2, f"The rig was told {self._dial}, and is on {self.dial}")

    @property
    def dial(self):
        return self._program.dial()

    def settle(self):
        """The operator waits for the rows to show."""
        self._program.settle()
        if self.media["disk"] != "slow" and self.writable and self.unconfirmed:
            self._note_shown()
            if self.unconfirmed:
                raise BrokenPromiseError(1, f"{self.unconfirmed[-1]} is not shown:\n{self.screen()}")

    def change_media(self, **states):
        self.settle()
        self.media = self._with_stick(SOUND | states)
        self.story.append(f"{self.now} {self.media}")
        self.counts["disk faults"] += self.media["disk"] != "ok"
        self._program.set_media(self.media)
        self.settle()

    def cut_the_power(self):
        """At once, whatever is being written."""
        self._note_shown()
        dial = self.dial
        self._program.kill()
        self.story.append(f"{self.now} killed")
        self.counts["kills"] += 1
        for contact in self.unconfirmed:
            contact.may_be_lost = contact.may_be_flagged = True
        self.unconfirmed = []
        for _ in range(self._chance.randint(5, 40)):
            self.car.second()
        if self.media["disk"] in ("slow", "hung"):
            self.media = self.media | {"disk": "ok"}
        self._switch_on(dial)

    def park_for_good(self):
        """The log, once the media are mended and the program has been run once more."""
        self.change_media()
        self.cut_the_power()
        self.counts["kills"] -= 1
        assert self._program.quit() == []
        assert not (errors := self._folder / "home/errors.txt").exists(), errors.read_text()
        scorer = load(self._folder / LOG, None, print).scorer()
        return [self._logged(row) for row in scorer.rows]

    def switch_off(self):
        self._program.kill()

    def _logged(self, row):
        qso, parts = row.qso, self.contest.parts
        return Logged(
            qso.call,
            round((qso.time - self._start).total_seconds()),
            {part: qso.received.get(part) for part in parts},
            {"band": qso.band} | {part: qso.sent.get(part) for part in parts if part != "name"},
            bool(qso.note or (row.reason and not row.dupe)),
        )

    def _note_shown(self):
        """A row that is on the screen vouches for those before it."""
        rows = _ROW.findall(self.screen())
        for at in reversed(range(len(self.unconfirmed))):
            contact = self.unconfirmed[at]
            minutes = {
                self._minute(second) for second in (*range(contact.began, contact.ended, 59), contact.ended)
            }
            remarks = [rest for time, call, rest in rows if call == contact.call and time in minutes]
            if remarks and (self.writable or "NOT SAVED" not in remarks[-1]):
                for each in self.unconfirmed[: at + 1]:
                    each.shown = True
                del self.unconfirmed[: at + 1]
                return

    def _minute(self, second):
        return f"{self._start + timedelta(seconds=second):%H%M}"

    @property
    def _dial(self):
        return self.hz, "CW" if not self.phone else "LSB" if self.hz < 10**7 else "USB"

    def _with_stick(self, media):
        return media if self._has_stick else media | {"stick": "absent"}

    def _switch_on(self, dial):
        self._program = Program(str(self._folder), self._start, self.now, dial, self.media, self._old_fault)
        self._program.settle()

    def _furnish(self):
        folder, contest = self._folder, self.contest
        (folder / "home/voice").mkdir(parents=True)
        (folder / "stick").mkdir()
        for name in (*(f"F{n}" for n in (1, 2, 3, 4, 6, 7, 8, 12)), *contest.sides):
            (folder / f"home/voice/{name}.wav").touch()
        settings = {"gps": "none", "speech": False, "mirror": "stick" if self._has_stick else ""}
        (folder / "home/MASTER.SCP").write_text("K1AAA\n")
        (folder / "home/settings.toml").write_text(tomlkit.dumps(settings))
        details = {"station": contest.station, "location": self.car.location, "category": "multi-single"}
        details |= {"bands": tuple(VHF_BANDS)} if contest.station == "rover" else {}
        make_log(contest.rules, [], folder / LOG, start=self._start, **details)
