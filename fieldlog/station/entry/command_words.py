"""Which words in the call field are a command and not a call, as in N1MM+."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from fieldlog.model.band import Band, band_at, band_or_frequency
from fieldlog.model.mode import Mode, mode_named
from fieldlog.scoring.rules import Rules

TAKE_A_CALL = ("OPON", "COLLEGE", "SKED", "SKEDS")
_NAMES = (*TAKE_A_CALL, "ROVERQTH", "COUNTYLINE", "GPS", "SAT", "SERIAL", "HEADING", "SPOTME")
_PLAIN_MODES = ("CW", "SSB", "USB", "LSB", "FM", "RTTY", "FT8", "FT4")
_NUMBER = re.compile("[0-9.,]+")
_HIGHEST_REPORT, HIGHEST_SERIAL = 599, 6999  # so 3550 is a number in a contest that has them


@dataclass(frozen=True, slots=True)
class Named:
    name: str
    arguments: Sequence[str]


@dataclass(frozen=True, slots=True)
class Tune:
    """A frequency or band, a mode, or one of each. A number that is neither has only its `word`."""

    word: str
    band: Band | None
    hz: int | None
    mode: Mode | None
    mode_word: str


def parse(words: Sequence[str], rules: Rules) -> Named | Tune | None:
    if words and words[0] in _NAMES:
        return Named(words[0], words[1:])
    modes, others = [w for w in words if mode_named(w)], [w for w in words if not mode_named(w)]
    if not words or len(modes) > 1 or len(others) > 1:
        return None
    word, mode_word = "".join(others), "".join(modes)
    band, hz = band_or_frequency(word, rules.is_vhf)
    if word and not (band or hz or _NUMBER.fullmatch(word)):
        return None
    return Tune(word, band, hz, mode_named(mode_word), mode_word)


def is_unmistakable(words: Sequence[str], rules: Rules) -> bool:
    """Whether words are a command even in the exchange, where 20 is a number and AM a slip for MA."""
    command = parse(words, rules)
    if not isinstance(command, Tune):
        return bool(command)
    band = command.band or band_at(command.hz or 0)
    if command.word and not (band and band.name in rules.bands):
        return False
    if command.mode:
        return command.mode_word in _PLAIN_MODES
    if (
        rules.is_vhf
        and command.band
        and command.band.designator
        and len(command.word) > 1
        and "serial" not in rules.exchange
    ):
        return True  # 50 or 432
    highest = HIGHEST_SERIAL if "serial" in rules.exchange else _HIGHEST_REPORT
    return not command.word.isdecimal() or int(command.word) > highest
