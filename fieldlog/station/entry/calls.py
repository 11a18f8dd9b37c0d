"""Telling a call from the words of an exchange, and a corrected call from another station's."""

import re
from difflib import SequenceMatcher

from fieldlog.model.callsign import is_call, split_call
from fieldlog.model.text import code
from fieldlog.scoring.rules import Rules

_CUT_NUMBER = re.compile("[0-9TOAUEN]{1,3}|[0-9TOA][0-9TOAUEN]{3}")
_GRID_OR_NEARLY = re.compile("[A-R]{2}[0-9][0-9?][A-Z0-9?]{0,2}")
_ALIKE = 0.7


def is_call_word(word: str, rules: Rules) -> bool:
    """Whether a word in the exchange is a call, whole or with ? for what was missed."""
    word = code(word)
    if "serial" in rules.exchange and _CUT_NUMBER.fullmatch(word.replace("?", "0")):
        return False
    if rules.places.grids and _GRID_OR_NEARLY.fullmatch(word):
        return False
    return is_call(word.replace("?", "A"))


def are_alike(one: str, other: str) -> bool:
    """Whether one could be a miscopying, or a part, of the other."""
    short, long = sorted((split_call(one).home, split_call(other).home), key=len)
    for partial, whole in ((short, long), (long, short)):
        if re.search(".*".join(map(re.escape, partial[:20].split("?", 3))), whole[:20]):
            return True
    one_letter_off = len(short) == len(long) and sum(a != b for a, b in zip(short, long, strict=True)) == 1
    return one_letter_off or SequenceMatcher(None, short[:20], long[:20]).ratio() >= _ALIKE
