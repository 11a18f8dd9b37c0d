"""What the commands typed in the call field do."""

from dataclasses import replace

from fieldlog.model.callsign import is_call, split_call
from fieldlog.model.errors import FieldlogError
from fieldlog.station.entry.command_words import Named, Tune, parse
from fieldlog.station.station import Station

HELP = (
    ("14050  146.58", "Tune, in kHz or MHz"),
    ("20M  70CM", "Change band"),
    ("CW  SSB  FM  FT8", "Change mode"),
    ("ROVERQTH TEL", "Set the location by hand"),
    ("COUNTYLINE ELP/TEL", "Send two to four counties"),
    ("GPS", "Hand the location back to the GPS"),
    ("SERIAL 120", "Set the next serial number"),
    ("OPON W0XYZ", "Change operator"),
    ("COLLEGE W4DFU", "Add a registered college (alone: the last call)"),
    ("SAT", "Mark the QSOs that follow as satellite ones, or stop"),
)


def run_command(station: Station, words: list[str]) -> str:
    """It gives the name of a form that has to finish the command, if any."""
    match parse(words, station.rules):
        case Tune() as tune:
            _tune(station, tune)
        case Named("ROVERQTH" | "COUNTYLINE", []):
            return "location"
        case Named("ROVERQTH" | "COUNTYLINE", places):
            codes_only = all(word in station.rules.places.counties for word in places)
            set_location(station, ("/" if codes_only else " ").join(places))
        case Named("OPON", []):
            return "operator"
        case Named("OPON", call):
            set_operator(station, " ".join(call))
        case Named("GPS"):
            follow_gps(station)
        case Named("COLLEGE", calls):
            add_college(station, " ".join(calls))
        case Named("SAT"):
            toggle_satellite(station)
        case Named("SERIAL", number):
            set_serial(station, " ".join(number))
    station.save_state(at_once=True)
    return ""


def _tune(station: Station, tune: Tune) -> None:
    radio = station.radio
    if tune.word and not (tune.band or tune.hz):
        raise FieldlogError(f"{tune.word} is not in an amateur band, in kHz or MHz.")
    station.stop_before_tuning()
    if tune.word and tune.mode:
        radio.set_mode(tune.mode, tune.mode_word)
    if tune.band:
        radio.go_to(tune.band)
    elif tune.hz:
        radio.tune(tune.hz)
        if not tune.mode and radio.follow_band_plan():
            station.notices.say(f"The mode is now {radio.mode}, as is usual there.", "warn")
    if tune.mode:  # also after tuning, since rigs recall each band's last mode
        radio.set_mode(tune.mode, tune.mode_word)


def set_serial(station: Station, text: str) -> None:
    if "serial" not in station.rules.exchange:
        raise FieldlogError("This contest's exchange has no serial number.")
    if not (text.isdecimal() and len(text) < 6 and int(text)):
        raise FieldlogError("Type SERIAL and the next number to send, from 1 to 99999.")
    number, book = int(text), station.book
    book.serials.set(number)
    sent = (int(qso.sent.serial) for qso in book.log.qsos if qso.sent.serial.isdecimal())
    if used := min((serial for serial in sent if serial >= number), default=0):
        station.notices.say(
            f"The next serial number is {number}, though {used} is in the log already.", "warn"
        )
    else:
        station.notices.say(f"The next serial number is {number}.", "good")


def set_location(station: Station, text: str) -> None:
    station.location.set_by_hand(text)
    station.notices.withdraw()
    code = station.location.code
    station.notices.say(
        f"Sending {code} {station.location.name_of(code)}".rstrip() + ", set by hand.", "good"
    )


def follow_gps(station: Station) -> None:
    station.location.follow_gps()
    code = station.location.code
    if station.location.gps_code or not code:
        station.notices.say("The GPS sets the location again.", "good")
    else:
        station.notices.say(f"The GPS has no fix. Sending {code} until it has.", "warn")


def set_operator(station: Station, text: str) -> None:
    call = text.strip().upper()
    if not is_call(call):
        raise FieldlogError(f"{call or 'That'} is not a call sign.")
    wait = minutes_until_relief(station) if call != station.operator else 0
    station.operator = call
    if wait:
        station.notices.say(f"{call} is operating, but must not log a QSO for {wait} min yet.", "bad")
    else:
        station.notices.say(f"{call} is operating.", "good")


def minutes_until_relief(station: Station) -> int:
    """How long until a multi-single station may change the operator who made the last QSO."""
    minutes, qsos = station.rules.operating.operator_change_minutes, station.book.scorer.qsos
    if not minutes or station.book.entry.category != "multi-single" or not qsos:
        return 0
    first = qsos[-1]
    for qso in reversed(qsos):
        if (
            qso.operator != first.operator
            or (station.clock.now() - first.time).total_seconds() > minutes * 60
        ):
            break
        first = qso
    return max(0, -int(((station.clock.now() - first.time).total_seconds() - minutes * 60) // 60))


def add_college(station: Station, text: str) -> None:
    rules, book = station.rules, station.book
    if not (rules.multipliers and rules.multipliers.college_value):
        raise FieldlogError("Colleges are not multipliers in this contest.")
    calls = text.split() or [qso.call for qso in [book.last_qso] if qso]
    if not calls or not all(map(is_call, calls)):
        raise FieldlogError("Type COLLEGE and the college's call.")
    colleges = dict.fromkeys([*book.entry.colleges, *(split_call(call).home for call in calls)])
    book.set_entry(
        replace(book.entry, colleges=tuple(colleges)), f"Added to the colleges: {' '.join(calls)}."
    )


def toggle_satellite(station: Station) -> None:
    if not any(bonus.kind == "satellite" for bonus in station.rules.bonuses):
        raise FieldlogError("Satellite QSOs do not count in this contest.")
    station.satellite = not station.satellite
    station.notices.say(
        f"QSOs are {'now' if station.satellite else 'no longer'} marked as by satellite.", "good"
    )
