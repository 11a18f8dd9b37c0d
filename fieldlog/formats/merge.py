"""Combining logs without taking any QSO twice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING

from fieldlog.formats.matching import Comparison, compare, key_of
from fieldlog.formats.mending import Mending, mending_of
from fieldlog.model.qso import RELAYS, Qso
from fieldlog.store.log import Changes, Log, readable
from fieldlog.store.records import is_local, is_track_or_order
from fieldlog.store.undone import Name, name_of

if TYPE_CHECKING:  # the readers are not needed at launch
    from fieldlog.formats.loading import Loaded


@dataclass(frozen=True, slots=True)
class Merge:
    """What a file has for a log."""

    lines: list[str]  # another log's own records, so that its later edits can be taken too
    counts: dict[Name, bool]  # records that are to count again, or no longer
    new: list[Qso]
    filled: list[Qso]  # already in the log, with gaps that the file fills
    mending: Mending = field(default_factory=Mending)
    overruled: Sequence[Qso] = ()  # the file says of them what the log does not

    def apply(self, log: Log, now: datetime) -> Changes:
        changes = log.take(readable(self.lines)).then(log.rule_on(self.counts, now))
        return changes.then(log.change(now, [*self.new, *self.filled]))


def merge_of(log: Log, loaded: "Loaded") -> Merge:
    source = loaded.log
    if source and source.is_format_1:
        source.adopt_format_1()
    if source and source.id == log.id:
        counts = _overruled(log, source) | _overruled(source, log) | _doubled(log, source)
        return Merge([line for line in source.lines if not is_local(line)], counts, [], [])
    standing = {key: records for key in log.history if (records := log.in_force(key))}
    held = (
        [*(x.qso for x in records), *filter(None, [log.current(key)])] for key, records in standing.items()
    )
    compared = compare(held, loaded.qsos)
    new, filled = compared.new, [qso for qso in compared.filled if log.current(qso.id)]
    if not source:
        return _merge_of_lines(log, loaded, compared._replace(filled=filled))
    wanted = standing.keys() | {qso.id for qso in new}
    counts = {name: is_so for name, is_so in _overruled(log, source).items() if name[0] in wanted}
    return Merge(_lines_about(wanted, source), counts, [], filled)


def _merge_of_lines(log: Log, loaded: "Loaded", compared: Comparison) -> Merge:
    """A line that is replaced is set aside and not deleted, or the file could never be put back as it was."""
    records = [log.in_force(qso.id) for qso in log.qsos if qso.origin]
    as_read, edited = (
        [each[0].qso for each in records],
        {each[0].qso.id for each in records if each[-1].is_edit},
    )

    def is_sound(qso: Qso) -> bool:
        sides = (side.location for row in qso.rows() for side in (row.sent, row.received) if side.location)
        is_whole = not qso.fault and all(map(qso.received.get, loaded.rules.exchange))
        return is_whole and all(loaded.rules.places.resolve(qso.call, each) for each in sides)

    mending = mending_of(as_read, edited, loaded.qsos, compared, loaded.texts, is_sound)
    settled = mending.settled
    new = {qso.id: qso for qso in compared.new if qso.id not in settled}
    new |= {qso.id: qso for _, qso in mending.replaced}
    overruled = [
        theirs
        for key, theirs in compared.matched.items()
        if key not in settled and (ours := log.current(key)) and _says_more(theirs, ours)
    ]
    counts = {name_of(log.in_force(old.id)[0]): False for old, _ in mending.replaced}
    filled = [qso for qso in compared.filled if qso.id not in settled]
    return Merge([], counts, list(map(mending.traced, new.values())), filled, mending, overruled)


def _says_more(theirs: Qso, ours: Qso) -> bool:
    return (
        bool(theirs.why_excluded and not ours.excluded)
        or (theirs.propagation in RELAYS and theirs.propagation != ours.propagation)
        or len({"", theirs.satellite_name, ours.satellite_name}) > 2
    )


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
    unmatched = compare([[record.qso for record in log.in_force(qso.id)]], read).new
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
                sides[key_of(qso)][side].append(qso)
    doubles = []
    for both in filter(all, sides.values()):
        # The choice must not depend on which way round they are merged, or in the end both would go.
        kept, rest = sorted(both, key=lambda qsos: min((bool(qso.origin), qso.id) for qso in qsos))
        unmatched = compare(([qso] for qso in kept), rest).new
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
