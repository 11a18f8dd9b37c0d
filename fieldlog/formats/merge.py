"""Combining logs without taking any QSO twice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from datetime import datetime

from fieldlog.model.qso import Exchange, Qso
from fieldlog.model.text import plain_ascii
from fieldlog.store.log import Changes, Log, readable
from fieldlog.store.records import is_local, is_track_or_order

_Detail = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Merge:
    """What a file has for a log."""

    lines: list[str]  # another log's own records, so that its later edits can be taken too
    put: list[Qso]
    delete: list[Qso]
    filled: list[Qso]  # already in the log, with gaps that the file fills
    is_a_copy: bool = False  # of this very log

    def apply(self, log: Log, now: datetime) -> Changes:
        return log.take(readable(self.lines)).then(log.change(now, [*self.put, *self.filled], self.delete))


def merge_of(log: Log, qsos: Sequence[Qso], source: Log | None) -> Merge:
    """`source` is the log that the QSOs are from, if the file is one."""
    undone = {key for key, records in log.history.items() if records[-1].withdrawn}
    gone = {key for key in undone if not log.current(key)}  # with an import, and so may come again
    held = (
        [*(each.qso for each in records), *filter(None, [log.current(key)])]
        for key, records in log.history.items()
        if key not in gone
    )
    is_a_copy = bool(source and source.id == log.id)
    new, filled = ([], []) if is_a_copy else compare(held, qsos)
    filled = [qso for qso in filled if log.current(qso.id)]
    if not source:
        return Merge([], new, [], filled)
    if source.is_format_1:
        source.adopt_format_1()
    wanted = (log.history.keys() - gone) | {qso.id for qso in new}
    again = [(log.current(key), source.current(key)) for key in undone & wanted & source.history.keys()]
    return Merge(
        [line for line in source.lines if not is_local(line)] if is_a_copy else _lines_about(wanted, source),
        [theirs for ours, theirs in again if theirs and theirs != ours],
        [ours for ours, theirs in again if ours and not theirs],
        filled,
        is_a_copy,
    )


def _lines_about(ids: set[str], source: Log) -> list[str]:
    """Less what undid an import there, which may have been of this very log and would delete its QSOs."""
    records = (each for key in ids & source.history.keys() for each in source.history[key])
    places = {each.line for each in records if not each.withdrawn}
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
