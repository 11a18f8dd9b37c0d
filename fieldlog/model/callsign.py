"""The parts of a call sign."""

import re
from dataclasses import dataclass
from functools import lru_cache

_HOME = re.compile(r"(?:[A-Z]{1,2}|[0-9][A-Z]{1,2}|[A-Z][0-9][A-Z]?)[0-9]{1,4}[A-Z][A-Z0-9]{0,9}(?<![0-9])")
_WHOLE = re.compile(r"[A-Z0-9]+(?:/[A-Z0-9]+)*")


@dataclass(frozen=True, slots=True)
class Callsign:
    prefix: str  # KH6 in KH6/K1AAA
    home: str
    suffixes: tuple[str, ...]

    @property
    def rover(self) -> bool:
        return "R" in self.suffixes or "ROVER" in self.suffixes

    @property
    def at_sea_or_aloft(self) -> bool:
        return "MM" in self.suffixes or "AM" in self.suffixes

    @property
    def moving(self) -> bool:
        return self.rover or any(suffix in ("M", "P") for suffix in self.suffixes)


@lru_cache(maxsize=32768)
def split_call(call: str) -> Callsign:
    parts = [part for part in call.split("/") if part] or [""]
    # VP2E/K1AA has two parts that could be calls: the later of the longest is the home call.
    at = max(range(len(parts)), key=lambda i: (bool(_HOME.fullmatch(parts[i])), len(parts[i]), i))
    if len(parts) == 2 and len(parts[0]) == len(parts[1]) and re.fullmatch("VP2[EMV]|VK9[A-Z]", parts[1]):
        at = 0
    return Callsign(parts[0] if at else "", parts[at], tuple(parts[at + 1 :]))


def home_of(call: str) -> str:
    """For calls that come by the thousand and are not seen again, which would fill the cache."""
    return split_call.__wrapped__(call).home if "/" in call else call


def is_call(text: str) -> bool:
    return bool(_WHOLE.fullmatch(text) and _HOME.fullmatch(home_of(text)))


def resembles_call(text: str) -> bool:
    """Also true of a miscopied or very unusual one, though not of 5NN."""
    return len(text) > 2 and bool(_WHOLE.fullmatch(text) and re.search("[A-Z].*[0-9]", text))
