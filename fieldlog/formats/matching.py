"""Telling which of a file's QSOs a log has already."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace
from datetime import timedelta
from typing import NamedTuple

from fieldlog.model.mode import Mode
from fieldlog.model.qso import Exchange, Qso
from fieldlog.model.text import plain_ascii

_Detail = tuple[str, ...]
_Key = tuple[object, ...]
_MOST_RIVALS = 20
_MOST_MINUTES = 30  # of one QSO, before or after its time


class Comparison(NamedTuple):
    new: list[Qso]
    filled: list[Qso]  # held ones, with the gaps filled that the file can fill
    matched: dict[str, Qso]  # the file's own version of each held one that it has, by the id of that


def compare(held: Iterable[Sequence[Qso]], incoming: Sequence[Qso]) -> Comparison:
    """`held` has every version of each, oldest first.

    Each held row answers for one incoming row only, so a file's own dupes survive.
    """
    latest: dict[str, Qso] = {}
    unmatched: dict[_Key, dict[_Detail, list[Qso]]] = defaultdict(dict)
    ids = {qso.id for qso in incoming}
    for versions in held:
        latest[versions[0].id] = versions[-1]
        if versions[0].id in ids:
            continue
        for key, detail in {(key_of(row), _detail(row)) for qso in versions for row in qso.rows()}:
            unmatched[key].setdefault(detail, []).append(versions[-1])
    completed: dict[str, Qso] = {}
    matched: dict[str, Qso] = {}

    def pair(ours: Qso, theirs: Qso, whole: Qso) -> None:
        matched[ours.id] = whole
        if (fuller := _filled(ours, theirs)) != ours:
            completed[ours.id] = fuller

    def is_held(row: Qso, whole: Qso) -> bool:
        details, detail = unmatched.get(key_of(row), {}), _detail(row)
        # One format may lack a part that another has, but an exact match has the first claim.
        match = detail if detail in details else next((d for d in details if _alike(d, detail)), None)
        if match is None:
            return False
        rivals = details[match]  # dupes in one minute, of which the operator may have deleted one
        at = max(range(min(len(rivals), _MOST_RIVALS)), key=lambda at: _closeness(rivals[at], row))
        pair(rivals.pop(at), row, whole)
        if not details[match]:
            del details[match]
        return True

    missing = []
    for qso in incoming:
        if qso.id in latest:
            matched[qso.id] = latest[qso.id]
        elif [row for row in qso.rows() if not is_held(row, qso)]:
            missing.append(qso)
    # One program logs when a QSO began, and another when it ended.
    calls, during = {qso.call for qso in missing}, defaultdict[_Key, list[Qso]](list)
    for ours in latest.values():
        for key in _minutes(ours) if ours.call in calls and ours.id not in matched else ():
            during[key].append(ours)
    new = []
    for qso in missing:
        near = (
            each
            for key in _minutes(qso)
            for each in during.get(key, [])[:_MOST_RIVALS]
            if each.id not in matched
        )
        if twin := next((each for each in near if _is_one_contact(each, qso)), None):
            pair(twin, qso, qso)
        else:
            new.append(qso)
    return Comparison(new, list(completed.values()), matched)


def key_of(row: Qso) -> _Key:
    if row.fault:
        return (plain_ascii(row.note),)
    return row.time.replace(second=0, microsecond=0), row.band, row.mode.kind == "phone", row.call


def _closeness(ours: Qso, theirs: Qso) -> tuple[bool, ...]:
    return ours.time == theirs.time, ours.note == theirs.note, ours.origin == theirs.origin


def _minutes(qso: Qso) -> Iterator[_Key]:
    """Its key in each minute from its start to its end."""
    if qso.fault:
        return
    rest = key_of(qso)[1:]
    before, after = (
        -((qso.time.second - qso.seconds_before) // 60),
        (qso.time.second + qso.seconds_after) // 60,
    )
    minute = qso.time.replace(second=0, microsecond=0)
    for step in range(-min(before, _MOST_MINUTES), min(after, _MOST_MINUTES) + 1):
        yield minute + timedelta(minutes=step), *rest


def _is_one_contact(ours: Qso, theirs: Qso) -> bool:
    if ours.time_source == "wsjtx" and ours.mode is theirs.mode:
        return True  # its own file has the grid that it was set to, and we logged the one that was sent
    details = [_detail(row) for row in ours.rows()]
    return all(any(_alike(each, _detail(row)) for each in details) for row in theirs.rows())


def _detail(row: Qso) -> _Detail:
    return row.sent.serial, row.received.serial, row.sent.location[:4], row.received.location[:4]


def _alike(one: _Detail, other: _Detail) -> bool:
    return all(a == b or not a or not b for a, b in zip(one, other, strict=True))


def _filled(ours: Qso, theirs: Qso) -> Qso:
    sent, received = _filled_side(ours.sent, theirs.sent), _filled_side(ours.received, theirs.received)
    if (sent, received) != (ours.sent, ours.received):
        ours = replace(ours, sent=sent, received=received)
    # Cabrillo calls every data mode DG, and has no satellites.
    if ours.mode is Mode.DIGI and not ours.adif_mode and theirs.mode.kind == "digital":
        ours = replace(ours, mode=theirs.mode, adif_mode=theirs.adif_mode, adif_submode=theirs.adif_submode)
    if theirs.satellite_name and not ours.satellite_name and (ours.satellite or ours.origin):
        ours = replace(ours, satellite=True, satellite_name=theirs.satellite_name)
    return ours


def _filled_side(ours: Exchange, theirs: Exchange) -> Exchange:
    return ours if ours == theirs else replace(theirs, **{k: v for k, v in asdict(ours).items() if v})
