"""Words typed in the call field that are not a call, as in N1MM+."""

import re
from dataclasses import replace

from fieldlog.model.band import band_named, parse_frequency
from fieldlog.model.callsign import is_call, split_call
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import mode_named
from fieldlog.station.station import Station

HELP = (
    ("14050  146.58", "Tune, in kHz or MHz"),
    ("20M  70CM", "Change band"),
    ("CW  SSB  FM  FT8", "Change mode"),
    ("ROVERQTH TEL", "Set the location by hand"),
    ("COUNTYLINE ELP/TEL", "Send two to four counties"),
    ("GPS", "Hand the location back to the GPS"),
    ("OPON W0XYZ", "Change operator"),
    ("COLLEGE W4DFU", "Add a registered college (alone: the last call)"),
    ("SAT", "Mark the QSOs that follow as satellite ones, or stop"),
)


def obey(station: Station, words: list[str]) -> str | None:
    """None if the words are not a command. Otherwise the name of a form that has to finish it, if any."""
    command, rest = words[0], " ".join(words[1:])
    if command in ("ROVERQTH", "COUNTYLINE"):
        if not rest:
            return "location"
        codes_only = all(word in station.rules.places.counties for word in words[1:])
        set_location(station, "/".join(words[1:]) if codes_only else rest)
    elif command == "OPON":
        if not rest:
            return "operator"
        set_operator(station, rest)
    elif command == "GPS":
        follow_gps(station)
    elif command == "COLLEGE":
        add_college(station, rest)
    elif command == "SAT":
        toggle_satellite(station)
    elif not _tune(station, words):
        return None
    station.save_state(at_once=True)
    return ""


def _tune(station: Station, words: list[str]) -> bool:
    """A frequency or band, a mode, or one of each."""
    modes = [(mode, word) for word in words if (mode := mode_named(word))]
    others = [word for word in words if not mode_named(word)]
    if len(modes) > 1 or len(others) > 1:
        return False
    for word in others:
        in_metres = band_named(f"{word}m") if word.isdigit() else None
        hz = parse_frequency(word, vhf=station.rules.places.grids)
        band = in_metres or (None if hz and not band_named(word) else band_named(word))
        if not band and not hz:
            if re.fullmatch("[0-9.,]+", word):
                raise FieldlogError(f"{word} is not in an amateur band, in kHz or MHz.")
            return False
        for mode, typed in modes:
            station.radio.set_mode(mode, typed)
        if band:
            station.radio.go_to(band)
        elif hz:
            station.radio.tune(hz)
            if not modes and station.radio.follow_band_plan():
                station.notices.say(f"The mode is now {station.radio.mode}, as is usual there.", "warn")
    for mode, typed in modes:  # again after tuning, since rigs recall each band's last mode
        station.radio.set_mode(mode, typed)
    return True


def set_location(station: Station, text: str) -> None:
    station.location.set_by_hand(text)
    station.notices.withdraw()
    code = station.location.code
    station.notices.say(
        f"Sending {code} {station.location.name_of(code)}".rstrip() + ", set by hand.", "good"
    )


def follow_gps(station: Station) -> None:
    station.location.follow_gps()
    station.notices.say(
        "The GPS sets the location again." + " It has no fix yet." * (not station.sighting), "good"
    )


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
