"""The `when` of a rule file: tests on an entry or a QSO, all of which must hold."""

import re
from collections.abc import Collection
from typing import Annotated

from msgspec import Struct, structs

from fieldlog.geo.grid import is_grid
from fieldlog.model.band import BANDS
from fieldlog.model.callsign import split_call
from fieldlog.model.entry import MODE_CATEGORIES, OPERATOR_CATEGORIES, POWERS
from fieldlog.model.mode import Mode
from fieldlog.model.qso import Qso
from fieldlog.model.table import Table
from fieldlog.model.text import code
from fieldlog.scoring.declared import Key, Keys, Known, Reader
from fieldlog.scoring.regions import PROVINCES, STATES

INSIDE, OUTSIDE, AWAY, DX, COUNTY = "inside", "outside", "away", "DX", "COUNTY"
MODE_WORDS = ("cw", "phone", "digital", *(mode.lower() for mode in Mode if mode is not Mode.CW))
_HOURS = re.compile("([01][0-9]|2[0-3])[0-5][0-9]-([01][0-9]|2[0-3])[0-5][0-9]")
Words = frozenset[str]
STATION_NAMES = Key(choices=lambda known: known["stations"])
CALLS = Key(clean=code, one_will_do=True, form=("[A-Z0-9/]*", '"W1AW"'))
SUFFIXES = Key(clean=code, one_will_do=True, form=("[A-Z0-9]{0,6}", '"M" or "county"'))


def modes_meant(words: Collection[str]) -> list[Mode]:
    return [mode for word in words for mode in Mode if word in (mode.kind, mode.lower())]


def read_modes(table: Table, key: str, _: Known) -> frozenset[Mode]:
    return frozenset(modes_meant(table.word_or_words(key, [], MODE_WORDS)))


def _places(*more: str, grids: bool = False) -> Reader:
    def read(table: Table, key: str, known: Known) -> Words:
        choices = [INSIDE, OUTSIDE, DX, *more, *known["counties"], *STATES, *PROVINCES]
        return frozenset(
            code(word) if grids and is_grid(code(word)) else table.one_of(key, word, choices)
            for word in table.word_or_words(key, [])
        )

    return read


class EntryFacts(Struct, frozen=True):
    station: str
    power: str
    operators: str
    mode: str
    ours: Words  # all that is true of where the station is


class QsoFacts(EntryFacts, frozen=True):
    qso: Qso
    theirs: Words
    signs: str  # their call's last suffix


class EntryCondition(Keys, frozen=True, kw_only=True):
    station: Annotated[Words, structs.replace(STATION_NAMES, one_will_do=True)] = frozenset()
    power: Annotated[Words, Key(choices=POWERS, one_will_do=True)] = frozenset()
    operators: Annotated[Words, Key(choices=OPERATOR_CATEGORIES, one_will_do=True)] = frozenset()
    entry_mode: Annotated[Words, Key(choices=MODE_CATEGORIES, one_will_do=True)] = frozenset()
    ours: Annotated[Words, Key(read=_places(AWAY, grids=True))] = frozenset()

    def fits_entry(self, facts: EntryFacts) -> bool:
        return (
            _allows(self.station, facts.station)
            and _allows(self.power, facts.power)
            and _allows(self.operators, facts.operators)
            and _allows(self.entry_mode, facts.mode)
            and (not self.ours or not self.ours.isdisjoint(facts.ours))
        )


class Condition(EntryCondition, frozen=True, kw_only=True):
    theirs: Annotated[Words, Key(read=_places())] = frozenset()
    call: Annotated[Words, CALLS] = frozenset()
    signs: Annotated[Words, SUFFIXES] = frozenset()
    band: Annotated[Words, Key(choices=BANDS, one_will_do=True)] = frozenset()
    mode: Annotated[frozenset[Mode], Key(read=read_modes)] = frozenset()
    utc: str = ""
    satellite: bool | None = None

    def check(self, table: Table) -> None:
        if self.utc and not _HOURS.fullmatch(self.utc):
            table.fail("utc", 'should be a first and a last minute, such as "1400-2000"')

    def fits(self, facts: QsoFacts) -> bool:
        qso = facts.qso
        return (
            (not self.call or bool(call_among(qso.call, self.call)))
            and _allows(self.band, qso.band)
            and _allows(self.mode, qso.mode)
            and _allows(self.signs, facts.signs)
            and (not self.theirs or not self.theirs.isdisjoint(facts.theirs))
            and self.satellite in (None, qso.satellite)
            and (not self.utc or self._includes(f"{qso.time:%H%M}"))
            and self.fits_entry(facts)
        )

    def _includes(self, minute: str) -> bool:
        first, last = self.utc.split("-")
        return first <= minute <= last if first <= last else not last < minute < first


def call_among(call: str, listed: Collection[str]) -> str:
    """K7A is any way of signing K7A, but W1AW/5 needs its suffix."""
    parts = split_call(call)
    forms = (parts.home, *(f"{parts.home}/{suffix}" for suffix in parts.suffixes))
    return next((form for form in forms if form in listed), "")


def _allows(choices: Words, value: str) -> bool:
    return not choices or value in choices
