"""Combining logs without taking any QSO twice."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from fieldlog.model.qso import Qso
from fieldlog.model.text import plain_ascii


def not_yet_in(held: Iterable[Sequence[Qso]], incoming: Iterable[Qso]) -> list[Qso]:
    """What is new. `held` gives each QSO already there in all of its versions.

    Each held row answers for one incoming row only, so a file's own dupes survive.
    """
    ids: set[str] = set()
    unmatched: dict[tuple[object, ...], list[tuple[str, ...]]] = defaultdict(list)
    for versions in held:
        ids.add(versions[0].id)
        for key, detail in {(_key(row), _detail(row)) for qso in versions for row in qso.rows()}:
            unmatched[key].append(detail)

    def is_held(row: Qso) -> bool:
        details, detail = unmatched.get(_key(row), []), _detail(row)
        # One format may lack a part that another has, but an exact match has the first claim.
        alike = (d for d in details if all(a == b or not a or not b for a, b in zip(d, detail, strict=True)))
        match = detail if detail in details else next(alike, None)
        if match is not None:
            details.remove(match)
        return match is not None

    new = []
    for qso in incoming:
        if qso.id not in ids:
            missing = [row for row in qso.rows() if not is_held(row)]
            new += [qso] if missing else []
    return new


def _key(row: Qso) -> tuple[object, ...]:
    if row.fault:
        return (plain_ascii(row.note),)
    return row.time.replace(second=0, microsecond=0), row.band, row.mode.kind == "phone", row.call


def _detail(row: Qso) -> tuple[str, ...]:
    return row.sent.serial, row.received.serial, row.sent.location[:4], row.received.location[:4]
