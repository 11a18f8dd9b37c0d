"""Telling a call from the words of an exchange, and a corrected call from another station's."""

import re
from difflib import SequenceMatcher

from fieldlog.model.callsign import is_call, split_call
from fieldlog.model.text import code
from fieldlog.scoring.rules import Rules

_CUT_NUMBER = re.compile("[0-9TOAUEN]{1,3}|[0-9TOA][0-9TOAUEN]{3}")
_GRID_OR_NEARLY = re.compile("(?:[A-R]{2}[0-9][0-9?]|[B-F][A-R][0-9][OI])[A-Z0-9?]{0,2}")
_CALL_AREA = re.compile("[KNW][0-9]")  # not WA7, which may be a state and a number
_DIGIT_MISSED = re.compile(r"[KNW][A-Z]?\?[A-Z]{3}")  # not K?RN, which may be a county
_ALIKE = 0.7


def is_call_word(word: str, rules: Rules) -> bool:
    """Whether a word in the exchange is a call, whole, or only its start, or with ? for what was missed."""
    word = code(word)
    if "serial" in rules.exchange and _CUT_NUMBER.fullmatch(word.replace("?", "0")):
        return False
    if rules.is_vhf and _GRID_OR_NEARLY.fullmatch(word):
        return False
    if len(word) == 3 and word[0] not in "KNW" and "?" not in word:  # B0B is a slip for a name
        return False
    if _DIGIT_MISSED.fullmatch(word):
        return "name" not in rules.exchange  # K?VIN
    return is_call(word.replace("?", "A")) or bool(_CALL_AREA.fullmatch(word))


def is_part_of(part: str, call: str) -> bool:
    return bool(re.search(".*".join(map(re.escape, part[:20].split("?", 3))), call[:20]))


def are_alike(one: str, other: str) -> bool:
    """Whether one could be a miscopying, or a part, of the other."""
    short, long = sorted((split_call(one).home, split_call(other).home), key=len)
    if is_part_of(short, long) or is_part_of(long, short):
        return True
    one_letter_off = len(short) == len(long) and sum(a != b for a, b in zip(short, long, strict=True)) == 1
    return one_letter_off or SequenceMatcher(None, short[:20], long[:20]).ratio() >= _ALIKE
