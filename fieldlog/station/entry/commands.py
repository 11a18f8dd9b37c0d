"""The operator's commands to the station, typed in the call field or given by a key."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime

from fieldlog.model.callsign import is_call, split_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.satellite import is_satellite_name, satellite_name
from fieldlog.model.wording import span
from fieldlog.station.entry.command_words import Named, Tune, parse
from fieldlog.station.entry.tuner import Tuner
from fieldlog.station.logbook.context import QsoContext
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.relief import minutes_until_relief
from fieldlog.station.notices import Notices
from fieldlog.station.radio.skeds import Skeds
from fieldlog.station.radio.transmitter import Transmitter

HELP = (
    ("14050  146.58", "Tune, in kHz or MHz"),
    ("20M  70CM", "Change band"),
    ("CW  SSB  FM  FT8", "Change mode"),
    ("ROVERQTH TEL", "Set the location by hand"),
    ("COUNTYLINE ELP/TEL", "Send two to four counties"),
    ("GPS", "Hand the location back to the GPS"),
    ("SERIAL 120", "Set the next serial number"),
    ("SKED K0AAA 1930 432", "Keep a sked (the call alone cancels it)"),
    ("HEADING 270", "Say which way the parked car faces"),
    ("SPOTME", "Spot yourself on the cluster"),
    ("OPON W0XYZ", "Change operator"),
    ("COLLEGE W4DFU", "Add a registered college (alone: the last call)"),
    ("SAT SO-50", "Log what follows as by satellite (alone: start or stop)"),
)


class Commands:
    def __init__(
        self,
        logbook: LiveLog,
        context: QsoContext,
        transmitter: Transmitter,
        tuner: Tuner,
        skeds: Skeds,
        notices: Notices,
        now: Callable[[], datetime],
    ) -> None:
        self.tuner, self.skeds = tuner, skeds
        self._logbook, self._rules, self._context = logbook, logbook.rules, context
        self._transmitter, self._notices, self._now = transmitter, notices, now

    def run(self, words: list[str]) -> str:
        """It gives the name of an action that has to finish the command, if any."""
        match parse(words, self._rules):
            case Tune() as tune:
                self.tuner.tune(tune)
            case Named("ROVERQTH" | "COUNTYLINE", []):
                return "location"
            case Named("ROVERQTH" | "COUNTYLINE", places):
                codes_only = all(word in self._rules.places.counties for word in places)
                self.set_location(("/" if codes_only else " ").join(places))
            case Named("OPON", []):
                return "operator"
            case Named("OPON", call):
                self.set_operator(" ".join(call))
            case Named("GPS"):
                self.follow_gps()
            case Named("COLLEGE", calls):
                self._add_college(" ".join(calls))
            case Named("SAT", name):
                self._use_satellite(" ".join(name))
            case Named("SERIAL", number):
                self._set_serial(" ".join(number))
            case Named("HEADING", degrees):
                self._set_heading(" ".join(degrees))
            case Named("SPOTME"):
                return "spot_me"
            case Named("SKED" | "SKEDS", []):
                return "skeds"
            case Named("SKED" | "SKEDS", arguments):
                self._keep_sked(arguments)
        return ""

    def set_location(self, text: str) -> None:
        location = self._context.location
        location.set_by_hand(text)
        self._notices.withdraw()
        sending = f"Sending {location.code} {location.name_of(location.code)}".rstrip()
        self._notices.say(f"{sending}, set by hand.", "good")

    def follow_gps(self) -> None:
        location = self._context.location
        location.follow_gps()
        if location.choices and location.code:
            self._notices.say(f"The GPS says only {location.gps_says}. Sending {location.code}.", "warn")
        elif location.gps_code or not location.code:
            self._notices.say("The GPS sets the location again.", "good")
        else:
            self._notices.say(f"The GPS has no fix. Sending {location.code} until it has.", "warn")

    def undo_crossing(self) -> None:
        self._context.location.undo_change()

    def set_operator(self, text: str) -> None:
        call = text.strip().upper()
        if not is_call(call):
            raise FieldlogError(f"{call or 'That'} is not a call sign.")
        wait = minutes_until_relief(self._logbook, self._now()) if call != self._context.operator else 0
        self._context.operator = call
        if wait:
            self._notices.say(f"{call} is operating, but must not log a QSO for {wait} min yet.", "bad")
        else:
            self._notices.say(f"{call} is operating.", "good")

    def toggle_running(self) -> None:
        run = self._transmitter.run
        run.running = not run.running
        self._notices.say("Running: they call you." if run.running else "Search and pounce: you call them.")

    def use_paper(self, on: bool) -> None:
        if on:
            self._context.begin_paper(self._rules, self._logbook.entry)
        else:
            self._context.end_paper()

    def _set_heading(self, text: str) -> None:
        if not (text.isascii() and text.isdecimal() and len(text) < 4 and int(text) <= 360):
            raise FieldlogError("Type HEADING and the way that the car faces, from 0 to 360 degrees true.")
        self._context.location.set_heading(int(text) % 360)
        self._notices.say(f"The car faces {int(text) % 360}°, until it moves.", "good")

    def _keep_sked(self, words: Sequence[str]) -> None:
        if len(words) == 1:
            gone = self.skeds.cancel(words[0])
            self._notices.say(f"Cancelled: {'; '.join(map(str, gone))}.", "good")
            return
        sked = self.skeds.add(words, self._now())
        wait = sked.time - self._now()
        self._notices.say(f"Sked: {sked}{f', in {span(wait)}' if wait.days >= 0 else ''}.", "good")

    def _set_serial(self, text: str) -> None:
        if "serial" not in self._rules.exchange:
            raise FieldlogError("This contest's exchange has no serial number.")
        if not (text.isdecimal() and len(text) < 6 and int(text)):
            raise FieldlogError("Type SERIAL and the next number to send, from 1 to 99999.")
        number, logbook = int(text), self._logbook
        logbook.set_serial(number)
        sent = (int(qso.sent.serial) for qso in logbook.log.qsos if qso.sent.serial.isdecimal())
        if used := min((serial for serial in sent if serial >= number), default=0):
            self._notices.say(
                f"The next serial number is {number}, though {used} is in the log already.", "warn"
            )
        else:
            self._notices.say(f"The next serial number is {number}.", "good")

    def _add_college(self, text: str) -> None:
        rules, logbook = self._rules, self._logbook
        if not any(each.multipliers and each.multipliers.college_value for each in rules.contests):
            raise FieldlogError("Colleges are not multipliers in this contest.")
        calls = text.split() or [qso.call for qso in [logbook.last_qso] if qso]
        if not calls or not all(map(is_call, calls)):
            raise FieldlogError("Type COLLEGE and the college's call.")
        colleges = dict.fromkeys([*logbook.entry.colleges, *(split_call(call).home for call in calls)])
        logbook.set_entry(
            replace(logbook.entry, colleges=tuple(colleges)), f"Added to the colleges: {' '.join(calls)}."
        )

    def _use_satellite(self, typed: str) -> None:
        if typed == "OFF" or (not typed and self._context.satellite is not None):
            self._context.satellite = None
            self._notices.say("QSOs are no longer marked as by satellite.", "good")
        elif typed and not is_satellite_name(satellite_name(typed)):
            raise FieldlogError("Type SAT and the satellite's name, such as SO-50 or RS-44.")
        elif not self._rules.takes_satellites:
            self._context.satellite = satellite_name(typed)
            self._notices.say(
                "QSOs are now marked as by satellite, and score nothing here. SAT stops.", "warn"
            )
        else:
            name = self._context.satellite = satellite_name(typed)
            which = f" {name}." if name else ". LoTW needs its name: type it as SAT SO-50."
            self._notices.say(f"QSOs are now marked as by satellite{which}", "good")
