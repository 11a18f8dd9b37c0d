"""Which of a log's imported lines a corrected file replaces.

Two positions can work one station in one minute, so two like lines prove nothing. The file as a whole must be
another version of the one that they came from.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import chain

from fieldlog.formats.matching import Comparison
from fieldlog.model.callsign import resembles_call
from fieldlog.model.qso import Qso
from fieldlog.model.text import code

FILE_ID_LENGTH = 18  # a QSO's id begins with that of the content that it was read from
_MOST_TRIED = 20
_PLACE = re.compile(r" ((?:line|row|sheet .* row) [0-9]+)$")
Pair = tuple[Qso, Qso]  # the log's, and the file's


@dataclass(slots=True)
class Mending:
    replaced: list[Pair] = field(default_factory=list)
    spoilt: list[Pair] = field(default_factory=list)  # the file's line is now the faulty one
    edited: list[Pair] = field(default_factory=list)  # the operator's version stands
    missing: list[Qso] = field(default_factory=list)  # the file no longer has them, and they stay
    twins: list[Pair] = field(default_factory=list)  # alike, with nothing to show that they are one
    first_version: str = ""  # the id of the file that this one is a later version of

    @property
    def settled(self) -> set[str]:
        return {qso.id for pair in (*self.replaced, *self.spoilt, *self.edited) for qso in pair}

    def traced(self, qso: Qso) -> Qso:
        """So that it is taken together with the lines of the earlier versions, under any name."""
        return replace(qso, source=f"{qso.source} {self.first_version}".strip())


def mending_of(
    as_read: Sequence[Qso],
    edited: set[str],
    incoming: Sequence[Qso],
    compared: Comparison,
    texts: Mapping[str, str],
    is_sound: Callable[[Qso], bool],
) -> Mending:
    """`as_read` are the log's QSOs that came from files, each as it was then."""
    mending, by_file = Mending(), defaultdict[str, list[Qso]](list)
    for qso in as_read if incoming else ():
        by_file[qso.source.partition(" ")[2] or qso.id[:FILE_ID_LENGTH]].append(qso)
    index, used = defaultdict[str, list[Qso]](list), set[str]()
    for qso in compared.new if by_file else ():
        for mark in _marks(qso):
            index[mark].append(qso)
    filled = {qso.id: qso for qso in compared.filled}
    for file_id, earlier in sorted(by_file.items(), key=lambda each: -len(each[1])):
        same_path = any(old.source.partition(" ")[0] == incoming[0].source for old in earlier)
        same_path |= incoming[0].id.startswith(file_id)  # or the very first version, come back
        kept = [(old, compared.matched[old.id]) for old in earlier if old.id in compared.matched]
        stale = [old for old in earlier if old.id not in compared.matched]
        has_the_rest = 2 * len(kept) >= len(earlier)
        doubtful = [old for old in stale if same_path or has_the_rest or old.fault]
        pairs = _paired(doubtful, index, used, texts, has_the_rest)
        if not (same_path or has_the_rest):
            pairs = [(old, new) for old, new in pairs if len(pairs) > 1 or _is_a_slip(old, texts[new.id])]
        if not has_the_rest and 2 * (len(kept) + len(pairs)) <= len(earlier):
            continue
        mending.first_version = mending.first_version or file_id
        used.update(new.id for _, new in pairs)
        if same_path:
            paired = {old.id for old, _ in pairs}
            mending.missing += [old for old in stale if old.id not in paired and not old.fault]
            pairs += [(a, b) for a, b in kept if a.id not in edited and _differs(filled.get(a.id, a), b)]
        for old, new in pairs:
            is_worse = (new.fault and not old.fault) or (is_sound(old) and not is_sound(new))
            kind = mending.edited if old.id in edited else mending.spoilt if is_worse else mending.replaced
            kind.append((old, new))
    settled = mending.settled
    others = (old for old in as_read if not (old.fault or old.id in settled or old.id in compared.matched))
    mending.twins = list(_twins(others, index, settled))
    return mending


def _differs(old: Qso, new: Qso) -> bool:
    """In what does not tell one QSO from another, such as a report or a mark of being unclaimed."""
    if old.fault or len(old.rows()) != len(new.rows()):  # a county line may be one line or several
        return False
    return old != replace(new, id=old.id, origin=old.origin, source=old.source)


def _twins(held: Iterable[Qso], index: Mapping[str, Sequence[Qso]], settled: set[str]) -> Iterator[Pair]:
    for old in held:
        for new in index.get(f"{old.time:%H%M}", [])[:_MOST_TRIED]:
            is_then = (old.time.date(), old.band, old.sent) == (new.time.date(), new.band, new.sent)
            if (
                is_then
                and new.id not in settled
                and SequenceMatcher(None, old.call, new.call).ratio() >= 0.75
            ):
                yield old, new


def _paired(
    stale: Sequence[Qso],
    index: Mapping[str, Sequence[Qso]],
    used: set[str],
    texts: Mapping[str, str],
    is_sure: bool,
) -> list[Pair]:
    """The likeliest first, since a rover works one station on several bands in a minute."""
    ranked = []
    for old in stale:
        near = {qso.id: qso for qso in chain(*(index.get(mark, [])[:_MOST_TRIED] for mark in _marks(old)))}
        for new in near.values():
            if new.id not in used and (likeness := _likeness(old, new, texts[new.id], is_sure)):
                ranked.append((likeness, old, new))
    taken: set[str] = set()
    pairs = []
    for _, old, new in sorted(ranked, key=lambda each: -each[0]):
        if taken.isdisjoint((old.id, new.id)):
            taken.update((old.id, new.id))
            pairs.append((old, new))
    return pairs


def _likeness(old: Qso, new: Qso, text: str, is_sure: bool) -> float:
    """Zero unless they could be two versions of one line. `is_sure` if the files are known to be."""
    shared = set(_marks(old)) & set(_marks(new))
    line = _place(old) in shared
    readable = [qso.call for qso in (old, new) if not qso.fault]  # or else any word like a call must do
    time = any(map(_is_a_time, shared))
    call = any(word in readable if readable else resembles_call(word) for word in shared - {_place(old)})
    if old.fault:
        gone = len(_changed(old.note, text)[0])
        fits = (time and call) or ((time or call) and gone <= 1 + line)
        return fits * (2 * time + 2 * call + line + 1 / (1 + gone))
    if new.fault:
        return (time + call + line >= 2) * (time + call + line)
    rest = (old.band == new.band, old.mode == new.mode, old.sent == new.sent, old.received == new.received)
    numbered = bool(old.sent.serial) and old.sent.serial == new.sent.serial
    fits = (
        (time and call)
        or (call and all(rest) and (line or numbered or is_sure))
        or (time and rest[0] and (_alike(old.call, new.call) or (all(rest) and (line or numbered))))
    )
    return fits * (2 * time + 2 * call + line + sum(rest))


def _is_a_slip(old: Qso, text: str) -> bool:
    """With nothing else to go by, what was wrong must look like what is right."""
    gone, come = _changed(old.note, text)
    return not gone or _alike(" ".join(gone), " ".join(come))


def _alike(one: str, other: str) -> bool:
    return SequenceMatcher(None, sorted(one[:100]), sorted(other[:100])).ratio() > 0.6


def _changed(was: str, now: str) -> tuple[list[str], list[str]]:
    """The words that have gone, and those that have come."""
    before, after = Counter(_words(was)), Counter(_words(now))
    return list((before - after).elements()), list((after - before).elements())


def _marks(qso: Qso) -> Iterator[str]:
    """What another version of its line is likely to share."""
    yield _place(qso)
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


def _place(qso: Qso) -> str:
    return match[1] if (match := _PLACE.search(qso.origin)) else ""
