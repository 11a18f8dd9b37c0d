"""What a reader found, as QSOs in one contest."""

import hashlib
import re
from collections import Counter
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import PurePath

from fieldlog.formats import dates
from fieldlog.formats.cabrillo_reader import sort_words
from fieldlog.formats.header import EDITION_TAG
from fieldlog.formats.header_reader import entry_from_tags, sites_from_tags
from fieldlog.formats.raw import RawLog, RawQso
from fieldlog.geo.grid import is_grid
from fieldlog.model.band import KHZ, band_at, band_named, parse_frequency
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import Mode, mode_named
from fieldlog.model.qso import Exchange, Qso
from fieldlog.model.text import code, letters
from fieldlog.scoring.exchange import read_exchange, standard_location
from fieldlog.scoring.ft8_exchange import from_field_day, ft8_rules, with_own_locations
from fieldlog.scoring.period import Calendar
from fieldlog.scoring.rules import Rules

_LONGEST_NOTE = 4000
_NO_TIME = datetime(1970, 1, 1, tzinfo=UTC)
_THOUSANDS = re.compile(r"(?<=[0-9])[ ',.](?=[0-9]{3}$)")
_NO_VALUE = frozenset({"-", "--", "?", "N/A", "#N/A", "NULL"})


class _UnreadableError(Exception):
    pass


def year_of(raw: RawLog) -> int | None:
    years = Counter(
        day.year
        for qso in raw.qsos[:500]
        for day in dates.readings(
            dates.split_date(qso.fields.get("date") or qso.fields.get("time", ""))[0]
        ).values()
    )
    return years.most_common(1)[0][0] if years else None


def entry_of(raw: RawLog, rules: Rules) -> ContestEntry:
    first_call = next((qso.words[0] for qso in raw.qsos if qso.words), "")
    from_columns = {
        "CALLSIGN": raw.field("my_call") or first_call,
        "CATEGORY-STATION": raw.field("my_station"),
        "CATEGORY-POWER": raw.field("my_power"),
    }
    tags = raw.tags | {tag: [value] for tag, value in from_columns.items() if value and not raw.tag(tag)}
    return entry_from_tags(tags, rules)


def qsos_of(raw: RawLog, rules: Rules, entry: ContestEntry) -> list[Qso]:
    """One for each line, in the file's order. A line that cannot be read is kept, with its fault."""
    order = _date_order(raw, rules, entry)
    fm_only = code(raw.tag("CATEGORY-MODE")) == "FM"
    name = PurePath(raw.name).name
    from_logbook = raw.kind == "ADIF" and not _is_our_own(raw)  # which has no field for a DX station's "DX"
    qsos: list[Qso] = []
    # One file gives the same ids everywhere, so two positions that each import it do not double its QSOs.
    file_id = hashlib.sha256(ascii([line.text for line in raw.qsos]).encode()).hexdigest()[:18]
    for number, line in enumerate(raw.qsos):
        origin, key = f"{name} line {line.line}", f"{file_id}{number:06x}"
        try:
            qsos.append(_qso(from_logbook, line, rules, entry, order, fm_only, origin, key))
        except _UnreadableError as error:
            when, blank = qsos[-1].time if qsos else _NO_TIME, Exchange()
            text, fault = line.text[:_LONGEST_NOTE], str(error)[:_LONGEST_NOTE]
            qsos.append(
                Qso(when, "", 0, Mode.CW, "", blank, blank, key, note=text, origin=origin, fault=fault)
            )
    qsos = _with_counties_for_grids(qsos, raw, rules, entry) if rules.geography.takes_grids else qsos
    if _leaves_out_own_location(raw, rules, qsos):
        return [q if q.fault else replace(q, sent=replace(q.sent, location=entry.location)) for q in qsos]
    return qsos if _is_our_own(raw) else with_own_locations(rules, qsos, [], entry.location)


def _with_counties_for_grids(qsos: list[Qso], raw: RawLog, rules: Rules, entry: ContestEntry) -> list[Qso]:
    """An FT8 line has the grid that was sent. Its county is in our header, or else in the lines before."""
    stands_in, sites = rules.places.stands_in, sites_from_tags(raw.tags)
    named = (qso.sent.location for qso in qsos if qso.sent.location and not stands_in(qso.sent.location))
    here, placed = next(named, entry.location), []
    for qso in qsos:
        if stands_in(grid := qso.sent.location):
            here = sites.get(f"{qso.time:%Y-%m-%d %H%M} {qso.call}", here)
            qso = replace(qso, sent=replace(qso.sent, location=here), grid=grid)
        here = qso.sent.location or here
        placed.append(qso)
    return placed


def _leaves_out_own_location(raw: RawLog, rules: Rules, qsos: list[Qso]) -> bool:
    """Where the lines have a place for it, a gap is a fact about that QSO, and the header cannot fill it."""
    in_line = any((column.side, column.part) == ("sent", "location") for column in rules.columns)
    has_column = in_line if raw.kind == "Cabrillo" else _is_our_own(raw)
    return not has_column and not any(qso.sent.location for qso in qsos)


def _is_our_own(raw: RawLog) -> bool:
    """Our exports leave blank only what is unknown."""
    return bool(raw.tag(EDITION_TAG) or raw.field("my_station"))


def _date_order(raw: RawLog, rules: Rules, entry: ContestEntry) -> str:
    """Whether 9/5/2015 is in September: told by the file's other dates, or else by the contest's."""
    lines = {dates.split_date(_written_date(qso))[0]: qso for qso in reversed(raw.qsos)}
    meanings = {
        text: found
        for text in lines
        if len(set((found := dates.readings(text)).values())) != 1 or len(found) == 1
    }
    only = Counter(next(iter(found)) for found in meanings.values() if len(found) == 1)
    doubtful = [text for text, found in meanings.items() if len(found) == 2]
    if len(only) == 1 or not doubtful:
        return only.most_common(1)[0][0] if only else "month first"
    calendar = Calendar(rules.period.starting(entry.start))
    fitting = {
        order
        for text in doubtful
        for order, day in meanings[text].items()
        for hour in range(24)
        if calendar.running_at(datetime(day.year, day.month, day.day, hour, tzinfo=UTC))
    }
    if len(fitting) == 1:
        return fitting.pop()
    raise FieldlogError(
        f"{raw.name} line {lines[doubtful[-1]].line}: {doubtful[-1]} could be month first or day first; "
        "write the dates as YYYY-MM-DD."
    )


def _written_date(qso: RawQso) -> str:
    return qso.fields.get("date") or qso.fields.get("time", "")


def _qso(
    from_logbook: bool,
    line: RawQso,
    rules: Rules,
    entry: ContestEntry,
    order: str,
    fm_only: bool,
    origin: str,
    key: str,
) -> Qso:
    if line.fault:
        raise _UnreadableError(line.fault)
    fields = line.fields | (sort_words(rules, line.words) if line.words else {})
    call = code(fields.get("call", "")).replace(" ", "")
    if not call:
        raise _UnreadableError("it has no call for the other station")
    time = _time(line, order)
    band, hz = _tuning(fields, vhf=rules.is_vhf)
    written_mode = code(fields.get("mode", ""))
    only_mode = next(iter(rules.modes)) if len(rules.modes) == 1 and not written_mode else None
    mode = Mode.FM if fm_only and written_mode == "PH" else mode_named(written_mode) or only_mode
    if not mode:
        raise _UnreadableError(f"{written_mode} is not a mode" if written_mode else "it has no mode")
    sent = _exchange(fields, "sent", rules, entry.call, mode)
    received = _exchange(fields, "received", rules, call, mode)
    if mode is Mode.DIGI and rules.places.stands_in(received.location) and not ft8_rules(rules, mode):
        mode = Mode.FT8  # which Cabrillo has no word for
    if "rst" in rules.exchange and not line.words and not sent.rst:  # few write down the 599 that they send
        sent = replace(sent, rst=mode.report)
    if not received.location and from_logbook and rules.places.in_exchange and "received" not in fields:
        received = replace(received, location=rules.places.usual_dx_location(call))
    return Qso(
        *(time, band, hz, mode, call, sent, received, key),
        time_source="file",
        lat=_angle(fields.get("lat", ""), 90),
        lon=_angle(fields.get("lon", ""), 180),
        operator=code(fields.get("operator", "")),
        satellite=_yes(fields.get("satellite", "")),
        note=fields.get("note", ""),
        excluded=_yes(fields.get("excluded", "")),
        origin=origin,
        grid=code(fields.get("sent_grid", "")) if is_grid(code(fields.get("sent_grid", ""))) else "",
    )


def _yes(text: str) -> bool:
    return text.upper() not in ("", "N", "NO", "0", "FALSE", "-")


def _angle(text: str, most: int) -> float | None:
    if not re.fullmatch(r"-?[0-9]{1,3}(?:[.,][0-9]{1,20})?", text):
        return None
    return angle if abs(angle := float(text.replace(",", "."))) <= most else None


def _time(line: RawQso, order: str) -> datetime:
    written, clock = dates.split_date(_written_date(line))
    if line.fields.get("date") and (separate := line.fields.get("time")):
        clock = dates.split_date(separate)[1] or separate if " " in separate or "T" in separate else separate
    found = dates.readings(written)
    day, since_midnight = found.get(order), dates.time_of_day(clock)
    if not day:
        raise _UnreadableError(f"{written} is not a date" if line.fields.get("date") else "it has no date")
    if since_midnight is None:
        raise _UnreadableError(f"{clock} is not a time" if clock else "it has no time")
    return dates.moment(day, since_midnight) + timedelta(days=int(line.fields.get("days_later", 0)))


def _tuning(fields: dict[str, str], vhf: bool) -> tuple[str, int]:
    """The band and the hertz. ADIF says that where they disagree the band is right."""
    named, written = fields.get("band", ""), fields.get("frequency") or fields.get("mhz", "")
    band = band_named(named) or band_named(f"{named}m")
    # 1.8 to 28 are how a paper log names the HF bands; 10 and 15 are taken above, as metres.
    written = written or ("" if band else named)
    digits = re.sub(r"(?<=[0-9])[ '](?=[0-9]{3})", "", written)
    if re.fullmatch(r"[0-9]\.[0-9]{1,15}[eE]\+?[0-9]{1,2}", digits):  # from a column too narrow for it
        digits = f"{float(digits):.3f}"
    hz = parse_frequency(f"{digits}MHZ" if "mhz" in fields else digits) or parse_frequency(digits, vhf)
    hz = hz or parse_frequency(re.sub(r"[.,](?=[0-9]{3}[.,])", "", digits)) or parse_frequency(f"{digits}HZ")
    if not band and not hz:
        band = band_named(written) or band_named(f"{written}m")
    if heard := band_at(hz or 0):
        return (heard.name, hz or 0) if band in (None, heard) else (band.name if band else "", 0)
    if band:
        return band.name, 0
    if re.fullmatch("[0-9]{1,9}", digits):  # a real frequency, outside every band
        return "", int(digits) * KHZ
    raise _UnreadableError(f"{written} is not a frequency or band" if written else "it has no frequency")


def _exchange(fields: dict[str, str], side: str, rules: Rules, call: str, mode: Mode) -> Exchange:
    places = rules.places

    def cell(part: str) -> str:
        value = fields.get(f"{side}_{part}", "")[:100]
        value = value.upper().strip() if part == "name" else code(value)
        return "" if value in _NO_VALUE else value

    parts = {part: cell(part) for part in rules.exchange}
    if rules.members and (as_logged := cell("as_logged")):
        return Exchange(**parts | {"location": as_logged})
    whole = code(fields.get(side, "")).split() or [cell("rst"), cell("location")]
    if field_day := from_field_day(rules, mode, whole):
        return field_day
    if with_report := re.fullmatch("[3-5][1-9]9? ([0-9]{1,4})", parts.get("serial", "")):
        parts["serial"] = with_report[1]
    for part in parts.keys() & {"serial", "rst"}:
        digits = parts[part].replace("N", "9") if part == "rst" else _THOUSANDS.sub("", parts[part])
        number = re.fullmatch(r"([0-9]{1,9})(?:[.,]0+)?", digits)
        parts[part] = str(int(number[1])) if number else parts[part]
    if words := code(fields.get(side, "")[:200]).split():
        # The contest's own exchange outranks a name or state that a logger looked up.
        lacking = [part for part in rules.exchange if not parts[part] or part in ("name", "location")]
        said = read_exchange(lacking, places, call, words).exchange
        if len(words) < len(lacking) and parts.get("name") == words[0]:
            said = Exchange()
        parts |= {part: said.get(part) for part in lacking if said.get(part)}
    if "location" in parts:
        state, _, county = cell("county").rpartition(",")
        state = state.strip() or cell("state")
        home = places.counties and letters(state) in ("", *places.states, letters(places.state_name))
        county = places.county_named(state, county) or (county if home else "")
        others = cell("grid") if rules.is_vhf else county or state
        if (ft8 := ft8_rules(rules, mode)) and ft8.sends and places.stands_in(grid := cell("grid")):
            others = grid if side == "received" and (ft8.sends == "grid" or not others) else others
        parts["location"] = standard_location(places, call, parts["location"] or others)
    return Exchange(**parts)
