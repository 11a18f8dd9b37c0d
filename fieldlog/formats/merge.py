"""Combining logs without taking any QSO twice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from fieldlog.model.qso import Exchange, Qso
from fieldlog.model.text import plain_ascii
from fieldlog.store.log import Changes, Log, readable
from fieldlog.store.records import is_local, is_track_or_order
from fieldlog.store.undone import Name, name_of

_Detail = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Merge:
    """What a file has for a log."""

    lines: list[str]  # another log's own records, so that its later edits can be taken too
    counts: dict[Name, bool]  # records that are to count again, or no longer
    new: list[Qso]
    filled: list[Qso]  # already in the log, with gaps that the file fills

    def apply(self, log: Log, now: datetime) -> Changes:
        changes = log.take(readable(self.lines)).then(log.rule_on(self.counts, now))
        return changes.then(log.change(now, [*self.new, *self.filled]))


def merge_of(log: Log, qsos: Sequence[Qso], source: Log | None) -> Merge:
    """`source` is the log that the QSOs are from, if the file is one."""
    if source and source.is_format_1:
        source.adopt_format_1()
    if source and source.id == log.id:
        counts = _overruled(log, source) | _overruled(source, log) | _doubled(log, source)
        return Merge([line for line in source.lines if not is_local(line)], counts, [], [])
    standing = {key: records for key in log.history if (records := log.in_force(key))}
    held = (
        [*(x.qso for x in records), *filter(None, [log.current(key)])] for key, records in standing.items()
    )
    new, filled = compare(held, qsos)
    filled = [qso for qso in filled if log.current(qso.id)]
    if not source:
        return Merge([], {}, new, filled)
    wanted = standing.keys() | {qso.id for qso in new}
    counts = {name: is_so for name, is_so in _overruled(log, source).items() if name[0] in wanted}
    return Merge(_lines_about(wanted, source), counts, [], filled)


def insisted_on(log: Log) -> dict[Name, bool]:
    """This position's own work, which another has imported from a file and then undone."""
    return {
        name: True
        for name, undo in log.undone.with_imports.items()
        if (record := log.record_named(name)) and record.writer and log.wrote(record.writer)
        if not (undo.restores or log.wrote(undo.writer))
    }


def stand_ins(log: Log, qso: Qso, others: Iterable[Qso]) -> dict[Name, bool]:
    """Of the others, those that were read from an export of this QSO. One that was edited since stays."""
    read = [other for other in others if other.origin and len(log.in_force(other.id)) == 1]
    if qso.origin or not read:
        return {}
    unmatched = compare([[record.qso for record in log.in_force(qso.id)]], read)[0]
    return {name_of(log.in_force(other.id)[0]): False for other in read if other not in unmatched}


def _overruled(one: Log, other: Log) -> dict[Name, bool]:
    """Undoing an import takes nothing from the log that it came from, nor from a later import of that."""
    theirs = other.undone.with_imports
    return {
        name: name not in other.undone
        for name in one.undone.with_imports
        if other.record_named(name) and name not in theirs and (name in one.undone) != (name in other.undone)
    }


def _doubled(one: Log, other: Log) -> dict[Name, bool]:
    """A QSO can reach a second copy through a Cabrillo file. Then the one from the file gives way."""
    sides: dict[tuple[object, ...], tuple[list[Qso], list[Qso]]] = defaultdict(lambda: ([], []))
    for side, (log, lacking) in enumerate([(one, other), (other, one)]):
        for qso in log.qsos:
            if not lacking.in_force(qso.id):
                sides[_key(qso)][side].append(qso)
    doubles = []
    for both in filter(all, sides.values()):
        # The choice must not depend on which way round they are merged, or in the end both would go.
        kept, rest = sorted(both, key=lambda qsos: min((bool(qso.origin), qso.id) for qso in qsos))
        unmatched = compare(([qso] for qso in kept), rest)[0]
        doubles += [qso for qso in rest if qso.origin and qso not in unmatched]
    records = (record for qso in doubles for log in (one, other) for record in log.in_force(qso.id))
    return dict.fromkeys(map(name_of, records), False)


def _lines_about(ids: set[str], source: Log) -> list[str]:
    """Less an import that was undone there, which may have been of this very log."""
    withdrawn = {name for name, undo in source.undone.with_imports.items() if not undo.restores}
    records = (each for key in ids & source.history.keys() for each in source.history[key])
    places = {each.line for each in records if name_of(each) not in withdrawn}
    places |= {
        each.line for each in source.undone.records if not each.of_import and not ids.isdisjoint(each.of)
    }
    return [line for at, line in enumerate(source.lines) if at in places or is_track_or_order(line)]


def compare(held: Iterable[Sequence[Qso]], incoming: Iterable[Qso]) -> tuple[list[Qso], list[Qso]]:
    """What is new, and the held QSOs whose gaps it fills. `held` has every version, oldest first.

    Each held row answers for one incoming row only, so a file's own dupes survive.
    """
    ids: set[str] = set()
    unmatched: dict[tuple[object, ...], dict[_Detail, list[Qso]]] = defaultdict(dict)
    completed: dict[str, Qso] = {}
    for versions in held:
        ids.add(versions[0].id)
        for key, detail in {(_key(row), _detail(row)) for qso in versions for row in qso.rows()}:
            unmatched[key].setdefault(detail, []).append(versions[-1])

    def is_held(row: Qso) -> bool:
        details, detail = unmatched.get(_key(row), {}), _detail(row)
        # One format may lack a part that another has, but an exact match has the first claim.
        alike = (d for d in details if all(a == b or not a or not b for a, b in zip(d, detail, strict=True)))
        match = detail if detail in details else next(alike, None)
        if match is None:
            return False
        ours = details[match].pop()
        if not details[match]:
            del details[match]
        sent, received = _filled(ours.sent, row.sent), _filled(ours.received, row.received)
        if (sent, received) != (ours.sent, ours.received):
            completed[ours.id] = replace(ours, sent=sent, received=received)
        return True

    new = []
    for qso in incoming:
        if qso.id not in ids:
            missing = [row for row in qso.rows() if not is_held(row)]
            new += [qso] if missing else []
    return new, list(completed.values())


def _filled(ours: Exchange, theirs: Exchange) -> Exchange:
    return ours if ours == theirs else replace(theirs, **{k: v for k, v in asdict(ours).items() if v})


def _key(row: Qso) -> tuple[object, ...]:
    if row.fault:
        return (plain_ascii(row.note),)
    return row.time.replace(second=0, microsecond=0), row.band, row.mode.kind == "phone", row.call


def _detail(row: Qso) -> _Detail:
    return row.sent.serial, row.received.serial, row.sent.location[:4], row.received.location[:4]
