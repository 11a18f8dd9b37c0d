"""One line or record of a file, as a QSO."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from fieldlog.formats import dates
from fieldlog.formats.cabrillo_reader import sort_words
from fieldlog.formats.raw import RawQso, Remark, UnreadableError
from fieldlog.formats.written_exchange import read_side
from fieldlog.formats.written_tuning import read_tuning
from fieldlog.geo.grid import is_grid
from fieldlog.model.adif_modes import ExactMode, exact_mode, mode_from_a_program
from fieldlog.model.mode import Mode
from fieldlog.model.qso import HEARD_ONLY, INCOMPLETE, RELAYS, UNCONFIRMED, Qso
from fieldlog.model.satellite import is_satellite_name, satellite_name
from fieldlog.model.text import code, letters
from fieldlog.scoring.ft8_exchange import ft8_rules
from fieldlog.scoring.rules import Rules

_LONGEST_QSO = timedelta(hours=12)
_NO = frozenset({"", "N", "NO", "0", "FALSE", "-"})
_YES = frozenset({"Y", "YES", "1", "TRUE", "X", "SAT"})


@dataclass(frozen=True, slots=True)
class LineReader:
    """It holds what is true of the whole file."""

    rules: Rules
    call: str  # of the entry
    kind: str
    is_our_own: bool
    date_order: str
    fm_only: bool

    def qso(self, line: RawQso, key: str, origin: str, remarks: list[Remark]) -> Qso:
        if line.fault:
            raise UnreadableError(line.fault)
        rules = self.rules
        fields = line.fields | (sort_words(rules, line.words) if line.words else {})
        call = code(fields.get("call", "")).replace(" ", "")
        if not call:
            raise UnreadableError("it has no call for the other station")
        time, seconds = self._times(fields, remarks)
        band, hz = read_tuning(fields, rules.is_vhf, "kHz" if self.kind == "Cabrillo" else "", remarks)
        exact = self._mode(fields, remarks)
        mode = exact.mode
        sent = read_side(fields, "sent", rules, self.call, mode, remarks)
        received = read_side(fields, "received", rules, call, mode, remarks)
        has_a_grid = rules.places.stands_in(received.location)
        if exact == ExactMode(Mode.DIGI) and has_a_grid and not ft8_rules(rules, mode):
            mode = Mode.FT8  # which Cabrillo has no word for
            remarks.append(("a data mode with a grid for its exchange was taken for FT8", ""))
        if (
            "rst" in rules.exchange and not line.words and not sent.rst
        ):  # few write down the 599 that they send
            sent = replace(sent, rst=mode.report)
            remarks.append(("the report that was sent is not given, so the usual one was taken", sent.rst))
        # A logbook has no field for a DX station's "DX".
        is_logbook = self.kind == "ADIF" and not self.is_our_own and "received" not in fields
        lacks_location = is_logbook and rules.places.in_exchange and not received.location
        if lacks_location and (usual := rules.places.usual_dx_location(call)):
            received = replace(received, location=usual)
            remarks.append(("a DX station's location is not given, so it was taken from the call", call))
        grid = code(fields.get("sent_grid", ""))
        qso = Qso(
            *(time, band, hz, mode, call, sent, received, key),
            time_source="file",
            lat=_angle(fields.get("lat", ""), 90),
            lon=_angle(fields.get("lon", ""), 180),
            operator=code(fields.get("operator", "")),
            note=fields.get("note", ""),
            origin=origin,
            grid=grid if is_grid(grid) else "",
            seconds_after=seconds,
            adif_mode=exact.adif_mode,
            adif_submode=exact.adif_submode,
        )
        return _with_standing(_with_path(qso, fields, remarks), fields, remarks)

    def _mode(self, fields: dict[str, str], remarks: list[Remark]) -> ExactMode:
        written, submode, modes = (
            code(fields.get("mode", "")),
            code(fields.get("submode", "")),
            self.rules.modes,
        )
        if self.fm_only and written == "PH":
            return ExactMode(Mode.FM)
        if submode or (written and (self.kind == "ADIF" or self.is_our_own)):
            exact = mode_from_a_program(written, submode)
            if exact.doubt:
                remarks.append((exact.doubt, f"{written} {submode}".strip()))
            return exact
        if not written and len(modes) == 1:
            remarks.append(("no mode is given, so the contest's only one was taken", min(modes)))
            return ExactMode(min(modes))
        if named := exact_mode(written.rstrip(".")):
            return named
        raise UnreadableError(f"{written} is not a mode" if written else "it has no mode")

    def _times(self, fields: dict[str, str], remarks: list[Remark]) -> tuple[datetime, int]:
        """When it began, and how many seconds it lasted if the file says."""
        date, ended = fields.get("date", ""), None
        if "time_off" in fields:
            with suppress(UnreadableError):
                ended = self._moment(fields.get("date_off") or date, fields["time_off"])
        try:
            began = self._moment(date, fields.get("time", "")) + timedelta(
                days=int(fields.get("days_later", 0))
            )
        except UnreadableError:
            if not ended:
                raise
            remarks.append(("the time that it began is missing or not valid, so its end was taken", ""))
            return ended, 0
        lasted = (ended - began) % timedelta(days=1) if ended else timedelta()
        return began, round(lasted.total_seconds()) if lasted < _LONGEST_QSO else 0

    def _moment(self, date: str, time: str) -> datetime:
        written, clock = dates.split_date(date or time)
        if date and time:
            clock = dates.split_date(time)[1] or time if " " in time or "T" in time else time
        day, since_midnight = dates.readings(written).get(self.date_order), dates.time_of_day(clock)
        if not day:
            raise UnreadableError(f"{written} is not a date" if date else "it has no date")
        if since_midnight is None:
            raise UnreadableError(f"{clock} is not a time" if clock else "it has no time")
        return dates.moment(day, since_midnight)


def _with_path(qso: Qso, fields: dict[str, str], remarks: list[Remark]) -> Qso:
    path, marked = letters(fields.get("propagation", ""))[:20], code(fields.get("satellite", ""))
    name = fields.get("satellite_name", "") or ("" if marked in _YES else marked)
    if not (path or name or marked):
        return qso
    name = satellite_name(name) if code(name) not in _NO else ""
    is_named = is_satellite_name(name)
    if is_named and path not in ("", "SAT"):
        remarks.append(
            ("a satellite is named beside another kind of path, which was taken", f"{name}, {path}")
        )
    by_satellite = path == "SAT" or marked not in _NO or (is_named and not path)
    if path in RELAYS:
        remarks.append((f"made through {RELAYS[path]}", ""))
    return replace(qso, satellite=by_satellite, satellite_name=name if by_satellite else "", propagation=path)


def _with_standing(qso: Qso, fields: dict[str, str], remarks: list[Remark]) -> Qso:
    complete = code(fields.get("complete", ""))
    marks = {
        HEARD_ONLY: code(fields.get("heard_only", "")) not in _NO,
        INCOMPLETE: complete in ("N", "NO", "NIL"),
        "by the logger that it came from": "unclaimed" in fields,
    }
    if why := next(filter(marks.get, marks), ""):
        remarks.append((f"kept, but not claimed ({why})", ""))
        return replace(qso, excluded=True, why_excluded=why)
    if complete == "?" and not qso.is_flagged:
        qso = replace(qso, note=f"{UNCONFIRMED}was it complete? {qso.note}".strip())
    return qso if code(fields.get("excluded", "")) in _NO else replace(qso, excluded=True)


def _angle(text: str, most: int) -> float | None:
    if not re.fullmatch(r"-?[0-9]{1,3}(?:[.,][0-9]{1,20})?", text):
        return None
    return angle if abs(angle := float(text.replace(",", "."))) <= most else None
