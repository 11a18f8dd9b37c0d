"""The DXCC entity of a call."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from fieldlog.model.callsign import split_call
from fieldlog.model.folders import bundled
from fieldlog.scoring.regions import STATES

# These say how a station operates, not where. Some are also prefixes: M is England, R is Russia.
_MANNERS = frozenset({"M", "P", "R", "A", "B", "MM", "AM", "AG", "AE", "KT", "LH"})


@dataclass(frozen=True, slots=True)
class Entity:
    prefix: str
    name: str
    continent: str
    cq_zone: int  # 0 if it lies in several

    @property
    def is_w_or_ve(self) -> bool:
        """Its stations send a state or province."""
        return self.prefix in ("K", "KH6", "KL", "VE")


@cache
def _prefixes() -> dict[str, Entity]:
    """Entities by prefix, and by `=CALL` for the calls that break the pattern."""
    table = {}
    for line in (bundled("data") / "dxcc.txt").read_text(encoding="ascii").splitlines()[1:]:
        prefix, name, continent, zone, listed = line.split("\t")
        table.update(dict.fromkeys(listed.split(), Entity(prefix.upper(), name, continent, int(zone))))
    return table


def operating_prefix(call: str) -> str:
    """The part of a call that says where it is: KH6 in KH6/K1AAA and K1AAA/KH6, else the home call."""
    parts = split_call(call)
    if parts.prefix:
        return parts.prefix
    for suffix in parts.suffixes:
        if suffix.isdigit() and len(suffix) == 1:
            # A US call signing a call area is on the mainland, wherever its prefix was issued.
            american = re.match("[KNW]|A[A-L]", parts.home)
            return f"W{suffix}" if american else re.sub("[0-9](?=[A-Z]+$)", suffix, parts.home)
        # Three or more letters are a county or QRP, and two may be a state.
        a_word = suffix.isdigit() or (suffix.isalpha() and (len(suffix) > 2 or suffix in STATES))
        if not a_word and suffix not in _MANNERS:
            return suffix
    return parts.home


def wpx_prefix(call: str) -> str:
    """As CQ WPX counts it: K1 for K1AAA/M, K4 for K1AAA/4, PA0 for PA/K1AAA."""
    parts = split_call(call)
    area = "" if parts.prefix else next((each for each in parts.suffixes if re.fullmatch("[0-9]", each)), "")
    where = parts.home if area else operating_prefix(call)
    prefix = match[0] if (match := re.match(".+[0-9]", where)) else f"{where[:2]}0"
    return prefix[:-1] + area if area else prefix


def entity_of_prefix(prefix: str) -> Entity | None:
    table = _prefixes()
    if prefix.startswith("KG4") and len(prefix) not in (3, 5):
        return table["K"]  # only KG4 with two letters is Guantanamo Bay
    return next((table[prefix[:n]] for n in range(min(len(prefix), 7), 0, -1) if prefix[:n] in table), None)


@lru_cache(maxsize=32768)
def entity_of(call: str) -> Entity | None:
    table, prefix = _prefixes(), operating_prefix(call)
    return table.get(f"={call}") or table.get(f"={prefix}") or entity_of_prefix(prefix)
