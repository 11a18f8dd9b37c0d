"""Combining logs without taking any QSO twice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace

from fieldlog.model.qso import Exchange, Qso
from fieldlog.model.text import plain_ascii

_Detail = tuple[str, ...]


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
