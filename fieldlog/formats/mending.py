"""Which of a log's imported lines a corrected file replaces."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain

from fieldlog.model.callsign import resembles_call
from fieldlog.model.qso import Qso
from fieldlog.model.text import code

FILE_ID_LENGTH = 18  # a QSO's id begins with that of the file that it was read from
_MOST_TRIED = 50
_PLACE = re.compile(r" (?:line|row|sheet .* row) [0-9]+$")


def mended(
    imported: Sequence[Qso], matched: set[str], new: Sequence[Qso], texts: Mapping[str, str]
) -> list[Qso]:
    """`imported` are the log's QSOs that are as they were read. `matched` are those that the file still has.

    `new` are the file's other QSOs, and `texts` has their lines by id.
    """
    stale = [qso for qso in imported if qso.id not in matched]
    if not (stale and new):
        return []
    total, kept = (
        Counter(map(_file_id, qsos)) for qsos in (imported, (q for q in imported if q.id in matched))
    )
    name, index, replaced = _file_name(new[0]), defaultdict[str, list[Qso]](list), list[Qso]()
    for qso in new:
        for mark in _marks(qso):
            index[mark].append(qso)
    used: set[str] = set()
    for old in stale:
        has_the_rest = 2 * kept[_file_id(old)] >= total[_file_id(old)]
        same_file = has_the_rest or _file_name(old) == name
        near = [
            q for q in chain(*(index.get(mark, [])[:_MOST_TRIED] for mark in _marks(old))) if q.id not in used
        ]
        if old.fault:
            fits = (qso for qso in near if _mends(old, qso, texts[qso.id], same_file))
        else:
            fits = (qso for qso in near if same_file and _corrects(old, qso, has_the_rest))
        if successor := next(fits, None):
            used.add(successor.id)
            replaced.append(old)
    return replaced


def _mends(old: Qso, new: Qso, text: str, same_file: bool) -> bool:
    """Lines of a log are all much alike, so only a word or two may have changed."""
    was = _words(old.note)
    gone = (Counter(was) - Counter(_words(text))).total()
    shared = set(_marks(old)) & set(_marks(new)) - {_place(old)}
    if any(map(resembles_call, shared)) and any(map(_is_a_time, shared)):
        return same_file or gone <= 2
    most = 2 if _place(old) == _place(new) and (new.fault or new.call in was) else 1
    return same_file and gone <= most and len(was) - gone >= 3


def _corrects(old: Qso, new: Qso, has_the_rest: bool) -> bool:
    if new.fault:
        return False
    same = (f"{old.time:%Y%m%d%H%M}" == f"{new.time:%Y%m%d%H%M}", old.call == new.call, old.band == new.band)
    if all(same):  # but each county of a line may have a file of its own, and all of one name
        return has_the_rest or old.sent.location == new.sent.location
    return has_the_rest and _place(old) == _place(new) and sum(same) == 2


def _marks(qso: Qso) -> Iterator[str]:
    """What another version of its line is likely to share."""
    yield _place(qso)  # first, since a line seldom moves
    if not qso.fault:
        yield from (qso.call, f"{qso.time:%H%M}")
        return
    for word in _words(qso.note)[:60]:
        if _is_a_time(digits := word.replace(":", "")):
            yield digits[:4]
        elif resembles_call(word):
            yield word


def _is_a_time(digits: str) -> bool:
    return bool(re.fullmatch("(?:[01][0-9]|2[0-3])[0-5][0-9](?:[0-9]{2})?", digits))


def _words(text: str) -> list[str]:
    return re.findall("[-A-Z0-9/.:]+", re.sub("<[^<>]{1,100}>", " ", code(text)))


def _file_id(qso: Qso) -> str:
    return qso.id[:FILE_ID_LENGTH]


def _file_name(qso: Qso) -> str:
    return _PLACE.sub("", qso.origin)


def _place(qso: Qso) -> str:
    return qso.origin.removeprefix(_file_name(qso))
