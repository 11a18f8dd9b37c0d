"""Any file that holds QSOs, told by its content, as an entry in a contest."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from fieldlog.formats.adif_reader import adif_starts_at, read_adif
from fieldlog.formats.adx_reader import read_adx
from fieldlog.formats.cabrillo_reader import is_cabrillo, read_cabrillo
from fieldlog.formats.csv_reader import read_csv
from fieldlog.formats.header import EDITION_TAG
from fieldlog.formats.interpret import entry_of, qsos_of, station_shown, year_of
from fieldlog.formats.packed import ZIP_MARK
from fieldlog.formats.raw import RawLog
from fieldlog.formats.workbook import read_workbook
from fieldlog.formats.xml_tags import root_at
from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import TrackPoint
from fieldlog.model.qso import Qso
from fieldlog.model.text import counted, decode, letters, read_bytes
from fieldlog.scoring.catalog import (
    Warn,
    contest_called,
    families_called,
    family,
    find_rules,
    in_place_of_its_edition,
    rule_files,
)
from fieldlog.scoring.joint import as_logged
from fieldlog.scoring.rules import Rules
from fieldlog.scoring.scorer import Scorer
from fieldlog.store import file as log_file
from fieldlog.store.emergency import with_emergency_copies
from fieldlog.store.home import former_names, name_of_copies
from fieldlog.store.log import Log, readable
from fieldlog.store.membership import Membership
from fieldlog.store.mirror import only_on_the_mirror
from fieldlog.store.records import is_change, lines_in

Amend = Callable[[ContestEntry, Rules], ContestEntry]
_MOST_WARNINGS = 20
_PACKED = {
    b"\xd0\xcf\x11\xe0": "an old or locked Excel or Word document; save it as .xlsx, CSV or plain text",
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF; fieldlog needs the log itself",
    b"{\\rtf": "rich text; save it as plain text",
}


@dataclass(frozen=True, slots=True)
class Loaded:
    rules: Rules
    entry: ContestEntry
    qsos: list[Qso]
    track: Sequence[TrackPoint] = field(default=())
    own_contest: str = ""  # a fieldlog log's own edition
    log: Log | None = None  # and the log itself, whose records can be merged
    shared: bool = False
    also: Sequence[Rules] = ()  # its other contests, unless one was asked for
    texts: Mapping[str, str] = field(default_factory=dict)  # the line that each QSO was read from, by its id

    def scorer(self) -> Scorer:
        return Scorer(self.rules.contests[0], self.entry, self.qsos)

    def scorers(self) -> list[Scorer]:
        others = (Scorer(rules, rules.adopt(self.entry, self.rules), self.qsos) for rules in self.also)
        return [self.scorer(), *others]


def load(
    path: Path,
    contest: str | Rules | None,
    warn: Warn,
    amend: Amend = lambda entry, _: entry,
    mirror: Path | None = None,
) -> Loaded:
    """`amend` applies what the operator said about the entry, which a file may not say itself."""
    if log_file.is_database(path) or log_file.is_wiped(path):
        log, state = log_file.read(path)
        stored, names = len(log.lines), [name_of_copies(path, log.id), *former_names(path, log.id, state)]
        state = with_emergency_copies(path, log, state)
        if any(map(is_change, log.lines[stored:])):
            warn(f"{path} lacks its last changes; they are taken from its emergency copy.")
        if mirror and (count := only_on_the_mirror(log, mirror, names)):
            lacked = f"{counted(count, 'change')} that only its mirror in {mirror} has"
            warn(f"{path} lacks {lacked}; run it with that mirror, or `fieldlog recover` it, first.")
        return _from_log(log, Membership.of(state).on, contest, warn, amend)
    content = read_bytes(path)
    if content.startswith(b'{"record":"'):
        records = list(readable(lines_in(content)))
        if damaged := sum(map(bool, content.splitlines())) - len(records):
            warn(f"{path} has damaged lines, which were passed over: {damaged}.")
        if (log := Log(records)).entry.contest:
            return _from_log(log, False, contest, warn, amend)
    if b'{"record":"' in content and b'"crc":"' in content:
        raise log_file.DamagedLogError(path, "its beginning is lost")
    raw = _read(path, content)
    for message in raw.warnings[:_MOST_WARNINGS]:
        warn(message)
    if more := len(raw.warnings[_MOST_WARNINGS:]):
        warn(f"{path} has {more:,} more like those.")
    loaded, remarks = _best_reading(path, raw, contest, warn, amend)
    for message in remarks:
        warn(message)
    return loaded


def _reading(raw: RawLog, rules: Rules, amend: Amend) -> tuple[Loaded, list[str]]:
    stated = entry_of(raw, rules)
    entry = amend(stated, rules)
    qsos, remarks = qsos_of(raw, rules, entry)
    station, how = station_shown(raw, rules, replace(stated, call=entry.call), qsos)
    if station and (shown := amend(replace(stated, station=station), rules)).station != entry.station:
        entry, taken = shown, f"so it was taken for a {station} entry; --station overrules that"
        remarks.append(f"{raw.name} names no type of station, but {how}, {taken}.")
    name = entry.name or next((qso.sent.name for qso in qsos if qso.sent.name), "")
    texts = {qso.id: line.text for qso, line in zip(qsos, raw.qsos, strict=True)}
    return Loaded(rules, replace(entry, name=name), qsos, texts=texts), remarks


def _best_reading(
    path: Path, raw: RawLog, contest: str | Rules | None, warn: Warn, amend: Amend
) -> tuple[Loaded, list[str]]:
    if isinstance(contest, Rules) and contest.members and (member := _member_for(raw, contest)):
        loaded, remarks = _reading(raw, member, amend)
        return replace(loaded, qsos=[_under_the_logs_codes(member, qso) for qso in loaded.qsos]), remarks
    candidates = [contest] if isinstance(contest, Rules) else _candidates(raw, contest, warn)
    readings = [_reading(raw, rules, amend) for rules in candidates]
    if len(readings) == 1:
        return readings[0]
    fits = sorted(((each[0].scorer().score().valid, each) for each in readings), key=lambda pair: -pair[0])
    ids = " or ".join(rules.id for rules in candidates)
    if fits[0][0] == fits[1][0]:
        raise FieldlogError(f"{path} could be for {ids}; say which with --contest.")
    warn(f"{path} could be for {ids}; its QSOs fit {fits[0][1][0].rules.id}.")
    return fits[0][1]


def _member_for(raw: RawLog, rules: Rules) -> Rules | None:
    """A sponsor's file has that sponsor's columns and codes."""
    name = letters(raw.tag("CONTEST")) if raw.kind == "Cabrillo" else ""
    return next((each for each in rules.members if letters(each.cabrillo.contest) == name), None)


def _under_the_logs_codes(member: Rules, qso: Qso) -> Qso:
    sent, received = (
        replace(side, location=as_logged(member, side.location)) for side in (qso.sent, qso.received)
    )
    return replace(qso, sent=sent, received=received)


def _from_log(log: Log, shared: bool, contest: str | Rules | None, warn: Warn, amend: Amend) -> Loaded:
    own, qsos = log.rules(shared, warn), log.qsos
    if isinstance(contest, Rules):
        rules = contest
    else:
        name, year = contest or own.id, qsos[0].time.year if qsos else None
        rules = contest_called(name, own) or in_place_of_its_edition(find_rules(name, year, warn), own)
    entry = amend(rules.adopt(log.entry, own), own if rules.id == own.id else rules)
    also = own.members[1:] if not contest else ()
    return Loaded(rules, entry, qsos, log.track, own.id, log, shared, also)


def _read(path: Path, content: bytes) -> RawLog:
    if content.startswith(ZIP_MARK):
        return read_workbook(path, content)
    for mark, what in _PACKED.items():
        if content.startswith(mark):
            raise FieldlogError(f"{path} is {what}.")
    text, name = decode(content), str(path)
    if not text.strip():
        raise FieldlogError(f"{path} is empty.")
    # A note may quote another format, so whichever shows itself first wins.
    adif_at = adif_starts_at(text)
    start = text if adif_at is None else text[:adif_at]
    if (root := root_at(start, "adx")) is not None and not is_cabrillo(start[:root]):
        return read_adx(text, name)
    if is_cabrillo(start):
        return read_cabrillo(text, name)
    if (adif_at is None or read_csv(start[:20_000], name)) and (raw := read_csv(text, name)):
        return raw
    if adif_at is not None:
        return read_adif(text, name)
    raise FieldlogError(
        f"{path} is not a fieldlog log, Cabrillo, ADIF, or a sheet with columns headed Date, Time and Call."
    )


def _candidates(raw: RawLog, contest: str | None, warn: Warn) -> list[Rules]:
    year, edition = year_of(raw), (raw.tag(EDITION_TAG) or raw.field("contest")).lower()
    if contest:
        return [
            find_rules(
                edition if edition in rule_files() and family(edition) == contest else contest, year, warn
            )
        ]
    name = raw.tag("CONTEST") or raw.field("contest")
    if edition in rule_files() or name.lower() in rule_files():
        return [find_rules(edition if edition in rule_files() else name)]
    families = families_called(name, warn) if letters(name) else []
    if not families:
        said = f"is for {name[:40]!r}, which fieldlog does not know" if name else "does not name its contest"
        raise FieldlogError(f"{raw.name} {said}; give one from `fieldlog contests` with --contest.")
    return [find_rules(each, year, warn if len(families) == 1 else lambda _: None) for each in families]
