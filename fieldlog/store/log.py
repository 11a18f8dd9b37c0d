"""A log in memory: its records, and what they add up to. Every copy of a log is merged through `take`."""

import os
from bisect import insort
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import datetime
from math import inf
from operator import attrgetter
from typing import TypeVar

from fieldlog.model.entry import ContestEntry
from fieldlog.model.errors import FieldlogError
from fieldlog.model.fix import TrackPoint
from fieldlog.model.qso import Qso
from fieldlog.scoring.catalog import Warn, find_rules, rules_of_log, say_the_same
from fieldlog.scoring.joint import can_join, joined
from fieldlog.scoring.rules import Rules
from fieldlog.store import edits
from fieldlog.store.records import (
    EntryRecord,
    HereRecord,
    LogRecord,
    OrderRecord,
    QsoRecord,
    Record,
    RulesRecord,
    SerialRecord,
    TrackRecord,
    UndoRecord,
    parse,
    qso_values,
    to_line,
)
from fieldlog.store.undone import Name, Undone, in_batches, name_of, opposite_of

Parsed = tuple[str, Record | None]
_Record = TypeVar("_Record", bound=Record)
_ORDER = attrgetter("order")
_ALONG_THE_TRACK = attrgetter("time", "lat", "lon")
_RANKED_TOGETHER = 500
_LATEST_CLOCK = 2**52  # one mad record must not push all that follow past what a record may hold


@dataclass(slots=True)
class Changes:
    """What some records did to a log."""

    qsos: dict[str, tuple[Qso | None, Qso | None]] = field(default_factory=dict)  # by id: before and after
    kinds: set[type[Record]] = field(default_factory=set)

    def then(self, later: "Changes") -> "Changes":
        both = {key: (self.qsos.get(key, pair)[0], pair[1]) for key, pair in later.qsos.items()}
        return Changes(self.qsos | both, self.kinds | later.kinds)


def readable(lines: Iterable[str]) -> Iterator[Parsed]:
    """Those that make sense."""
    for line in lines:
        with suppress(ValueError):
            yield line, parse(line)


class Log:
    def __init__(self, records: Iterable[Parsed] = ()) -> None:
        # New at every opening, so that no copy, old backup or lost write can make it use a number twice.
        self.writer = os.urandom(6).hex()
        self._here = to_line("here", writer=self.writer)
        self.lines: list[str] = []  # in the order that they came here
        self.id = ""
        self.entry = ContestEntry(contest="", call="")  # the one that the log was begun with
        self.entries: dict[str, ContestEntry] = {}  # by contest
        self.history: dict[str, list[QsoRecord]] = {}  # by id, each in order
        self.own: list[str] = []  # the ids of the QSOs that this position logged, deleted ones too
        self.track: list[TrackPoint] = []
        self.serial_set: SerialRecord | None = None  # the last
        self.undone = Undone()
        self.is_format_1 = True  # until it holds anything that format 1 could not
        self._held: set[str] = set()
        self._current: dict[str, Qso] = {}
        self._settings: list[EntryRecord | RulesRecord | SerialRecord] = []  # in order
        self._rules: dict[str, str] = {}
        self._ranks: dict[str, int] = {}
        self._own_writers: set[str] = set()
        self._writers_of_others: set[str] = set()
        self._seq = self._clock = 0
        self.take(records)

    @classmethod
    def begin(cls, entry: ContestEntry, rule_text: str) -> "Log":
        log = cls()
        log._write([log._line("log", None, id=os.urandom(12).hex())])
        log.set_rules(entry.contest, rule_text)
        log.set_entry(entry)
        return log

    def __contains__(self, line: str) -> bool:
        return line in self._held

    @property
    def qsos(self) -> list[Qso]:
        """As they stand now, by time."""
        qsos = [qso for key in self.history if (qso := self._current.get(key))]
        return sorted(qsos, key=lambda qso: (qso.time, self.tie_break(qso)))

    @property
    def positions(self) -> set[str]:
        """The names under which its QSOs were logged."""
        return {qso.position for qso in self._current.values()} - {""}

    def tie_break(self, qso: Qso) -> str:
        """Among QSOs of one time."""
        rank = self.history[qso.id][0].line if self.is_format_1 else self._ranks.get(qso.id)
        return qso.id if rank is None else f" {rank:016}{qso.id}"

    def current(self, qso_id: str) -> Qso | None:
        return self._current.get(qso_id)

    def rules(self, shared: bool, warn: Warn) -> Rules:
        """Of all its contests together. One that it is only also an entry in cannot keep it from opening."""
        contests = [rules_of_log(self.entry.contest, self.rule_text(self.entry.contest), shared, warn)]
        for contest in dict.fromkeys(self.entry.also):
            try:
                contests.append(rules_of_log(contest, self.rule_text(contest), shared, warn))
            except FieldlogError:
                warn(f"The rules of {contest} cannot be read, so it is not scored.")
        return joined(contests if all(map(can_join, contests)) else contests[:1])

    def rule_text(self, contest: str) -> str:
        return self._rules.get(contest, "")

    def in_force(self, qso_id: str) -> list[QsoRecord]:
        """Its records, less those that were undone."""
        return self._standing(self.history.get(qso_id, []))

    def record_named(self, name: Name) -> Record | None:
        records = self.history.get(name[0], []) if name[0] else self._settings
        return next((record for record in records if record.crc == name[1]), None)

    def last_line_about(self, qso_id: str) -> int:
        return max(self.undone.last_line.get(qso_id, 0), *(record.line for record in self.history[qso_id]))

    def wrote(self, writer: str) -> bool:
        """Whether that was this position."""
        return writer in self._own_writers or writer == self.writer

    # Writing.

    def change(
        self, at: datetime, put: Iterable[Qso] = (), delete: Iterable[Qso] = (), seen: float = inf
    ) -> Changes:
        """Add, replace and delete QSOs as one step: the file gets all of it or none.

        `seen` is how many lines there were when the operator last looked at them.
        """
        lines = [self._here]
        for deleted, qsos in ((False, put), (True, delete)):
            for qso in qsos:
                edit: dict[str, object] = {"deleted": True} if deleted else {}
                if records := self.in_force(qso.id):
                    # One that is brought back must be just as it is given, whatever it was before.
                    held = [old] if (old := self.current(qso.id)) else [each.qso for each in records]
                    names = {name for each in held for name in edits.changed_fields(each, qso)}
                    edit["changed"] = [] if deleted else sorted(names)
                    edit["after"] = [
                        each.crc
                        for each in records
                        if each.is_edit and (each.line < seen or self.wrote(each.writer))
                    ]
                lines.append(self._line("qso", at, **edit, qso=qso_values(qso)))
        return self._write(lines)

    def add_outside(self, series: str, qso: Qso, at: datetime) -> Changes:
        """A new QSO, whose number that series is not to follow."""
        return self._write([self._here, self._line("qso", at, outside=series, qso=qso_values(qso))])

    def undo(self, step: range, at: datetime, of_import: bool) -> Changes:
        """Take back what those lines did, and nothing that has been done since."""
        records = (record for _, record in readable(self.lines[step.start : step.stop]))
        return self.rule_on(opposite_of(records), at, of_import)

    def rule_on(self, counts: Mapping[Name, bool], at: datetime, of_import: bool = False) -> Changes:
        """Whether each of those records is to count."""
        lines = [
            self._line("undo", at, restores=restores, of_import=of_import, of=batch)
            for restores in (False, True)
            for batch in in_batches(name for name in counts if counts[name] == restores)
        ]
        return self._write([self._here, *lines] if lines else [])

    def set_entry(self, entry: ContestEntry, at: datetime | None = None) -> None:
        for contest in entry.also:
            with suppress(FieldlogError):
                self.set_rules(contest, self.rule_text(contest) or find_rules(contest).source)
        edit = {}
        if old := self.entries.get(entry.contest):
            edit["was"] = {name: asdict(old)[name] for name in edits.changed_details(old, entry)}
        self._write([self._line("entry", at, **edit, entry=asdict(entry))])

    def set_rules(self, contest: str, text: str) -> None:
        if not self.rule_text(contest) or not say_the_same(text, self.rule_text(contest)):
            self._write([self._line("rules", None, contest=contest, text=text)])

    def set_serial(self, number: int, at: datetime) -> None:
        firsts = sorted((each[0].seq, each[0].writer) for each in self.history.values())
        seen = {writer: seq for seq, writer in firsts}
        self._write([self._here, self._line("serial", at, next=number, seen=seen)])

    def add_track_point(self, point: TrackPoint) -> None:
        lat, lon = round(point.lat, 6), round(point.lon, 6)
        self._write([self._line("track", None, time=point.time, lat=lat, lon=lon)])

    def adopt_format_1(self) -> Changes:
        """Record what format 1 left unsaid: that its QSOs are this position's, and their order."""
        old = [key for key, records in self.history.items() if not records[0].writer]
        first, unranked = len(self._ranks), [key for key in old if key not in self._ranks]
        lines = [
            to_line("order", first=first + at, qsos=unranked[at : at + _RANKED_TOGETHER])
            for at in range(0, len(unranked), _RANKED_TOGETHER)
        ]
        return self._write([to_line("here"), *lines] if lines else [])

    def _line(self, kind: str, at: datetime | None, **values: object) -> str:
        """The clock is past all that this copy has seen. It follows the time, so the newer edit wins."""
        self._seq += 1
        self._clock = max(self._clock + 1, int(at.timestamp() * 1000) if at else 0)
        when = {"at": at.isoformat(timespec="seconds")} if at else {}
        return to_line(kind, writer=self.writer, seq=self._seq, clock=self._clock, **when, **values)

    def _write(self, lines: list[str]) -> Changes:
        return self.take([(line, parse(line)) for line in lines])

    # Merging.

    def take(self, records: Iterable[Parsed]) -> Changes:
        """In any order, any number of times. Kinds that are not known are kept for those that know them."""
        changes, new, before = Changes(), list[str](), dict[str, Qso | None]()
        for line, record in records:
            if line not in self._held:
                self._held.add(line)
                if record:
                    record.line = len(self.lines) + len(new)
                    self._apply(record, before)
                    changes.kinds.add(type(record))
                new.append(line)
        for key, old in before.items():
            if qso := edits.qso_of(self.in_force(key)):
                self._current[key] = qso
            else:
                self._current.pop(key, None)
            changes.qsos[key] = old, qso
        if changes.kinds & {EntryRecord, RulesRecord, SerialRecord, UndoRecord}:
            self._add_up_settings()
        self.lines.extend(new)  # other threads read this list to save it, so it grows in a single step
        return changes

    def _apply(self, record: Record, before: dict[str, Qso | None]) -> None:
        if record.writer:
            self.is_format_1 = False
            if self._clock < record.clock < _LATEST_CLOCK:
                self._clock = record.clock
        match record:
            case QsoRecord():
                key = record.qso.id
                before.setdefault(key, self._current.get(key))
                if key in self.history:
                    insort(self.history[key], record, key=_ORDER)
                else:
                    self.history[key] = [record]
                    if self._is_own(record):
                        self.own.append(key)
            case TrackRecord():
                insort(self.track, TrackPoint(record.time, record.lat, record.lon), key=_ALONG_THE_TRACK)
            case EntryRecord() | RulesRecord() | SerialRecord():
                insort(self._settings, record, key=_ORDER)
            case UndoRecord():
                self.undone.take(record)
                for key in record.of.keys() & self.history.keys():
                    before.setdefault(key, self._current.get(key))
            case OrderRecord():
                self.is_format_1 = False
                for rank, key in enumerate(record.qsos, record.first):
                    self._ranks[key] = min(rank, self._ranks.get(key, rank))
            case HereRecord():
                self._own_writers.add(record.writer)
                if record.writer in self._writers_of_others:  # it has come late
                    self.own = [key for key, records in self.history.items() if self._is_own(records[0])]
            case LogRecord():
                self.id = min(record.id, self.id or record.id)

    def _add_up_settings(self) -> None:
        standing, by_contest = self._standing(self._settings), dict[str, list[EntryRecord]]()
        for record in standing:
            if isinstance(record, EntryRecord):
                by_contest.setdefault(record.entry.contest, []).append(record)
        self.entries = {contest: edits.entry_of(records) for contest, records in by_contest.items()}
        self.entry = next(iter(self.entries.values()), self.entry)
        self._rules = {each.contest: each.text for each in standing if isinstance(each, RulesRecord)}
        self.serial_set = next((each for each in reversed(standing) if isinstance(each, SerialRecord)), None)

    def _standing(self, records: list[_Record]) -> list[_Record]:
        return [each for each in records if name_of(each) not in self.undone] if self.undone else records

    def _is_own(self, record: QsoRecord) -> bool:
        if record.writer not in self._own_writers:
            self._writers_of_others.add(record.writer)
            return False
        return not record.is_edit or not record.writer
