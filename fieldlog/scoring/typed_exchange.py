"""An exchange as an operator types it, with second thoughts: for each part the last value wins."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import SequenceMatcher

from fieldlog.model.qso import Exchange
from fieldlog.scoring.exchange import (
    CUT_NUMBERS,
    REPORT,
    USUAL_REPORT,
    ParsedExchange,
    is_location,
    may_be_name,
    read_exchange,
)
from fieldlog.scoring.places import Places

_MOST_WORDS, _LONGEST_PLACE = 24, 4
_HIDES_A_CALL = re.compile("[A-Z0-9]{2}[A-Z][0-9][A-Z]{2}")


@dataclass(frozen=True, slots=True)
class _Value:
    words: tuple[str, ...]
    part: str
    sound: bool = True  # false for a slip that only looks meant for that part

    @property
    def text(self) -> str:
        return " ".join(self.words)


def read_typed(
    parts: Sequence[str], places: Places, call: str, words: Sequence[str], known: Exchange
) -> ParsedExchange:
    """`known` fills what the words lack. A slip never displaces a sound value: it is left over."""
    values = _named(list(_values(parts, places, call, words[-_MOST_WORDS:])), parts, places, call, known)
    passed = [
        (value.part not in parts and value.sound)
        or any(later.part == value.part and (later.sound or not value.sound) for later in values[at + 1 :])
        for at, value in enumerate(values)
    ]
    kept = [value for value, gone in zip(values, passed, strict=True) if not gone]
    kept.sort(key=lambda value: value.part != "name")  # a name that is also a county is told by its place
    nameless = any(passed) and all(value.part != "name" for value in kept)
    parts = [part for part in parts if part != "name" or not nameless]
    reading = read_exchange(
        parts, places, call, [w for value in kept for w in value.words], known, typed=True
    )
    return ParsedExchange(
        replace(known, **{part: reading.exchange.get(part) for part in parts}),
        reading.left_over,
        tuple(value.text for value, gone in zip(values, passed, strict=True) if gone),
    )


def _values(parts: Sequence[str], places: Places, call: str, words: Sequence[str]) -> Iterator[_Value]:
    at = 0
    while at < len(words):
        ends = range(min(len(words), at + _LONGEST_PLACE), at, -1) if "location" in parts else ()
        end = next((end for end in ends if _is_place(places, call, words[at:end])), 0)
        word = words[at]
        # NE MA is number 95 in Massachusetts, unless there is a plainer number.
        cut = at == 0 and end == 1 and len(words) == 2 and "serial" in parts and _is_number(word)
        if end and not (cut and words[1] != word and is_location(places, call, words[1])):
            yield _Value(tuple(words[at:end]), "location")
        else:
            yield _Value((word,), *_part_of(word, parts, alone=not any(map(str.isdigit, "".join(words)))))
        at = max(end, at + 1)


def _is_place(places: Places, call: str, words: Sequence[str]) -> bool:
    joined = " ".join(words)
    return not words[0].isdigit() and not words[-1].isdigit() and is_location(places, call, joined)


def _is_number(word: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,6}", word.translate(CUT_NUMBERS)))


def _part_of(word: str, parts: Sequence[str], alone: bool) -> tuple[str, bool]:
    """`alone` says that no word has a digit in it."""
    has_digit = any(map(str.isdigit, word))
    pattern = REPORT if "rst" in parts else USUAL_REPORT  # 432 is no report out of habit
    report = pattern.fullmatch(word.translate(CUT_NUMBERS)) and (has_digit or word == "ENN")
    if report and ("serial" not in parts or word in ("5NN", "ENN")):
        return "rst", True
    if "serial" in parts and _is_number(word) and (has_digit or alone or len(word) > 2):
        return "serial", True
    if _HIDES_A_CALL.search(word):
        return word, False  # of no part, so nothing displaces it and it is asked about
    if word[0].isdigit():
        return "serial" if "serial" in parts else "rst", False
    return ("name", not has_digit) if "name" in parts else ("location", False)


def _named(
    values: list[_Value], parts: Sequence[str], places: Places, call: str, known: Exchange
) -> list[_Value]:
    """Any word can be a name, so some that look like a place are one, and some that do not are a slip."""
    if "name" not in parts or "location" not in parts:
        return values
    at = next((at for at, value in enumerate(values) if value.part != "rst"), len(values))
    opening, rest = values[at : at + 1], values[at + 1 :]
    if not opening:
        return values
    first, later_places = opening[0], [value for value in rest if value.part == "location"]
    if first.part == "location" and len(first.words) == 1 and rest:
        nameless = not known.name and rest == later_places[:1] and rest != opening and len(first.text) > 2
        if may_be_name(places, call, first.text) or nameless:
            first = replace(first, part="name")
        elif not known.name and rest == later_places[:1] and may_be_name(places, call, rest[0].text):
            rest = [replace(rest[0], part="name")]  # MA AL
    name, sorted_out = first.text if first.part == "name" else "", [*values[:at], first]
    exact = [value for value in later_places if not _is_abbreviated(value, places, call)]
    for at, value in enumerate(rest):
        if name and exact and value.part == "location" and value not in exact:
            # JEFF before the location is a name. After it, it could as well be Jefferson County.
            before = any(later in exact for later in rest[at + 1 :])
            value = replace(value, part="name") if before else replace(value, sound=False)
        elif name and value.part == "name":
            # TOM may be a slip for the county MOT, but not if a state follows it.
            state_follows = any(
                v.part == "location" and v.text not in places.counties for v in rest[at + 1 :]
            )
            shuffled = not state_follows and sorted(value.text) in map(sorted, places.counties)
            if _is_nearer_a_place(value.text, name, later_places, places, shuffled):
                value = _Value(value.words, "location", sound=False)
        sorted_out.append(value)
        name = value.text if value.part == "name" else name
    # With no place at all, the second word was meant for one.
    if (
        name
        and not any(value.part == "location" for value in sorted_out)
        and rest
        and rest[-1].part == "name"
    ):
        sorted_out[-1] = _Value(rest[-1].words, "location", sound=False)
    return sorted_out


def _is_abbreviated(value: _Value, places: Places, call: str) -> bool:
    return not ("/" in value.text or places.is_code(call, value.text) or places.spelled_out(value.text))


def _is_nearer_a_place(
    word: str, name: str, typed_places: Sequence[_Value], places: Places, shuffled: bool
) -> bool:
    def likeness(other: str) -> float:
        return SequenceMatcher(None, word, other).ratio()

    in_a_county = any(value.text in places.counties for value in typed_places)
    if word.startswith(name):
        return False
    if word == places.state_name.upper() or (
        in_a_county and any(likeness(code) > 0.65 for code in places.counties)
    ):
        return True
    to_place = max((likeness(value.text) for value in typed_places), default=0)
    if abs(to_place - likeness(name)) > 0.1 and max(to_place, likeness(name)) >= 0.5:
        return to_place > likeness(name)
    return shuffled or len(word) < 3 or not re.search("[AEIOUY]", word)
