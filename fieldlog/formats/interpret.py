"""What a reader found, as QSOs in one contest."""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from fieldlog.formats import dates
from fieldlog.formats.header import EDITION_TAG
from fieldlog.formats.header_reader import entry_from_tags, sites_from_tags, states_its_station
from fieldlog.formats.mending import FILE_ID_LENGTH
from fieldlog.formats.raw import RawLog, RawQso, Remark, UnreadableError
from fieldlog.formats.remarks import Remarks
from fieldlog.formats.written_qso import LineReader
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange, Qso
from fieldlog.model.text import code, letters
from fieldlog.scoring.check_category import sites_sent_from
from fieldlog.scoring.ft8_exchange import with_own_locations
from fieldlog.scoring.period import Calendar
from fieldlog.scoring.rules import Rules

_LONGEST_NOTE = 4000
_NO_TIME = datetime(1970, 1, 1, tzinfo=UTC)


def year_of(raw: RawLog) -> int | None:
    years = Counter(
        day.year
        for qso in raw.qsos
        for day in dates.readings(dates.split_date(_written_date(qso))[0]).values()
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


def qsos_of(raw: RawLog, rules: Rules, entry: ContestEntry) -> tuple[list[Qso], list[str]]:
    """One for each line, in the file's order, and all that has to be said about reading them.

    A line that cannot be read is kept, with its fault.
    """
    order, said = _date_order(raw, rules, entry)
    fm_only = code(raw.tag("CATEGORY-MODE")) == "FM"
    reader = LineReader(rules, entry.call, raw.kind, _is_our_own(raw), order, fm_only)
    name, remarks = Path(raw.name).name, Remarks()
    qsos: list[Qso] = []
    # One file gives the same ids everywhere, so two positions that each import it do not double its QSOs.
    file_id = hashlib.sha256(ascii([line.text for line in raw.qsos]).encode()).hexdigest()[:FILE_ID_LENGTH]
    source = hashlib.sha256(ascii(str(Path(raw.name).resolve())).encode()).hexdigest()[:8]
    contests = Counter(filter(None, (line.fields.get("contest") for line in raw.qsos)))
    usual_contest = max(contests, key=contests.__getitem__, default="")
    for number, line in enumerate(raw.qsos):
        origin, key, about = f"{name} {line.place}", f"{file_id}{number:06x}", line.remarks[:]
        try:
            qsos.append(reader.qso(line, key, origin, about))
            remarks.add(line, [*about, *_as_anothers(line, entry.call, usual_contest)])
        except UnreadableError as error:
            when, blank = qsos[-1].time if qsos else _NO_TIME, Exchange()
            text, fault = line.text[:_LONGEST_NOTE], str(error)[:_LONGEST_NOTE]
            qsos.append(
                Qso(when, "", 0, Mode.CW, "", blank, blank, key, note=text, origin=origin, fault=fault)
            )
    placed = [replace(qso, source=source) for qso in _with_own_locations(qsos, raw, rules, entry)]
    for line, was, qso in zip(raw.qsos, qsos, placed, strict=True):
        if qso.sent.location and not was.sent.location and rules.places.scores_own_location:
            text = "your own location is not given, so the entry's or another QSO's was taken"
            remarks.add(line, [(text, qso.sent.location)])
    return placed, [*said, *remarks.sentences(raw.name)]


def _as_anothers(line: RawQso, call: str, contest: str) -> Iterator[Remark]:
    """A logbook may hold other contests, and other stations' QSOs."""
    own = code(line.words[0] if line.words else line.fields.get("my_call", ""))
    is_an_operator = own == code(line.fields.get("operator", ""))
    if own and call and not is_an_operator and split_call(own).home != split_call(call).home:
        yield f"logged under another call, and taken as {call}'s", own
    if letters(other := line.fields.get("contest", contest)) != letters(contest):
        yield f"marked as for another contest than {contest[:40]}, and taken all the same", other


def _with_own_locations(qsos: list[Qso], raw: RawLog, rules: Rules, entry: ContestEntry) -> list[Qso]:
    qsos = _with_counties_for_grids(qsos, raw, rules, entry) if rules.geography.takes_grids else qsos
    if _leaves_out_own_location(raw, rules, qsos):
        return _placed_at(entry.location, qsos)
    if _is_our_own(raw):
        return qsos
    stays = not (rules.station_for(entry.station).moves or split_call(entry.call).moving)
    stated = {
        rules.places.area_of(each) for each in (entry.location, *(q.sent.location for q in qsos)) if each
    }
    if raw.kind == "ADIF" and stays and len(stated) == 1:
        return _placed_at(stated.pop(), qsos)
    return with_own_locations(rules, qsos, [], entry.location)


def _placed_at(here: str, qsos: list[Qso]) -> list[Qso]:
    return [
        q if q.fault or q.sent.location else replace(q, sent=replace(q.sent, location=here)) for q in qsos
    ]


def station_shown(raw: RawLog, rules: Rules, entry: ContestEntry, qsos: list[Qso]) -> tuple[str, str]:
    """Where the file names no type of station: the one that its call or its QSOs show, and how they do."""
    if raw.field("my_station") or states_its_station(raw.tags) or rules.station_for(entry.station).moves:
        return "", ""
    sites, suffixes = sites_sent_from(rules, entry.call, qsos), split_call(entry.call).suffixes
    portable = rules.station_named("portable") if "P" in suffixes else None
    station = portable if portable and (portable.moves or len(sites) < 2) else rules.station_for("mobile")
    if len(sites) > 1 and station.moves:
        return station.id, f"sends {', '.join(sites[:4])}{' and more' if sites[4:] else ''}"
    if sites and (portable or ("M" in suffixes and station.id == "mobile")):
        return station.id, f"signs {entry.call}"
    return "", ""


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


def _date_order(raw: RawLog, rules: Rules, entry: ContestEntry) -> tuple[str, list[str]]:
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
        return only.most_common(1)[0][0] if only else "month first", []
    calendar = Calendar(rules.period.starting(entry.start))
    fitting = {
        order
        for text in doubtful
        for order, day in meanings[text].items()
        for hour in range(24)
        if calendar.running_at(datetime(day.year, day.month, day.day, hour, tzinfo=UTC))
    }
    if len(fitting) == 1:
        order = fitting.pop()
        return order, [f"{raw.name}: dates such as {doubtful[-1]} were read {order}, which fits the contest."]
    raise FieldlogError(
        f"{raw.name} {lines[doubtful[-1]].place}: {doubtful[-1]} could be month first or day first; "
        "write the dates as YYYY-MM-DD."
    )


def _written_date(qso: RawQso) -> str:
    return qso.fields.get("date") or qso.fields.get("time", "")
