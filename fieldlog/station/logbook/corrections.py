"""Putting logged QSOs right. Each change is one step that can be undone."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from fieldlog.formats.dates import parse_moment
from fieldlog.model.adif_modes import ExactMode, exact_mode
from fieldlog.model.band import KHZ, band_at, band_or_frequency
from fieldlog.model.errors import FieldError, FieldlogError
from fieldlog.model.mode import Mode
from fieldlog.model.qso import RELAYS, Exchange, Qso
from fieldlog.model.satellite import satellite_name
from fieldlog.model.text import code, counted
from fieldlog.scoring.exchange import read_exchange
from fieldlog.scoring.rules import Rules
from fieldlog.station.logbook.live_log import LiveLog
from fieldlog.station.logbook.stamps import Stamps

_SECONDS = {"d": 86400, "h": 3600, "m": 60, "s": 1}


def editable(qso: Qso, rules: Rules) -> dict[str, str]:
    """A QSO as text, by the names that `edited` takes."""
    return {
        "call": qso.call,
        **{part: qso.received.get(part) for part in rules.exchange},
        **{f"sent_{part}": qso.sent.get(part) for part in rules.exchange},
        "time": "" if qso.fault else f"{qso.time:%Y-%m-%d %H:%M:%S}",  # an unread line has only its place
        "frequency": f"{qso.hz / KHZ:.3f}".rstrip("0").rstrip(".") if qso.hz else qso.band,
        "mode": "" if qso.fault else qso.mode_name,
        "operator": qso.operator,
        "satellite": "yes" if qso.satellite else "no",
        "satellite_name": qso.satellite_name,
        "relayed": "yes" if qso.propagation in RELAYS else "no",
        "claimed": "no" if qso.excluded else "yes",
        "note": qso.note,
    }


def edited(qso: Qso, rules: Rules, my_call: str, said: Mapping[str, str]) -> Qso:
    was = editable(qso, rules)
    text = was | {key: value.strip() for key, value in said.items()}
    if text == was:
        return qso
    call = code(text["call"]).replace(" ", "")
    if not call:
        raise FieldError("call", "A QSO needs a call; Ctrl+D deletes it.")
    time, as_it_was = parse_moment(text["time"], qso.time.date()), (qso.mode, qso.adif_mode, qso.adif_submode)
    mode = ExactMode(*as_it_was) if text["mode"] == qso.mode_name else exact_mode(text["mode"])
    if not time:
        raise FieldError("time", "Write the time in UTC, as 2026-09-12 14:05 or 1405.")
    if not mode:
        raise FieldError("mode", "Choose a mode, such as CW, SSB, FM, RTTY or FT8.")
    retuned = qso.fault or text["frequency"] != was["frequency"]
    band, hz = _band(text["frequency"], rules) if retuned else (qso.band, qso.hz)
    if relocated := text.get("sent_location") != was.get("sent_location"):
        text["sent_location"], problem = rules.places.own_location(my_call, code(text["sent_location"]))
        if problem:
            raise FieldError("sent_location", f"Not changed: {problem}.")

    named = text["satellite_name"] and text["satellite_name"] != was["satellite_name"]
    satellite = bool(named) or text["satellite"] == "yes"
    is_stale = qso.propagation == "SAT" or (qso.propagation in RELAYS and text["relayed"] == "no")

    def part(key: str, name: str) -> str:
        if text[key] == was[key] or key == "sent_location":
            return text[key]
        words = (text[key].upper() if name == "name" else code(text[key])).split()
        read = read_exchange([name], rules.places, call, words, typed=True)
        return "-".join(words) if read.left_over else read.exchange.get(name)

    return replace(
        qso,
        time=time,
        time_source=qso.time_source if time == qso.time else "typed",
        band=band,
        hz=hz,
        mode=mode.mode,
        adif_mode=mode.adif_mode,
        adif_submode=mode.adif_submode,
        fips=rules.places.fips_of(text["sent_location"]) if relocated else qso.fips,
        call=call,
        received=Exchange(**{name: part(name, name) for name in rules.exchange}),
        sent=Exchange(**{name: part(f"sent_{name}", name) for name in rules.exchange}),
        operator=code(text["operator"]),
        satellite=satellite,
        satellite_name=satellite_name(text["satellite_name"]) if satellite else "",
        propagation="" if is_stale and not (satellite and qso.satellite) else qso.propagation,
        excluded=text["claimed"] == "no",
        why_excluded=qso.why_excluded if text["claimed"] == "no" else "",
        note=text["note"],
        fault="",
    )


def parse_shift(text: str) -> timedelta:
    """`+11d`, `-1h 30m`."""
    text = text.lower().replace(" ", "")
    if text and not re.fullmatch("[-+]?(?:[0-9]{1,4}[dhms])+", text):
        raise FieldError("shift", "Write the shift as +11d, -6h or +1h30m.")
    seconds = sum(int(number) * _SECONDS[unit] for number, unit in re.findall("([0-9]+)([dhms])", text))
    return timedelta(seconds=-seconds if text.startswith("-") else seconds)


def move(
    logbook: LiveLog,
    qsos: Sequence[Qso],
    location: str = "",
    shift: timedelta = timedelta(),
    mode: Mode | None = None,
    frequency: str = "",
) -> None:
    """Give a run of QSOs another sent location, other times, another mode or another band."""
    sent, problem = logbook.rules.places.own_location(logbook.entry.call, code(location))
    if problem:
        raise FieldError("location", f"Nothing was moved: {problem}.")
    band, hz = _band(frequency, logbook.rules) if frequency.strip() else ("", 0)
    if not (sent or shift or mode or band):
        raise FieldlogError("Nothing was changed: give a location, a shift, a band or a mode.")
    moved = [
        replace(
            qso,
            sent=replace(_reported_in(qso.sent, qso.mode, mode), location=sent or qso.sent.location),
            received=_reported_in(qso.received, qso.mode, mode),
            time=qso.time + shift,
            band=band or qso.band,
            hz=hz or (qso.hz if band in ("", qso.band) else 0),
            mode=mode or qso.mode,
            adif_mode=qso.adif_mode if mode in (None, qso.mode) else "",
            adif_submode=qso.adif_submode if mode in (None, qso.mode) else "",
            fips=logbook.rules.places.fips_of(sent) if sent else qso.fips,
            time_source="typed" if shift else qso.time_source,
        )
        for qso in logbook.as_they_stand(qsos)
    ]
    if not moved:
        raise FieldlogError("Nothing was changed: those QSOs have been deleted.")
    changes = (
        sent and f"to {sent}",
        "in time" if shift else "",
        band and f"to {band}",
        mode and f"to {mode}",
    )
    logbook.change(f"Moved {counted(len(moved), 'QSO')} {' and '.join(filter(None, changes))}", moved)


def _reported_in(exchange: Exchange, was: Mode, mode: Mode | None) -> Exchange:
    """A report that was only the usual one for the wrong mode becomes the right mode's."""
    return replace(exchange, rst=mode.report) if mode and exchange.rst == was.report else exchange


def _band(text: str, rules: Rules) -> tuple[str, int]:
    """Its name, and the frequency if one was given."""
    band, hz = band_or_frequency(text.strip(), rules.is_vhf)
    if not (found := band or band_at(hz or 0)):
        raise FieldError("frequency", "Write a frequency or a band, as 14050, 146.58 or 20m.")
    return found.name, hz or 0


def give_location(logbook: LiveLog, qsos: Sequence[Qso], location: str) -> None:
    """To those of them that still have none."""
    move(logbook, [qso for qso in logbook.as_they_stand(qsos) if not qso.sent.location], location)


def restamp(logbook: LiveLog, stamps: Stamps) -> None:
    if right := [replace(qso, time=time, time_source="gps") for qso, time in stamps.wrong()]:
        logbook.change(f"Gave {counted(len(right), 'QSO')} GPS time", right)


def last_qso(logbook: LiveLog) -> Qso:
    if qso := logbook.last_qso:
        return qso
    if logbook.score.rows:
        raise FieldlogError("This position has logged no QSO yet; Ctrl+F finds the others'.")
    raise FieldlogError("There is no QSO in the log yet.")


def delete(logbook: LiveLog, *qsos: Qso) -> None:
    what = qsos[0].call if len(qsos) == 1 and qsos[0].call else counted(len(qsos), "QSO")
    logbook.change(f"Deleted {what}", delete=logbook.as_they_stand(qsos))
