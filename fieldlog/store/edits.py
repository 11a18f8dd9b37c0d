"""What the records of one QSO, or of one entry, add up to. That depends only on which records they are."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from itertools import combinations
from typing import Any, NamedTuple, TypeVar

import msgspec

from fieldlog.model.entry import Claim, ContestEntry
from fieldlog.model.qso import Exchange, Qso
from fieldlog.store.records import EntryRecord, QsoRecord, Values

_Revision = TypeVar("_Revision", QsoRecord, EntryRecord)
_SIDES = ("sent", "received")
_PARTS = [field.name for field in fields(Exchange)]
_PLAIN = [field.name for field in fields(Qso) if field.name not in (*_SIDES, "id", "conflict")]
_ENTRY_FIELDS = [field.name for field in fields(ContestEntry)]
_GROWING_LISTS = {"colleges": tuple[str, ...], "claims": tuple[Claim, ...]}
# Half of one edit's and half of another's would be a QSO that nobody made. The first is what is shown.
_TOGETHER = (
    ("band", "hz"),
    ("time", "time_source"),
    ("lat", "lon"),
    ("mode", "adif_mode", "adif_submode"),
    ("sent.location", "fips"),
    ("excluded", "why_excluded"),
)
_WORDS = {"hz": "frequency", "sent": "sent", "received": "their", "excluded": "unclaimed"}
_NOT_WORTH_ASKING = (
    "time_source",
    "lat",
    "lon",
    "adif_mode",
    "adif_submode",
    "fips",
    "fault",
    "why_excluded",
)


class _Edit(NamedTuple):
    crc: str
    changes: Values
    after: frozenset[str]
    deleted: bool


def changed_fields(old: Qso, new: Qso) -> list[str]:
    before, now = _flat(old), _flat(new)
    names = {name for name in now if now[name] != before[name]}
    names.update(*(group for group in _TOGETHER if names.intersection(group)))
    return sorted(names)


def qso_of(records: Sequence[QsoRecord]) -> Qso | None:
    """They are in order. The later edit of a field stands, and an edit outlives an unseen deletion."""
    if len(records) < 2:
        return records[0].qso if records and not records[0].deleted else None
    edits = [_edit(record, records) for record in records if record.is_edit]
    seen = frozenset().union(*(edit.after for edit in edits))
    latest = [edit for edit in edits if edit.crc not in seen]
    if latest and all(edit.deleted for edit in latest):
        return None
    values = {name: value for edit in edits for name, value in edit.changes.items()}
    conflict = "; ".join(dict.fromkeys(_conflicts(edits, latest, values))) if latest[1:] else ""
    return _with(records[0].qso, values | {"conflict": conflict})


def _conflicts(edits: Sequence[_Edit], latest: Sequence[_Edit], standing: Values) -> Iterator[str]:
    """Any edit that has seen both sides settles one."""
    if any(edit.deleted for edit in latest):
        yield "also deleted"
    for earlier, later in combinations(edits, 2):
        settled = any({earlier.crc, later.crc} <= {edit.crc, *edit.after} for edit in latest)
        for name in () if settled else sorted(earlier.changes.keys() & later.changes.keys()):
            lost = earlier.changes[name]
            replaced = any(earlier.crc in edit.after and name in edit.changes for edit in edits)
            if not (replaced or name in _NOT_WORTH_ASKING) and standing[name] == later.changes[name] != lost:
                words = " ".join(_WORDS.get(word, word) for word in name.split("."))
                yield f"or {words} {_shown(name, lost)}"


def _shown(name: str, value: Any) -> str:
    if name == "hz":
        return f"{value / 1000:.1f}"
    return f"{value:%H%M}" if name == "time" else str(value)[:40] or "blank"


def _edit(record: QsoRecord, records: Sequence[QsoRecord]) -> _Edit:
    names, after = (
        (record.changed, record.after) if record.changed is not None else _inferred(record, records)
    )
    values = _flat(record.qso)
    changes = {name: values[name] for name in names if name in values}
    return _Edit(record.crc, changes, frozenset(after), record.deleted)


def _inferred(record: QsoRecord, records: Sequence[QsoRecord]) -> tuple[Iterable[str], Iterable[str]]:
    """What a revision of format 1 changed, and the revisions that it had seen."""

    def distance(one: QsoRecord, other: QsoRecord) -> int:
        return len(changed_fields(one.qso, other.qso)) + other.deleted

    line = [record]
    while parent := _parent(line[-1], records, distance):
        line.append(parent)
    return changed_fields(line[1].qso, record.qso) if line[1:] else _flat(record.qso), [
        x.crc for x in line[1:]
    ]


def _parent(
    record: _Revision, records: Sequence[_Revision], distance: Callable[[_Revision, _Revision], int]
) -> _Revision | None:
    """Format 1 did not say. Where copies gave two revisions one number, it is the one most like it."""
    number = max((each.revision for each in records if 0 < each.revision < record.revision), default=None)
    candidates = [each for each in records if each.revision == number]
    if not candidates[1:]:
        return next(iter(candidates), None)
    return min(candidates, key=lambda each: (distance(record, each), each.at > record.at))


def _flat(qso: Qso) -> Values:
    parts = {f"{side}.{part}": getattr(qso, side).get(part) for side in _SIDES for part in _PARTS}
    return {name: getattr(qso, name) for name in _PLAIN} | parts


def _with(qso: Qso, values: Values) -> Qso:
    changes = {name: value for name, value in values.items() if "." not in name}
    for side in _SIDES:
        parts = {part: values[name] for part in _PARTS if (name := f"{side}.{part}") in values}
        changes[side] = replace(getattr(qso, side), **parts)
    return replace(qso, **changes)


def changed_details(old: ContestEntry, new: ContestEntry) -> list[str]:
    return [name for name in _ENTRY_FIELDS if getattr(old, name) != getattr(new, name)]


def details_to_report(old: ContestEntry, new: ContestEntry) -> list[str]:
    """That spots were shown is the program's own note, and no operator's change."""
    return [name for name in changed_details(old, new) if name != "spots_read"]


def entry_of(records: Sequence[EntryRecord]) -> ContestEntry:
    """They are in order. Colleges and claims that two positions add are all kept."""
    entry = records[0].entry
    for record in records[1:]:
        if record.was is None:
            parent = _parent(record, records, lambda one, other: len(changed_details(one.entry, other.entry)))
            names = changed_details(parent.entry, record.entry) if parent else _ENTRY_FIELDS
            entry = replace(entry, **{name: getattr(record.entry, name) for name in names})
            continue
        changes = {name: getattr(record.entry, name) for name in record.was if name in _ENTRY_FIELDS}
        for name in changes.keys() & _GROWING_LISTS.keys():
            with suppress(msgspec.ValidationError):
                was, held = msgspec.convert(record.was[name], _GROWING_LISTS[name]), getattr(entry, name)
                kept = [each for each in changes[name] if each in held or each not in was]
                changes[name] = (*kept, *(each for each in held if each not in was and each not in kept))
        entry = replace(entry, **changes)
    return entry


def details_in_words(details: Iterable[str]) -> str:
    return ", ".join(details).replace("_", " ")
