"""Sorting the words of an exchange into its parts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from fieldlog.model.qso import LEFT_OVER, Exchange
from fieldlog.scoring.places import Places

NOTHING = Exchange()
_MOST_WORDS = 10
CUT_NUMBERS = str.maketrans("TOAUEN", "001259")
REPORT = re.compile("[1-5][1-9][1-9]?|[-+][0-9]{1,2}")
USUAL_REPORT = re.compile("[3-5][1-9]9?|[-+][0-9]{1,2}")
HABITUAL_REPORT = re.compile("[3-5][1-9N][9N]?")  # as it is given before a number, in a contest with none
# First names that are also a state's or a county's code: in the name's own place, they are the name.
_NAMES = frozenset(
    {"AL", "MO", "AB", "ADA", "BEN", "CON", "DEL", "DEN", "GAR", "GIL", "JAC", "JEF", "LAR", "LIN", "SAM"}
)
# How sure each kind of match is. The reading with the highest sum wins.
_NAMED, _CERTAIN, _SPELLED, _LIKELY, _POSSIBLE, _KNOWN, _DOUBTFUL = 5.0, 3.0, 2.5, 2.0, 1.5, 1.0, 0.2


@dataclass(frozen=True, slots=True)
class ParsedExchange:
    exchange: Exchange
    left_over: tuple[str, ...] = ()
    passed_over: tuple[str, ...] = ()  # typed, and then replaced or repeated

    @property
    def note(self) -> str:
        return LEFT_OVER + " ".join(self.left_over) if self.left_over else ""


@dataclass(frozen=True, slots=True)
class _Fit:
    value: str
    quality: float
    words: range = range(0)
    in_order_only: bool = False


def read_exchange(
    parts: Sequence[str],
    places: Places,
    call: str,
    words: Sequence[str],
    known: Exchange = NOTHING,
    *,
    typed: bool = False,
) -> ParsedExchange:
    """The best reading of upper-case words. `known` fills what they lack.

    An operator may type cut numbers and the start of a county's name; a file has to be more exact.
    """
    words = _without_report(words) if "rst" not in parts and "serial" in parts else words
    if list(parts) == ["location"] and places.counties and len(words) > 1 and REPORT.fullmatch(words[0]):
        words = words[1:]
    used = words[:_MOST_WORDS]
    options = [[*_fits(part, places, call, used, typed), _unsaid(known.get(part))] for part in parts]
    best = max(product(*options), key=_merit)
    taken = {at for fit in best for at in fit.words}
    return ParsedExchange(
        Exchange(**{part: fit.value for part, fit in zip(parts, best, strict=True)}),
        tuple(word for at, word in enumerate(words) if at not in taken),
    )


def standard_location(places: Places, call: str, text: str) -> str:
    """Codes for a location that may be spelled out or be a line. What is unknown stays as it was."""
    parts = [part.strip() for part in places.codes_in(text)]
    codes = (part if places.is_code(call, part) else places.spelled_out(part) or part for part in parts)
    return "/".join(dict.fromkeys(code.replace(" ", "") for code in codes))


def is_location(places: Places, call: str, typed: str) -> bool:
    """Of a county line, one good county is enough: the bad one is then asked about."""
    qualities = [_match(places, call, part, typed=True)[1] for part in places.codes_in(typed)]
    return (min if " " in typed else max)(qualities, default=0) > _DOUBTFUL


def may_be_name(places: Places, call: str, location: str) -> bool:
    """AL is a state and DOUG the start of a county."""
    return location in _NAMES or not ("/" in location or places.is_code(call, location))


def _without_report(words: Sequence[str]) -> Sequence[str]:
    """Many give 59 or 599 before their number out of habit."""
    habit = len(words) > 1 and HABITUAL_REPORT.fullmatch(words[0]) and any(map(str.isdigit, words[1]))
    return words[1:] if habit else words


def _unsaid(known: str) -> _Fit:
    return _Fit(known, _KNOWN if known else 0)


def _merit(fits: Sequence[_Fit]) -> tuple[float, bool]:
    positions = [at for fit in fits for at in fit.words]
    in_order = positions == sorted(positions)
    if len(set(positions)) < len(positions) or (not in_order and any(fit.in_order_only for fit in fits)):
        return -1, False
    # A word left unused costs more than a remembered part is worth, so that what was typed always wins.
    return sum(fit.quality for fit in fits) + len(positions), in_order


def _fits(part: str, places: Places, call: str, words: Sequence[str], typed: bool) -> Iterator[_Fit]:
    for at, word in enumerate(words):
        span = range(at, at + 1)
        digits = word.translate(CUT_NUMBERS) if typed or part == "rst" else word
        has_digit = any(c.isdigit() for c in word)
        if part == "rst" and REPORT.fullmatch(digits) and (has_digit or word == "ENN"):
            yield _Fit(digits, _CERTAIN, span)
        elif part == "serial" and re.fullmatch("[0-9]{1,6}", digits):
            quality = _CERTAIN if word == digits else _LIKELY if has_digit else _KNOWN
            yield _Fit(str(int(digits)), quality, span)
        elif part == "name" and not word.isdigit():
            yield _Fit(
                word, _NAMED if at == 0 and word in _NAMES else _DOUBTFUL if has_digit else _LIKELY, span
            )
        elif part == "location" and not word.isdigit():
            yield from _location_fits(places, call, words, at, typed)


def _location_fits(places: Places, call: str, words: Sequence[str], at: int, typed: bool) -> Iterator[_Fit]:
    for end in range(at + 1, min(at + 4, len(words)) + 1):
        matches = [_match(places, call, part, typed) for part in places.codes_in(" ".join(words[at:end]))]
        qualities = [quality for _, quality in matches]
        if matches and (end == at + 1 or min(qualities) > _DOUBTFUL):
            value = "/".join(dict.fromkeys(code for code, _ in matches))
            # DOUG could be a name or Douglas County, so only its place in the line can say.
            unsure = _DOUBTFUL < max(qualities) < _CERTAIN and "/" not in value
            # WEST VIRGINIA is one place, and not a Mr West in Virginia.
            whole_name = _NAMED if end > at + 1 and qualities == [_SPELLED] else 0
            yield _Fit(
                value,
                max(*qualities, whole_name),
                range(at, end),
                in_order_only=unsure and not words[0].isdigit(),
            )


def _match(places: Places, call: str, text: str, typed: bool) -> tuple[str, float]:
    text = text.strip()
    if places.is_code(call, text):
        return text, _CERTAIN
    state, _, county = text.partition(" ")
    if county and (area := places.county_of(state + county)) and area.code == state + county:  # MA MID
        return area.code, _SPELLED
    if spelled := places.spelled_out(text):
        return spelled, _SPELLED
    starts = places.starting_with(text) if typed and len(text) >= 3 else []
    if len(starts) == 1 and starts[0] in places.counties:
        return starts[0], _POSSIBLE
    return text, _DOUBTFUL
